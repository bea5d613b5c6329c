"""Leaf orders beside R's seriation and dendsort, and beside SciPy, on one tree and one set of distances."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from scipy.cluster.hierarchy import linkage, optimal_leaf_ordering
from scipy.spatial.distance import pdist

import treecomb as tc

from ..suite.inputs import pair
from .measuring import Absent, Row, megabytes, run_r, seconds

_LEAVES = 2_000

#: Prints the least time of a few calls, and then the order from 0.
_SCRIPT = """
d <- dist(as.matrix(read.table("{points}")))
h <- hclust(d, "average")
times <- c()
while (length(times) < 5 && sum(times) < 6) times <- c(times, system.time(found <- {call})[["elapsed"]])
cat(min(times), found$order - 1)
"""
_IN_R = {
    "olo": ("Optimal leaf ordering", "seriation", "reorder(h, d, method = 'OLO')"),
    "gw": ("Gruvaeus-Wainer", "seriation", "reorder(h, d, method = 'GW')"),
    "molo": ("MOLO", "dendsort", "dendsort(h)"),
    "molo_avg": ("MOLO_AVG", "dendsort", "dendsort(h, type = 'average')"),
}

_MILLION = """
import treecomb as tc
from benchmarks.suite.inputs import pair
matrix = pair("random", 1_000_000)[0]
"""


def _ordered(matrix: np.ndarray, method: str, distances: np.ndarray | None = None) -> np.ndarray:
    """From a linkage matrix to the order of the leaves, every check included."""
    return tc.reorder(matrix, method, distances=distances).order


def _in_r(points: np.ndarray, package: str, call: str) -> tuple[float, np.ndarray] | None:
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(path := Path(folder, "points.txt"), points)
        printed = run_r(_SCRIPT.format(points=path.as_posix(), call=call), package)
    if printed is None:
        return None
    took, *order = printed.split()
    return float(took), np.array(order, int)


def rows() -> Iterator[Row | Absent]:
    """Times, after checking that R finds the same order or an equally short path; and MOLO at its largest."""
    points = np.random.default_rng(0).normal(size=(_LEAVES, 10))
    distances = pdist(points)
    matrix, length = linkage(distances, "average"), partial(tc.seriation.path_length, distances=distances)
    for method, (name, package, call) in _IN_R.items():
        job, ours = f"{name}, {_LEAVES:,} leaves", partial(_ordered, matrix, method, distances)
        order, took, peer = ours(), seconds(ours), _in_r(points, package, call)
        if peer is None:
            yield Absent(job, f"R's {package}")
        else:
            np.testing.assert_allclose(
                *(map(length, (order, peer[1])) if method == "olo" else (order, peer[1]))
            )
            yield Row(job, took, f"R {package}", peer[0])
        if method == "olo":
            theirs, peer_name = [], "SciPy optimal_leaf_ordering"
            waited = seconds(lambda found=theirs: found.append(optimal_leaf_ordering(matrix, distances)))
            yield Row(job, took, peer_name, waited)
            yield Row("The same, length of the path", length(order), peer_name, length(theirs[0]), "")

    large = pair("random", 1_000_000)[0]
    yield Row("MOLO, 1,000,000 leaves", seconds(partial(_ordered, large, "molo")))
    peak = megabytes(_MILLION, "tc.reorder(matrix, 'molo').order")[1]
    yield Row("The same, peak of the whole process", peak, unit="MB")
