"""The two passes of drawing a tanglegram that are no array operations."""

import numpy as np

from .jit import Bools, Floats, Ints, kernel
from .traversal import Shape


def centers(shape: Shape, places: Ints) -> Floats:
    """Each node's position across the tree: a leaf at its place, a parent between its outer children."""
    center = np.empty(shape.nodes)
    center[: shape.leaves] = places
    _center(shape.offsets, shape.children, center)
    return center


@kernel
def _center(offsets: Ints, children: Ints, center: Floats) -> None:
    n = len(center) - len(offsets) + 1
    for row in range(len(offsets) - 1):
        center[n + row] = (center[children[offsets[row]]] + center[children[offsets[row + 1] - 1]]) / 2


def longest_rise(values: Ints) -> Bools:
    """Mark one longest increasing subsequence of at least one distinct value, in O(n log n)."""
    chosen = np.zeros(len(values), np.bool_)
    _rise(values, np.empty_like(values), np.empty_like(values), chosen)
    return chosen


@kernel
def _rise(values: Ints, ends: Ints, previous: Ints, chosen: Bools) -> None:
    """Invariant: ``ends[k]`` is where the rise of length k + 1 with the least last value ends."""
    longest = 0
    for at in range(len(values)):
        low, high = 0, longest
        while low < high:
            middle = (low + high) // 2
            if values[ends[middle]] < values[at]:
                low = middle + 1
            else:
                high = middle
        previous[at] = ends[low - 1] if low else -1
        ends[low] = at
        longest = max(longest, low + 1)
    at = ends[longest - 1]
    while at >= 0:
        chosen[at] = True
        at = previous[at]
