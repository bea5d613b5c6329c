"""Bound a problem by its graph of sibling pairs, and tighten that until the bound meets the best layout."""

from collections.abc import Callable, Iterator

import numpy as np

from treecomb_kernels import climbing, signed_graph
from treecomb_kernels.jit import Ints
from treecomb_kernels.signed_graph import Graph

from . import recasting, transitivity
from .clock import Clock
from .couplings import Couplings, couple
from .problem import Best, Layout
from .reduction import ceiling, reduce
from .transitivity import Triangle

#: Given a graph, good signs and the harmony to beat, it yields harmonies that no signs exceed, and signs.
Solver = Callable[[Graph, Ints, int], Iterator[tuple[int | None, Ints | None]]]


def prove(best: Best, solve: Solver, budget: int, cells: int, clock: Clock) -> Iterator[None]:
    """Yield after each round, for as long as the solver finds signs that beat the best. Raises `TooDense`.

    Those are a better layout, or else they hold cycles among siblings, which the next round charges for.
    """
    problem, start, start_cost = best.problem, best.layout, best.cost
    posed = recasting.one_leaf_a_link(problem, start)
    shapes = posed.start
    loose = sum(
        int(climbing.sign_bases(new)[new.inner - old.inner])
        for old, new, held in zip(start, shapes, problem.fixed, strict=True)
        if held
    )
    couplings = couple(posed, shapes, budget, clock, loose)
    as_given = np.ones(couplings.graph.nodes, np.int64)
    strength = _strengths(couplings.graph)
    triangles: dict[Triangle, int] = {}
    while not best.proved:
        graph = transitivity.with_triangles(couplings.graph, triangles, clock)
        reduction = reduce(graph, clock)
        # The cost of signs on the core is half of what their harmony lacks of the peak.
        peak = 2 * start_cost + signed_graph.harmony(graph, as_given) - reduction.offset(graph)
        better, bounded = None, bool(triangles)
        for most, signs in solve(reduction.core, reduction.gather(as_given), peak - 2 * best.cost):
            if most is not None:
                best.raise_bound(-((most - peak) // 2))
                bounded = True
            if best.proved:
                return
            better = better if signs is None else signs
        if not bounded:
            best.raise_bound(-((ceiling(reduction.core, cells, clock) - peak) // 2))
        if better is None or peak - signed_graph.harmony(reduction.core, better) >= 2 * best.cost:
            return
        signs = couplings.upright(reduction.oriented(better, couplings.votes(as_given)))
        finer, cycles = _ordered(couplings, shapes, signs * (strength + (np.diff(graph.offsets) > 0)), clock)
        found = Best(problem, recasting.redrawn(problem, start, finer))
        found.alternate(clock)
        if not best.offer(found.layout, found.cost) and not cycles:
            return
        for triangle in cycles:
            triangles[triangle] = 2 * triangles.get(triangle, 0) or int(strength[list(triangle)].max()) + 1
        yield


def _strengths(graph: Graph) -> Ints:
    """The weight at each node, whatever the signs."""
    return signed_graph.fields(graph._replace(weights=np.abs(graph.weights)), np.ones(graph.nodes, np.int64))


def _ordered(
    couplings: Couplings, shapes: Layout, wishes: Ints, clock: Clock
) -> tuple[Layout, set[Triangle]]:
    layout, cycles = [], set[Triangle]()
    for shape, low, high in zip(shapes, couplings.bases.tolist(), couplings.bases[1:].tolist(), strict=False):
        if high > low:
            own = np.zeros(climbing.sign_bases(shape)[-1], np.int64)
            own[: high - low] = wishes[low:high]
            shape, triangles = transitivity.ordered(shape, own, clock)
            cycles.update((low + x, low + y, low + z) for x, y, z in triangles)
        layout.append(shape)
    return tuple(layout), cycles
