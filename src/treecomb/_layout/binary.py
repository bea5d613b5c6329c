"""Search binary trees, where every choice of signs is a layout."""

import numpy as np

from treecomb_kernels import settling, signed_graph
from treecomb_kernels.jit import Ints

from . import multilevel
from .clock import Effort
from .couplings import couple, usual_budget
from .problem import Best
from .reduction import best_signs, ceiling, quick_cells, reduce


def search(best: Best, effort: Effort) -> None:
    """Eliminate if the graph is narrow enough, else search on several levels. Raises `TooDense`."""
    problem, clock = best.problem, effort.clock
    couplings = couple(problem, problem.start, usual_budget(problem), clock)
    graph = couplings.graph
    clock.reached(0.2)
    as_given = np.ones(graph.nodes, np.int64)
    peak = 2 * problem.start_cost + signed_graph.harmony(graph, as_given)

    def cost(harmony: int) -> int:
        return -((harmony - peak) // 2)

    def offer(signs: Ints) -> bool:
        signs = couplings.upright(signs)
        clock.run(settling.settle(graph, signs, signs[:0], homing=True))
        found = cost(signed_graph.harmony(graph, signs))
        return found < best.cost and best.offer(couplings.flipped(problem.start, signs), found)

    best.raise_bound(cost(int(np.abs(graph.weights).sum()) // 2))
    reduction = reduce(graph, clock)
    core, offset, votes = reduction.core, reduction.offset(graph), couplings.votes(as_given)
    cells = quick_cells(problem.size, effort)
    if (signs := best_signs(core, cells, clock)) is not None:
        best.raise_bound(cost(offset + signed_graph.harmony(core, signs)))
        offer(reduction.oriented(signs, votes))
        return
    step2side = as_given.copy()
    clock.run(settling.settle(graph, step2side, step2side[:0]))
    offer(step2side)
    clock.reached(0.3)
    patience = effort.patience(3 if core.edges < 20_000 else 1 if core.edges < 200_000 else 0)
    idle = 0
    for number, signs in enumerate(multilevel.candidates(core, None, effort)):
        gained = cost(offset + signed_graph.harmony(core, signs)) < best.cost
        idle = 0 if gained and offer(reduction.oriented(signs, votes)) else idle + 1
        if number == 0:
            best.raise_bound(cost(offset + ceiling(core, cells, clock)))
        clock.reached(1 - 0.5 / (number + 2))
        if best.proved or idle >= patience or number >= 4 * patience:
            return
