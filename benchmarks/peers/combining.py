"""Relations, combining and comparing beside NumPy, SciPy, scikit-fuzzy, tropical-gemm and R."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from scipy.cluster.hierarchy import cophenet, linkage
from scipy.spatial.distance import squareform

import treecomb as tc
from treecomb import fuzzy

from ..suite.fuzzy import relations, similarity
from ..suite.inputs import dendrograms
from .measuring import Absent, Row, megabytes, module, run_r, seconds
from .peak import pairs_a_second

_ORDER = 1_500

#: Its threads are fixed when it starts, so each count takes a process.
_TROPICAL = """
import tropical_gemm
from benchmarks.peers.measuring import seconds
from benchmarks.suite.fuzzy import relations
factors = relations(2, {n}, None, "{dtype}")
print(seconds(lambda: tropical_gemm.{function}(*factors)))
"""
_MAX_PLUS = {"float64": "maxplus_matmul_2d_f64", "float32": "maxplus_matmul_2d"}

_TREES = """
import treecomb as tc
from benchmarks.suite.inputs import dendrograms
tc.combine(dendrograms(3, 20)), tc.compare(*dendrograms(2, 50))
trees = dendrograms({m}, {n})
"""

#: Prints the least time of a few calls, and the value; NaN for a call that is stopped after 20 s.
_IN_R = """
phylo <- ape::read.tree("{path}")
trees <- {prepare}
attempt <- function() {{
  setTimeLimit(elapsed = 20)
  on.exit(setTimeLimit())
  {call}
}}
times <- c()
while (length(times) < 5 && sum(times) < 3) {{
  took <- system.time(found <- try(attempt(), silent = TRUE), gcFirst = FALSE)[["elapsed"]]
  if (inherits(found, "try-error")) found <- if (took >= 20) NaN else stop(found)
  times <- c(times, took)
}}
cat(min(times), format(found, digits = 15))
"""
#: Given hclust objects, cor_cophenetic would pair the leaves by index.
_DENDROGRAMS = "lapply(phylo, function(tree) as.dendrogram(ape::as.hclust.phylo(tree)))"
_MEASURES = {
    "bakers_gamma": ("Baker's gamma", "cor_bakers_gamma(trees[[1]], trees[[2]])"),
    "cophenetic": ("Cophenetic correlation", "cor_cophenetic(trees[[1]], trees[[2]])"),
}


def rows() -> Iterator[Row | Absent]:
    """Where a peer computes the same thing, its result is checked against ours."""
    yield from _composition()
    yield from _plain_compositions()
    yield from _closure()
    yield from _combining()
    yield from _comparing()


def _tropical(dtype: str, threads: int) -> float:
    done = subprocess.run(
        [sys.executable, "-c", _TROPICAL.format(n=_ORDER, dtype=dtype, function=_MAX_PLUS[dtype])],
        env=os.environ | {"RAYON_NUM_THREADS": str(threads)},
        cwd=Path(__file__).resolve().parents[2],
        stdout=subprocess.PIPE,
        check=True,
    )
    return float(done.stdout)


def _composition() -> Iterator[Row | Absent]:
    def took(dtype: str, distinct: int | None, threads: int) -> float:
        return seconds(partial(fuzzy.compose, *relations(2, _ORDER, distinct, dtype), threads=threads))

    def share(job: str, time: float, lanes: str) -> Row:
        percent = 100 * _ORDER**3 / time / pairs_a_second(lanes)
        return Row(f"{job}: share of the core's peak min/max rate", percent, unit="%")

    for dtype, lanes in (("float64", "float64"), ("float32", "uint32")):
        job, times = (
            f"Composition, n = {_ORDER:,}, {dtype}",
            {count: took(dtype, None, count) for count in (1, 2)},
        )
        for threads, cores in ((1, "one thread"), (2, "two threads")):
            if module("tropical_gemm") is None:
                yield Absent(f"{job}, {cores}", "tropical-gemm")
            else:
                yield Row(
                    f"{job}, {cores}", times[threads], "tropical-gemm, max-plus", _tropical(dtype, threads)
                )
        yield Row(f"{job}, two threads", times[2], "one thread", times[1])
        yield share(job, times[1], lanes)
        job, ranked = f"{job}, 1,000 distinct grades, encoding included", took(dtype, 1_000, 1)
        yield Row(job, ranked, "all grades distinct", times[1])
        yield share(job, ranked, "uint16")


def _plain_compositions() -> Iterator[Row | Absent]:
    def broadcast(left: np.ndarray, right: np.ndarray) -> np.ndarray:
        return np.array([np.minimum(row[:, None], right).max(axis=0) for row in left])

    job, factors, skfuzzy = "Composition, n = 300, float64", relations(2, 300), module("skfuzzy")
    ours = partial(fuzzy.compose, *factors, threads=1)
    for name, peer in (
        ("NumPy broadcasting", broadcast),
        ("scikit-fuzzy", skfuzzy and skfuzzy.maxmin_composition),
    ):
        if peer is None:
            yield Absent(job, name)
        else:
            np.testing.assert_array_equal(ours(), peer(*factors))
            yield Row(job, seconds(ours), name, seconds(partial(peer, *factors)))


def _closure() -> Iterator[Row]:
    relation = similarity(4_000)
    distances, ours = squareform(1 - relation), partial(fuzzy.closure, relation, threads=1)

    def theirs() -> np.ndarray:
        return squareform(cophenet(linkage(distances, "single")))

    np.testing.assert_array_equal(1 - ours(), theirs())
    peer = "SciPy single linkage, cophenet, squareform"
    yield Row("Symmetric closure, n = 4,000, one thread", seconds(ours), peer, seconds(theirs))
    general = partial(fuzzy.closure, *relations(1, _ORDER), threads=1)
    job = f"Closure of any relation, n = {_ORDER:,}, one thread"
    yield Row(job, seconds(general), "repeated squaring", seconds(partial(general, method="square")))


def _combining() -> Iterator[Row]:
    trees = dendrograms(2, 10_000)

    def theirs() -> np.ndarray:
        return linkage(np.minimum(*(cophenet(tree) / tree[-1, 2] for tree in trees)), "single")

    def ours() -> np.ndarray:
        return tc.combine(trees).to_linkage()

    np.testing.assert_array_equal(ours()[:, 2:], theirs()[:, 2:])
    peer = "SciPy cophenet, minimum, single linkage"
    yield Row("Combining two linkage matrices of 10,000 leaves", seconds(ours), peer, seconds(theirs))
    for m, n in ((2, 1_000_000), (1_000, 10_000)):
        yield Row(f"Combining {m:,} trees of {n:,} leaves", seconds(partial(tc.combine, dendrograms(m, n))))
        added, _ = megabytes(_TREES.format(m=m, n=n), "tc.combine(trees)")
        yield Row("The same, memory beyond the input", added, unit="MB")


def _in_r(trees: list[np.ndarray], package: str, prepare: str, call: str) -> tuple[float, float] | None:
    with tempfile.TemporaryDirectory() as folder:
        tc.write(trees, path := Path(folder, "trees.nwk"))
        printed = run_r(_IN_R.format(path=path.as_posix(), prepare=prepare, call=call), "ape", package)
    return None if printed is None else tuple(map(float, printed.split()))


def _beside_r(job: str, ours: partial, package: str, peer: tuple[float, float] | None) -> Row | Absent:
    if peer is None:
        return Absent(job, f"R's {package} and ape")
    if np.isnan(peer[1]):
        return Row(job, seconds(ours), f"R {package}, stopped unfinished", peer[0])
    np.testing.assert_allclose(np.sum(ours()), peer[1], rtol=1e-9)
    return Row(job, seconds(ours), f"R {package}", peer[0])


def _comparing() -> Iterator[Row | Absent]:
    for (measure, (name, call)), n in product(_MEASURES.items(), (200, 2_000)):
        trees = dendrograms(2, n)
        peer = _in_r(trees, "dendextend", _DENDROGRAMS, call)
        yield _beside_r(f"{name}, {n:,} leaves", partial(tc.compare, *trees, measure), "dendextend", peer)
    trees = dendrograms(200, 500)
    peer = _in_r(trees, "phangorn", "phylo", "2 * sum(RF.dist(trees, rooted = TRUE))")
    ours = partial(tc.compare_all, trees, "robinson_foulds", threads=1)
    yield _beside_r("Robinson-Foulds, all pairs of 200 trees of 500 leaves", ours, "phangorn", peer)
    yield Row(
        "Cophenetic correlation, 100,000 leaves", seconds(partial(tc.compare, *dendrograms(2, 100_000)))
    )
    _, whole = megabytes(_TREES.format(m=2, n=100_000), "tc.compare(*trees)")
    yield Row("The same, peak of the whole process", whole, unit="MB")
