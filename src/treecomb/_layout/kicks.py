"""Search without couplings: mirror a subtree, turn the trees until none gains, and keep what is better."""

import numpy as np

from treecomb_kernels import traversal
from treecomb_kernels.traversal import Shape

from . import one_sided
from .clock import Effort
from .problem import Best


def search(best: Best, effort: Effort) -> None:
    """Large problems get few kicks, or none."""
    problem, rng = best.problem, np.random.default_rng(effort.seed)
    patience = effort.patience(min(40, 20_000 // problem.size))
    idle = 0
    for _ in range(5 * patience):
        if best.proved or idle >= patience:
            return
        layout, at = list(best.layout), int(rng.integers(len(problem.free)))
        layout[problem.free[at]] = _with_a_subtree_mirrored(layout[problem.free[at]], rng)
        trial = Best(problem, tuple(layout))
        trial.alternate(effort.clock, problem.free[at + 1 :] + problem.free[: at + 1])
        idle = 0 if best.offer(trial.layout, trial.cost) else idle + 1
        effort.clock.reached(0.5 + 0.5 * idle / (patience + 1))


def _with_a_subtree_mirrored(shape: Shape, rng: np.random.Generator) -> Shape:
    """Larger subtrees are likelier. Half of the time only the top node is reversed."""
    size = traversal.sizes(shape)
    start = traversal.starts(shape, size)
    top = int(np.argmax((size - 1) / rng.exponential(size=shape.nodes)))
    below = (start >= start[top]) & (start < start[top] + size[top]) & (size < size[top])
    if rng.random() < 0.5:
        below &= traversal.parents(shape) == top
    slots = one_sided.slots(shape)
    return traversal.sort_children(shape, np.where(below, -slots, slots))
