"""The Newick reader beside TreeSwift and ape, and how time and memory grow on a ladder."""

import json
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import treecomb as tc

from ..suite.reading import named_tree
from .measuring import Absent, Row, megabytes, module, run_r, seconds

_WARM = "import treecomb as tc; tc.as_tree('(a:1,b:1);').to_newick()"


def rows(newick: Path | None = None) -> Iterator[Row | Absent]:
    """Readers are compared on the given file, or else on a random tree."""
    with tempfile.TemporaryDirectory() as folder:
        if newick is None:
            tc.write(named_tree("random", 50_000), newick := Path(folder, "random.nwk"))
        yield from _beside_peers(str(newick))
        for n in (250_000, 1_000_000):
            yield from _ladder(n, Path(folder, "ladder.nwk"))


def _beside_peers(path: str) -> Iterator[Row | Absent]:
    job = f"read Newick, {len(tc.read(path)):,} leaves"
    ours = seconds(partial(tc.read, path))
    if treeswift := module("treeswift"):
        yield Row(job, ours, "TreeSwift", seconds(partial(treeswift.read_tree_newick, path)))
    else:
        yield Absent(job, "treeswift")
    literal = json.dumps(path, ensure_ascii=False)
    printed = run_r(f"cat(min(replicate(5, system.time(read.tree({literal}))[['elapsed']])))", "ape")
    yield Row(job, ours, "R ape", float(printed)) if printed else Absent(job, "R with ape")


def _ladder(n: int, path: Path) -> Iterator[Row]:
    tree = named_tree("ladder", n)
    tc.write(tree, path)
    subject = f"a ladder of {n:,} leaves ({path.stat().st_size / 1e6:.0f} MB)"
    read, write = f"tree = tc.read({str(path)!r})", f"tc.write(tree, {str(path)!r})"
    yield Row(f"read {subject}", seconds(partial(tc.read, path)))
    yield Row(f"write {subject}", seconds(partial(tc.write, tree, path)))
    yield Row(f"memory to read {subject}", megabytes(_WARM, read)[0], unit="MB")
    yield Row(f"memory to write {subject}", megabytes(f"{_WARM}; {read}", write)[0], unit="MB")
