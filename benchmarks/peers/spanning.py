"""The spanning tree and the influence ranking, beside SciPy."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import pdist

import treecomb as tc

from ..suite.inputs import points
from .measuring import Row, megabytes, seconds

_SETUP = """
from benchmarks.peers.spanning import ours, points, theirs
data = points(10_000)
{0}(data[:50])
"""


def ours(data: np.ndarray) -> np.ndarray:
    """Single linkage by way of the spanning tree."""
    return tc.spanning.minimum_spanning_tree(data).single_linkage().to_linkage()


def theirs(data: np.ndarray) -> np.ndarray:
    """The same matrix from SciPy."""
    return linkage(pdist(data), "single")


def _cut_without_each(data: np.ndarray, k: int) -> None:
    for absent in range(len(data)):
        fcluster(linkage(np.delete(data, absent, axis=0), "average"), k, "maxclust")


def rows() -> Iterator[Row]:
    """Time and memory of the tree; time of the ranking, on one thread and on all."""
    data, peer = points(10_000), "SciPy pdist and single linkage"
    np.testing.assert_allclose(ours(data), theirs(data))
    job = "Spanning tree and single linkage, 10,000 points in 10-D"
    yield Row(job, seconds(partial(ours, data)), peer, seconds(partial(theirs, data)))
    (added, whole), (their_added, their_whole) = (
        megabytes(_SETUP.format(name), f"{name}(data)") for name in ("ours", "theirs")
    )
    yield Row("The same, memory that the call adds", max(added, 0.1), peer, their_added, "MB")
    yield Row("The same, peak of the whole process", whole, peer, their_whole, "MB")

    data = points(500)
    looped = seconds(partial(_cut_without_each, data, 8))
    for threads, cores in ((1, "one thread"), (None, "all cores")):
        job = f"Influence of each of 500 points, average linkage, {cores}"
        took = seconds(partial(tc.spanning.influence, data, 8, threads=threads))
        yield Row(job, took, "SciPy linkage and fcluster in a loop", looped)
