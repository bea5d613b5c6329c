"""A start for problems with too many couplings: the best layout of a part of the links."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from treecomb_kernels import traversal
from treecomb_kernels.inversions import Strands
from treecomb_kernels.jit import Ints
from treecomb_kernels.traversal import Shape

from . import one_sided
from .clock import Effort
from .problem import Best, Layout


def sketch(best: Best, effort: Effort, search: Callable[[Best, Effort], None]) -> Layout:
    """Search a third of the links of two trees. More links only add crossings, so its bound holds for all.

    Leaves under wide nodes are the first to go: they bring most couplings, and are free to follow later.
    """
    problem, strands = best.problem, best.problem.strands[0]
    width = _parents_width(best.layout[0])[strands.left] + _parents_width(best.layout[1])[strands.right]
    chance = np.random.default_rng(effort.seed).exponential(size=problem.size)
    kept = np.sort(np.argsort(chance * width / strands.weights)[: problem.size // 3 + 1])
    cores, _, images = zip(
        *(
            traversal.restrict(shape, np.bincount(leaves[kept], minlength=shape.leaves) > 0)
            for shape, leaves in zip(best.layout, strands, strict=False)
        ),
        strict=True,
    )
    sample = Strands(images[0][strands.left[kept]], images[1][strands.right[kept]], strands.weights[kept])
    part = Best(replace(problem, start=cores, strands=(sample,)))
    if not part.proved:
        search(part, effort.branch(0)._replace(lavish=False))
    best.raise_bound(part.bound)
    return tuple(map(one_sided.carry_over, best.layout, part.layout, images))


def _parents_width(shape: Shape) -> Ints:
    """For each node, the number of its parent's children; 1 for the root."""
    family = traversal.parents(shape) + 1
    return np.bincount(family)[family]
