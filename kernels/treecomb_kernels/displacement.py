"""Turn one tree to lower the sum of ``costs[|p - q|]``, for norms that have no closed form.

Rows are taken in ascending order. Two neighbouring children change places when that gains more than the
rounding of the costs could. A pass is O(links under each node, summed over the nodes).
"""

from collections.abc import Iterator

import numpy as np

from . import traversal
from .jit import Ints, kernel
from .traversal import Shape

_SLICE = 10_000_000


def cost_table(count: int, norm: float) -> Ints:
    """``d ** norm`` for each ``d < count``, scaled by a power of two and rounded, so that sums are exact."""
    powers = np.arange(count) ** norm
    bits = min(52, 61 - count.bit_length()) - int(powers[-1]).bit_length()
    return np.rint(powers * 2.0**bits).astype(np.int64)


def swap_neighbours(shape: Shape, count: Ints, far: Ints, costs: Ints, home: Ints | None) -> Iterator[None]:
    """One pass, in place, yielding between slices. ``far[p]`` is q; ``count`` is the links under each node.

    Children that do as well either way are ordered by ``home[child]``, or stay.
    """
    home = np.zeros(shape.nodes, np.int64) if home is None else home
    start = traversal.starts(shape, count)
    spare = np.empty(len(far), np.int64)
    row = 0
    while row < shape.inner:
        row = _pass(shape, start, count, far, costs, home, spare, row)
        yield


@kernel
def _pass(
    shape: Shape, start: Ints, count: Ints, far: Ints, costs: Ints, home: Ints, spare: Ints, row: int
) -> int:
    n = len(count) - len(shape.offsets) + 1
    work = 0
    while row < len(shape.offsets) - 1 and work < _SLICE:
        low = start[n + row]
        for slot in range(shape.offsets[row], shape.offsets[row + 1] - 1):
            a, b = shape.children[slot], shape.children[slot + 1]
            middle, high = low + count[a], low + count[a] + count[b]
            gain = 0
            for p in range(low, high):
                moved = p + count[b] if p < middle else p - count[a]
                gain += costs[abs(p - far[p])] - costs[abs(moved - far[p])]
                spare[moved] = far[p]
            work += high - low
            if gain > 2 * (high - low) or (gain == 0 and home[b] < home[a]):
                for p in range(low, high):
                    far[p] = spare[p]
                shape.children[slot], shape.children[slot + 1] = b, a
            low += count[shape.children[slot]]
        row += 1
    return row
