"""Average linkage on the mean of the trees' descriptors."""

from collections.abc import Iterable

import numpy as np

from treecomb_kernels import leaf_edges, traversal
from treecomb_kernels.leaf_edges import Edges

from .._model.limits import require_memory
from .descriptors import Description

#: A height this close to one of the means that it averages is taken to be that mean, so that ties stay ties.
_ROUNDING = 1e-12


def average_edges(n: int, descriptions: Iterable[Description], normalize: bool) -> Edges:
    """One edge for each merge, at its height."""
    from scipy.cluster.hierarchy import linkage

    require_memory(8 * n * n, f"the method 'average' on {n:,} leaves", "use 'spanning' or 'majority'")
    mean = np.zeros(n * (n - 1) // 2)
    for count, description in enumerate(descriptions, 1):
        scale = description.greatest() if normalize else 1
        for cells, values in description.pairwise().condensed():
            mean[cells] += (values / scale - mean[cells]) / count  # exact where the trees agree
    merges = linkage(mean, "average") if n > 1 else np.empty((0, 4))
    shape = traversal.binary_shape(merges[:, :2].astype(np.int64))
    ends, heights = leaf_edges.by_levels(shape, np.concatenate([np.zeros(n), merges[:, 2]]))
    low, high = ends.min(axis=1), ends.max(axis=1)
    own = mean[low * (2 * n - low - 3) // 2 + high - 1]
    return Edges(ends, np.where(np.abs(heights - own) <= _ROUNDING * own, own, heights))
