"""A tree as its leaves in a row and the common ancestor of each two neighbours.

Children come before parents, so the common ancestor of any two leaves is the greatest of the nodes that stand
between them. That turns questions about pairs into running maxima.
"""

from typing import NamedTuple

import numpy as np

from . import traversal
from .jit import Floats, Ints, kernel
from .traversal import Shape


class Lineup(NamedTuple):
    """``gaps[place]`` is the common ancestor of the leaves ``order[place]`` and ``order[place + 1]``."""

    order: Ints
    gaps: Ints


def line_up(shape: Shape) -> Lineup:
    """The tree as drawn, in O(nodes)."""
    size = traversal.sizes(shape)
    start = traversal.starts(shape, size)
    has_next = np.ones(len(shape.children), np.bool_)
    has_next[shape.offsets[1:] - 1] = False
    gaps = np.empty(shape.leaves - 1, np.int64)
    gaps[(start + size - 1)[shape.children[has_next]]] = traversal.slot_owners(shape)[has_next]
    return Lineup(traversal.inverse(start[: shape.leaves]), gaps)


@kernel
def fill_rows(order: Ints, gaps: Ints, levels: Floats, places: Ints, rows: Floats) -> None:
    """Give ``rows[i, leaf]`` the level of the common ancestor of ``leaf`` and the leaf at ``places[i]``.

    The common ancestor of a leaf and itself is the leaf.
    """
    for at in range(len(rows)):
        row, place = rows[at], places[at]
        row[order[place]] = levels[order[place]]
        top = 0
        for other in range(place + 1, len(order)):
            top = max(top, gaps[np.uint64(other - 1)])
            row[np.uint64(order[np.uint64(other)])] = levels[np.uint64(top)]  # unsigned: no test for wrapping
        top = 0
        for other in range(place - 1, -1, -1):
            top = max(top, gaps[np.uint64(other)])
            row[np.uint64(order[np.uint64(other)])] = levels[np.uint64(top)]
