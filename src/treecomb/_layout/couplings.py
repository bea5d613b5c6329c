"""A layout as a signed graph: one sign for each two siblings, +1 as they stand and -1 in the other order.

For crossings and for squared gaps alike, the cost falls by half of what the graph's harmony rises.
"""

from typing import NamedTuple

import numpy as np

from treecomb_kernels import climbing, peeling, signed_graph, traversal
from treecomb_kernels.inversions import Strands
from treecomb_kernels.jit import Ints
from treecomb_kernels.signed_graph import Graph, Grouping
from treecomb_kernels.traversal import Shape

from .clock import Clock
from .problem import Layout, Problem

#: Each takes about 80 bytes in all.
MOST_COUPLINGS = 32_000_000
#: The steps that finding the couplings may take, for each coupling that may be kept.
_WORK = 6
#: The sum of W is below the cube of the links, and has to fit into int64 twice.
_MOST_SQUARED = 1_500_000


class TooDense(Exception):
    """The couplings would pass their budget."""


class Couplings(NamedTuple):
    graph: Graph
    #: Tree ``t`` has the signs ``bases[t]:bases[t + 1]``. What is fixed shares one more, the last.
    bases: Ints
    anchored: bool

    def upright(self, signs: Ints) -> Ints:
        """The same layout or its mirror image, whichever leaves the fixed trees as they are."""
        return signs * signs[-1] if self.anchored else signs

    def votes(self, votes: Ints) -> Ints:
        """Votes for the signs, where the fixed trees outvote all others."""
        return np.append(votes[:-1], len(votes)) if self.anchored else votes

    def flipped(self, layout: Layout, signs: Ints) -> Layout:
        """The binary layout under the signs."""
        signs = self.upright(signs)
        return tuple(
            traversal.flip(shape, signs[low:high] < 0) if high > low else shape
            for shape, low, high in zip(layout, self.bases[:-1], self.bases[1:], strict=True)
        )


def usual_budget(problem: Problem) -> int:
    """The couplings that a search keeps at most."""
    return min(MOST_COUPLINGS, max(4_000_000, 32 * problem.size))


def couple(problem: Problem, layout: Layout, budget: int, clock: Clock, loose: int = 0) -> Couplings:
    """The couplings of a layout: K for crossings, else W. Raises `TooDense` past ``budget`` of them.

    The shapes may differ from the problem's in their inner nodes. The first ``loose`` signs of a fixed tree
    stay free.
    """
    shapes = [
        traversal.resolve(shape, np.arange(shape.inner))[0]
        if held and not (loose or shape.is_binary)
        else shape
        for shape, held in zip(layout, problem.fixed, strict=True)
    ]
    counts = [int(climbing.sign_bases(shape)[-1]) for shape in shapes]
    bases = np.cumsum([0, *counts])
    if bases[-1] > budget + 2 * problem.size or (problem.norm and problem.size > _MOST_SQUARED):
        raise TooDense
    budget = min(budget, sum(a * b for a, b in zip(counts, counts[1:], strict=False)))
    room = budget + max(counts)
    entries = peeling.Entries(*np.empty((2, room), np.int32), np.empty(room, np.int64), np.zeros(2, np.int64))
    for at, strands in enumerate(problem.strands):
        found = entries.tally[0]
        left, right, strands, names = _linked_parts(shapes[at], shapes[at + 1], strands)
        if problem.norm is None and left.is_binary and right.is_binary:
            slices = peeling.find_couplings(left, right, strands, entries)
        else:
            slices = climbing.find_couplings(left, right, strands, problem.norm is not None, entries)
        for _ in slices:
            clock.check()
            if entries.tally[0] > budget or entries.tally[1] > _WORK * max(budget, 1_000_000):
                raise TooDense
        for ends, base, name in zip(entries[:2], bases[at:], names, strict=False):
            new = ends[found : entries.tally[0]]
            if name is not None:
                new[:] = name[new]
            new += int(base)
    edges = (values[: entries.tally[0]] for values in entries[:3])
    graph = clock.build(signed_graph.from_edges(int(bases[-1]), *edges))
    if not any(problem.fixed):
        return Couplings(graph, bases, False)
    kept = np.where(problem.fixed, loose, counts)
    free = np.arange(bases[-1]) < np.repeat(bases[:-1] + kept, counts)
    anchor = int(free.sum())
    grouping = Grouping(np.where(free, np.cumsum(free) - 1, anchor), np.ones(len(free), np.int64), anchor + 1)
    bases = np.cumsum([0, *kept])
    return Couplings(clock.build(signed_graph.contract(graph, grouping)), bases, True)


def _linked_parts(
    left: Shape, right: Shape, strands: Strands
) -> tuple[Shape, Shape, Strands, list[Ints | None]]:
    """Two neighbours without the leaves that only their other neighbours link, and the old sign of each new."""
    shapes, ends, names = [], [], []
    for shape, leaves in ((left, strands.left), (right, strands.right)):
        linked, name = np.bincount(leaves, minlength=shape.leaves) > 0, None
        if not linked.all():
            whole, (shape, origin, image) = shape, traversal.restrict(shape, linked)
            leaves = image[leaves]
            slots = np.flatnonzero(
                (image[whole.children] >= 0) & np.isin(traversal.slot_owners(whole), origin)
            )
            rows, earlier, later = sibling_slots(shape)
            rows = origin[shape.leaves + rows] - whole.leaves
            i, j = slots[earlier] - whole.offsets[rows], slots[later] - whole.offsets[rows]
            name = climbing.sign_bases(whole)[rows] + j * (j - 1) // 2 + i
        shapes.append(shape)
        ends.append(leaves)
        names.append(name)
    return shapes[0], shapes[1], Strands(ends[0], ends[1], strands.weights), names


def sibling_slots(shape: Shape) -> tuple[Ints, Ints, Ints]:
    """For each sign, its row and the slots of its earlier and its later child."""
    rows = traversal.slot_owners(shape) - shape.leaves
    rank = np.arange(len(rows)) - shape.offsets[rows]
    later = np.repeat(np.arange(len(rows)), rank)
    earlier = np.arange(len(later)) - (np.cumsum(rank) - rank)[later] + shape.offsets[rows[later]]
    return rows[later], earlier, later
