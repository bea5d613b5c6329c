"""Take back every change of order that gains nothing."""

from contextlib import suppress

import numpy as np

from treecomb_kernels import traversal

from . import brackets, one_sided
from .clock import Clock
from .couplings import TooDense
from .problem import Best
from .reduction import Reduction

#: The searches lean towards the input by themselves. Past this many links, what they leave is worth one pass.
_LARGE = 100_000


def go_home(best: Best, clock: Clock, coupled: bool = True) -> None:
    """Mirror the parts that are nearer to the input that way, then single nodes. The cost does not rise.

    Without couplings the only such part is the whole.
    """
    problem = best.problem
    if best.layout is problem.start:
        return
    if coupled and problem.size < _LARGE:
        with suppress(TooDense):
            binary = brackets.of(problem, best.layout, None, clock)
            signs = np.ones(binary.graph.nodes, np.int64)
            best.adopt(binary.arranged(Reduction(binary.graph, []), signs))
    elif not any(problem.fixed):
        steps = (
            np.diff(home[shape.children]) for shape, home in zip(best.layout, problem.homes, strict=True)
        )
        inside = (np.diff(traversal.slot_owners(shape)) == 0 for shape in best.layout)
        if sum(np.sign(step[within]).sum() for step, within in zip(steps, inside, strict=True)) < 0:
            best.adopt(
                tuple(traversal.sort_children(shape, -one_sided.slots(shape)) for shape in best.layout)
            )
    for _ in range(50 if problem.size < _LARGE else 1):
        before = best.layout
        best.sweep(clock, home=True)
        if all(
            np.array_equal(old.children, new.children) for old, new in zip(before, best.layout, strict=True)
        ):
            return
