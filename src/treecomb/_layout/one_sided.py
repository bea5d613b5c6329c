"""The best order of one tree while its neighbours stand still. Every node decides alone."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from treecomb_kernels import inversions, preferences, sifting, traversal
from treecomb_kernels.inversions import Strands
from treecomb_kernels.jit import Ints
from treecomb_kernels.preferences import PairTable
from treecomb_kernels.traversal import Shape

from .clock import Clock

#: The pairs of siblings that a table holds at most, beyond one a row. Wider nodes are ordered by their means.
_PAIR_BUDGET = 4_000_000


class Turn(NamedTuple):
    shape: Shape
    #: No order of the tree has fewer crossings than this many below those of ``shape``; None if unknown.
    slack: int | None


def least_crossings(shape: Shape, sides: Sequence[Strands], home: Ints | None, clock: Clock) -> Turn:
    """Turn a tree towards the far places of the strands on each of its sides.

    Exact on binary trees. Children that tie are ordered by ``home[child]``, or stay if there is none.
    """
    width = np.diff(shape.offsets)
    cells = width * (width - 1) // 2
    wide = _too_wide(cells)
    if wide.any():
        shape = _order_wide_rows(shape, sides, wide)
        cells[wide] = 0
    base = np.concatenate([[0], np.cumsum(cells)])
    table = PairTable(base, np.zeros(base[-1], np.int64))
    for strands in sides:
        clock.run(preferences.add_savings(shape, strands, table))
    children, totals = shape.children.copy(), np.zeros(2, np.int64)
    clock.run(sifting.sift(shape, table, slots(shape) if home is None else home, children, totals))
    return Turn(Shape(shape.offsets, children), None if wide.any() else int(totals[1]))


def by_mean(shape: Shape, leaves: Ints, far: Ints, home: Ints | None) -> Shape:
    """Order all children by the mean far end of their links: exact for the sum of squared gaps. O(nodes)."""
    if home is not None:
        shape = traversal.sort_children(shape, home)
    return traversal.sort_children(shape, _means(shape, leaves, far))


def slots(shape: Shape) -> Ints:
    """Keys that sort all children into their present order."""
    keys = np.zeros(shape.nodes, np.int64)
    keys[shape.children] = np.arange(len(shape.children))
    return keys


def _means(shape: Shape, leaves: Ints, far: Ints) -> np.ndarray:
    count, total = (traversal.subtree_sums(shape, np.bincount(leaves, w, shape.leaves)) for w in (None, far))
    return total / np.maximum(count, 1)


def _too_wide(cells: Ints) -> np.ndarray:
    wide = np.zeros(len(cells), bool)
    if cells.sum() > _PAIR_BUDGET + len(cells):
        order = np.argsort(cells, kind="stable")
        wide[order] = np.cumsum(cells[order] - 1) > _PAIR_BUDGET
    return wide


def _order_wide_rows(shape: Shape, sides: Sequence[Strands], wide: np.ndarray) -> Shape:
    """Order the wide rows by their means, unless that makes more crossings."""
    leaves, far = (np.concatenate([strands[end] for strands in sides]) for end in (0, 1))
    means = _means(shape, leaves, far)
    means[shape.children[~np.repeat(wide, np.diff(shape.offsets))]] = 0
    return min(shape, traversal.sort_children(shape, means), key=lambda option: _crossings(option, sides))


def _crossings(shape: Shape, sides: Sequence[Strands]) -> int:
    places = traversal.places(shape)
    return sum(inversions.count(strands._replace(left=places[strands.left])) for strands in sides)


def follow(shape: Shape, places: Ints) -> tuple[Shape, int, bool]:
    """The order nearest to the given places of the leaves, its inversions, and whether that is proved least.

    Places may tie, and -1 marks a leaf without one; at least one leaf has a place.
    """
    named = places >= 0
    core, _, image = traversal.restrict(shape, named)
    strands = Strands(np.arange(core.leaves), places[named], np.ones(core.leaves, np.int64))
    core, slack = least_crossings(core, [strands], None, Clock())
    left_over = _crossings(core, [strands])
    return carry_over(shape, core, image), left_over, slack == 0 or left_over == 0


def carry_over(shape: Shape, core: Shape, image: Ints) -> Shape:
    """Arrange a tree as ``core``, where ``image`` gives the node of the core that stands for each node.

    Children without an image keep their slots.
    """
    if core.nodes == shape.nodes:
        return traversal.sort_children(shape, slots(core)[image])
    keys = slots(core)[image[shape.children]]
    present = np.flatnonzero(image[shape.children] >= 0)
    owners = traversal.slot_owners(shape)[present]
    children = shape.children.copy()
    children[present] = children[present[np.argsort(owners * core.nodes + keys[present], kind="stable")]]
    return Shape(shape.offsets, children)
