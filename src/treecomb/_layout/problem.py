"""What every method minimises: a row of shapes with strands between neighbours, at an integer cost."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from treecomb_kernels import displacement, inversions, traversal
from treecomb_kernels.inversions import Strands
from treecomb_kernels.jit import Ints
from treecomb_kernels.traversal import Shape

from . import measures, one_sided
from .clock import Clock

Layout = tuple[Shape, ...]


@dataclass(frozen=True)
class Problem:
    """Every leaf has a strand and no node is unary. Only crossings allow weights and more than two trees."""

    start: Layout
    strands: tuple[Strands, ...]
    fixed: tuple[bool, ...]
    #: None for crossings; otherwise the cost is the sum of the gaps to this power.
    norm: float | None

    @cached_property
    def free(self) -> list[int]:
        """The trees that may turn."""
        return [tree for tree, held in enumerate(self.fixed) if not held]

    @cached_property
    def is_binary(self) -> bool:
        """Whether all trees that may turn are binary."""
        return all(self.start[tree].is_binary for tree in self.free)

    @cached_property
    def size(self) -> int:
        return sum(len(strands.left) for strands in self.strands)

    @cached_property
    def is_one_to_one(self) -> bool:
        return all(shape.leaves == self.size for shape in self.start)

    @cached_property
    def has_link_ranks(self) -> bool:
        """Whether the cost depends on how the links at one leaf rank among themselves."""
        return self.norm is not None and not self.is_one_to_one

    @cached_property
    def homes(self) -> list[Ints]:
        """For each tree, keys that sort children into the order they were given in."""
        return [one_sided.slots(shape) for shape in self.start]

    @cached_property
    def start_cost(self) -> int:
        return self.cost(self.start)

    @cached_property
    def _costs(self) -> Ints:
        return displacement.cost_table(self.size, float(self.norm or 1))

    def drawn(self, layout: Layout) -> list[Strands]:
        """The places of the strands' ends."""
        places = [traversal.places(shape) for shape in layout]
        return [
            Strands(places[at][left], places[at + 1][right], weights)
            for at, (left, right, weights) in enumerate(self.strands)
        ]

    def cost(self, layout: Layout) -> int:
        drawn = self.drawn(layout)
        if self.norm is None:
            return sum(map(inversions.count, drawn))
        gaps = measures.gaps(drawn[0])
        return measures.sum_of_squares(gaps) if self.norm == 2 else int(self._costs[gaps].sum())

    def facing(self, layout: Layout, tree: int) -> list[Strands]:
        """For each neighbour of a tree, the strands from the tree's leaves to the neighbour's places."""
        sides = [(self.strands[tree - 1].turned(), layout[tree - 1])] if tree else []
        sides += [(self.strands[tree], layout[tree + 1])] if tree < len(self.strands) else []
        return [strands._replace(right=traversal.places(shape)[strands.right]) for strands, shape in sides]

    def turn(self, layout: Layout, tree: int, clock: Clock, home: Ints | None = None) -> Layout:
        """Turn one tree towards its neighbours, at no higher cost. Ties go by ``home``, or stay."""
        shape = layout[tree]
        if self.norm is None:
            shape = one_sided.least_crossings(shape, self.facing(layout, tree), home, clock).shape
            return (*layout[:tree], shape, *layout[tree + 1 :])
        clock.check()
        leaves, ranks = self.strands[0][tree], measures.ranks(self.drawn(layout)[0])
        if self.norm == 2:
            shape = one_sided.by_mean(shape, leaves, ranks[1 - tree], home)
        else:
            shape = Shape(shape.offsets, shape.children.copy())
            count = traversal.subtree_sums(shape, np.bincount(leaves))
            far = ranks[1 - tree][traversal.inverse(ranks[tree])]
            clock.run(displacement.swap_neighbours(shape, count, far, self._costs, home))
        return (layout[0], shape) if tree else (shape, layout[1])


class Best:
    """The best layout so far and the best bound, kept where an expired time limit cannot lose them."""

    def __init__(self, problem: Problem, layout: Layout | None = None) -> None:
        self.problem, self.layout = problem, layout or problem.start
        self.cost, self.bound = problem.cost(layout) if layout else problem.start_cost, 0

    @property
    def proved(self) -> bool:
        return self.cost <= self.bound

    def offer(self, layout: Layout, cost: int | None = None) -> bool:
        """Keep a layout if it is better."""
        cost = self.problem.cost(layout) if cost is None else cost
        if cost >= self.cost:
            return False
        self.layout, self.cost = layout, cost
        return True

    def adopt(self, layout: Layout) -> None:
        """Keep a layout unless it is worse."""
        if (cost := self.problem.cost(layout)) <= self.cost:
            self.layout, self.cost = layout, cost

    def sweep(self, clock: Clock, home: bool = False) -> None:
        """Turn each tree once. If ``home``, children that tie take the order of the input."""
        layout = self.layout
        for tree in self.problem.free:
            layout = self.problem.turn(layout, tree, clock, self.problem.homes[tree] if home else None)
        self.adopt(layout)

    def raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, bound)

    def alternate(self, clock: Clock, trees: Sequence[int] | None = None) -> None:
        """Turn the trees one after another, from the left, until a round gains nothing: step2side."""
        trees = self.problem.free if trees is None else trees
        # One turn is all that a tree gains, if its nodes decide alone and its links' ranks are its own
        # affair.
        settled = self.problem.norm in (None, 2) and not self.problem.has_link_ranks
        idle = turns = 0
        while idle < len(trees) and not self.proved:
            gained = self.offer(self.problem.turn(self.layout, trees[turns % len(trees)], clock))
            idle = int(settled) if gained else idle + 1
            turns += 1
