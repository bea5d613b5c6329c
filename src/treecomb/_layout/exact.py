"""The optimum with proof: the result of `auto`, then larger tables, then HiGHS."""

from collections.abc import Iterator
from itertools import islice

from treecomb_kernels import signed_graph
from treecomb_kernels.jit import Ints
from treecomb_kernels.signed_graph import Graph

from .._model.errors import LimitError
from . import auto, homing, multilevel
from .clock import Effort
from .couplings import TooDense, usual_budget
from .problem import Best
from .proving import prove
from .recasting import without_twins
from .reduction import best_signs

_CELLS = 20_000_000


def search(best: Best, effort: Effort) -> None:
    """Go on until the best layout is proved."""
    clock = effort.clock

    def solve(graph: Graph, signs: Ints, goal: int) -> Iterator[tuple[int | None, Ints | None]]:
        from .highs import improve

        if (optimum := best_signs(graph, _CELLS, clock)) is not None:
            yield signed_graph.harmony(graph, optimum), optimum
            return
        *_, signs = islice(multilevel.candidates(graph, signs, effort.branch(1)), 3)
        if signed_graph.harmony(graph, signs) > goal:
            yield None, signs
        else:
            yield from improve(graph, signs, clock)

    auto.search(best, effort)
    if best.proved:
        return
    before, budget = best.cost, usual_budget(best.problem)
    try:
        with clock.leaving(0.02), without_twins(best) as inner:
            for _ in prove(inner, solve, budget, _CELLS, clock):
                clock.reached(0.9)
    except TooDense:
        if not clock.is_limited:
            raise LimitError(
                f"method 'exact' would need over {budget:,} couplings between these trees; "
                "use method 'auto', or give a time_limit to get the best layout and bound that can be had"
            ) from None
    if best.cost < before:
        homing.go_home(best, clock)
