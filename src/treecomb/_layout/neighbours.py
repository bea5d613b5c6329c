"""Which kernel finds which couplings between two neighbouring trees.

Climbing serves any pair of siblings, at the price of all links under them. Peeling is far cheaper on deep
trees, but it finds only K, and only between nodes with two children. So it does those and climbing the rest.
"""

from collections.abc import Iterator

import numpy as np

from treecomb_kernels import climbing, peeling, traversal
from treecomb_kernels.inversions import Strands
from treecomb_kernels.jit import Ints
from treecomb_kernels.peeling import Entries
from treecomb_kernels.traversal import Shape


def find(
    shapes: tuple[Shape, Shape], strands: Strands, squares: bool, bases: Ints, entries: Entries
) -> Iterator[None]:
    """Append W if ``squares``, else K, yielding between slices. Each tree's signs count from its base."""
    (left, left_ends, left_names), (right, right_ends, right_names) = map(_linked_part, shapes, strands)
    strands, names = (
        Strands(left_ends, right_ends, strands.weights),
        (left_names + bases[0], right_names + bases[1]),
    )
    if squares:
        slices = climbing.find_couplings(left, right, strands, np.arange(left.inner), True, entries)
        yield from _named(slices, entries, *names)
        return
    (left_chains, left_rows), (right_chains, right_rows) = map(_two_way_rows, (left, right), names)
    yield from _named(
        peeling.find_couplings(left_chains, right_chains, strands, entries), entries, left_rows, right_rows
    )
    if not left.is_binary:
        slices = climbing.find_couplings(left, right, strands, _wide_rows(left), False, entries)
        yield from _named(slices, entries, *names)
    if not right.is_binary:
        slices = climbing.find_couplings(right, left, strands.turned(), _wide_rows(right), False, entries)
        pairs = np.diff(climbing.sign_bases(left))
        yield from _named(slices, entries, names[1], np.where(np.repeat(pairs, pairs) == 1, names[0], -1))


def _named(slices: Iterator[None], entries: Entries, first: Ints, second: Ints) -> Iterator[None]:
    """Give the ends of the entries that each slice adds their names. Those with a name of -1 are dropped."""
    start, drops = entries.tally[0], min(first.min(initial=0), second.min(initial=0)) < 0
    for _ in slices:
        new = [values[start : entries.tally[0]] for values in entries[:3]]
        new[0][:], new[1][:] = first[new[0]], second[new[1]]
        if drops:
            kept = np.flatnonzero((new[0] >= 0) & (new[1] >= 0))
            for values in new:
                values[: len(kept)] = values[kept]
            entries.tally[0] = start + len(kept)
        start = entries.tally[0]
        yield


def _wide_rows(shape: Shape) -> Ints:
    return np.flatnonzero(np.diff(shape.offsets) > 2)


def _two_way_rows(shape: Shape, names: Ints) -> tuple[Shape, Ints]:
    """A binary shape, and the name of each of its rows that had two children all along."""
    if shape.is_binary:
        return shape, names
    chains, origin = traversal.resolve(shape, np.arange(shape.inner))
    bases, rows = climbing.sign_bases(shape), origin - shape.leaves
    return chains, np.where(np.diff(bases)[rows] == 1, names[bases[rows]], -1)


def _linked_part(whole: Shape, leaves: Ints) -> tuple[Shape, Ints, Ints]:
    """A tree without the leaves that this neighbour does not link, the ends in it, and its signs' names."""
    linked, bases = np.bincount(leaves, minlength=whole.leaves) > 0, climbing.sign_bases(whole)
    if linked.all():
        return whole, leaves, np.arange(bases[-1])
    shape, origin, image = traversal.restrict(whole, linked)
    slots = np.flatnonzero((image[whole.children] >= 0) & np.isin(traversal.slot_owners(whole), origin))
    rows, earlier, later = climbing.sibling_slots(shape)
    rows = origin[shape.leaves + rows] - whole.leaves
    i, j = slots[earlier] - whole.offsets[rows], slots[later] - whole.offsets[rows]
    return shape, image[leaves], bases[rows] + j * (j - 1) // 2 + i
