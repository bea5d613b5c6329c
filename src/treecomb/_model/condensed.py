"""SciPy's condensed form of a distance matrix: its upper triangle, row by row."""

import math

import numpy as np

from treecomb_kernels.jit import Floats


def count_objects(condensed: Floats) -> int:
    """The n of a condensed distance vector."""
    return (1 + math.isqrt(1 + 8 * len(condensed))) // 2


def pair_at(entry: int, n: int) -> tuple[int, int]:
    """The two of n objects that an entry of their condensed distances is between."""
    ends = np.cumsum(np.arange(n - 1, 0, -1))
    first = int(np.searchsorted(ends, entry, side="right"))
    return first, n - int(ends[first] - entry)
