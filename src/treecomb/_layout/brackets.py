"""A layout with each node's children bracketed into a binary tree, whose flips move runs of siblings."""

from typing import NamedTuple

import numpy as np

from treecomb_kernels import bracketing, traversal
from treecomb_kernels.jit import Ints
from treecomb_kernels.signed_graph import Graph
from treecomb_kernels.traversal import Shape

from . import one_sided, recasting
from .clock import Clock
from .couplings import Couplings, couple, usual_budget
from .problem import Layout, Problem
from .reduction import Reduction


class Bracketed(NamedTuple):
    problem: Problem
    layout: Layout
    binary: Layout
    couplings: Couplings

    @property
    def graph(self) -> Graph:
        return self.couplings.graph

    def arranged(self, reduction: Reduction, signs: Ints) -> Layout:
        """The layout under the signs of a core, with its free parts mirrored towards the input."""
        problem, votes = self.problem, np.ones(self.graph.nodes, np.int64)
        for tree in problem.free:
            shape, home = self.binary[tree], traversal.places(problem.start[tree])
            home = home[problem.strands[0][tree]] if problem.has_link_ranks else home
            nearest = one_sided.by_mean(shape, np.arange(shape.leaves), home, None)
            own = slice(*self.couplings.bases[tree : tree + 2])
            votes[own] = np.where(nearest.children[::2] == shape.children[::2], 1, -1)
        signs = reduction.oriented(signs, self.couplings.votes(votes))
        return recasting.redrawn(problem, self.layout, self.couplings.flipped(self.binary, signs))


def of(problem: Problem, layout: Layout, rng: np.random.Generator | None, clock: Clock) -> Bracketed:
    """Brackets that follow a neighbouring tree, and chance if there is a generator. Raises `TooDense`."""
    posed = recasting.one_leaf_a_link(problem, layout)
    binary = tuple(
        shape if held or shape.is_binary else _bracketed(posed, tree, rng)
        for tree, (shape, held) in enumerate(zip(posed.start, problem.fixed, strict=True))
    )
    return Bracketed(problem, layout, binary, couple(posed, binary, usual_budget(problem), clock))


def _bracketed(problem: Problem, tree: int, rng: np.random.Generator | None) -> Shape:
    layout = problem.start
    neighbours = [at for at in (tree - 1, tree + 1) if 0 <= at < len(layout)]
    other = neighbours[0 if rng is None else rng.integers(len(neighbours))]
    strands = problem.strands[tree] if other > tree else problem.strands[other].turned()
    partners, noise = np.zeros(layout[tree].leaves, np.int64), np.ones(layout[tree].nodes)
    order = np.arange(len(strands.left))
    if rng is not None:
        rng.shuffle(order)
        noise = np.exp(rng.choice([0.3, 1, 3]) * rng.standard_normal(len(noise)))
    partners[strands.left[order]] = strands.right[order]
    return bracketing.bracket(layout[tree], partners, layout[other], noise)
