"""Sums of real values over subtrees, in one pass."""

import numpy as np

from .jit import Floats, Ints, kernel
from .traversal import Shape


def subtree_totals(shape: Shape, values: Floats) -> Floats:
    """For each node, its own value and then its children's totals, added in that order."""
    totals = np.array(values, np.float64)
    _gather(shape.offsets, shape.children, totals)
    return totals


@kernel
def _gather(offsets: Ints, children: Ints, totals: Floats) -> None:
    for row in range(len(offsets) - 1):
        node = len(totals) - len(offsets) + 1 + row
        for child in children[offsets[row] : offsets[row + 1]]:
            totals[node] += totals[child]
