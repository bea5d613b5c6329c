"""Search trees with multi-way nodes.

The graph of all sibling pairs comes first: where it is narrow it gives the optimum and the proof, and
elsewhere a good start. Rounds of flipping random brackets and sifting single children then improve on that.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from treecomb_kernels import signed_graph, traversal
from treecomb_kernels.jit import Ints
from treecomb_kernels.signed_graph import Graph

from .._model.work import in_parallel
from . import brackets, multilevel, sampling
from .clock import Clock, Effort, OutOfTime
from .couplings import TooDense, usual_budget
from .problem import Best, Layout, Problem
from .proving import prove
from .recasting import without_twins
from .reduction import best_signs, quick_cells, reduce

#: Below this many links a round is cheap and mostly Python, so there are more of them, on one thread.
_LARGE = 2000


def search(best: Best, effort: Effort) -> None:
    """Raises `TooDense` if even brackets have too many couplings."""
    with without_twins(best) as inner:
        if not inner.proved:
            _search(inner, effort)


def _search(best: Best, effort: Effort) -> None:
    try:
        if _by_pairs(best, effort) and best.problem.size >= _LARGE and not effort.lavish:
            return
    except TooDense:
        if best.problem.norm is None and len(best.layout) == 2:
            _by_brackets(best, sampling.sketch(best, effort, search), effort.branch(0), 1)
    if best.problem.norm == 2 and not best.proved:
        # Wide nodes make W dense and rugged, while K stays sparse, and its best layout lies close by.
        guide = Best(replace(best.problem, norm=None))
        with suppress(TooDense):
            search(guide, effort._replace(lavish=False))
        _by_brackets(best, guide.layout, effort.branch(0), 1)
    effort.clock.reached(0.4)
    idle = number = 0
    while not best.proved and idle <= effort.patience(0) // 10:
        before, number = best.cost, number + 1
        _by_brackets(best, best.layout, effort.branch(number), 4 if best.problem.size < _LARGE else 2)
        idle = 0 if effort.lavish and best.cost < before else idle + 1


def _by_pairs(best: Best, effort: Effort) -> bool:
    """Whether the layout is all but as good as the best signs found, as it is if few nodes are wide."""
    least = 0
    clock, cells = effort.clock, quick_cells(best.problem.size, effort)
    allowance = effort.patience(1) * 400_000

    def solve(graph: Graph, start: Ints, goal: int) -> Iterator[tuple[int | None, Ints | None]]:
        nonlocal allowance, least
        if (signs := best_signs(graph, cells, clock)) is not None:
            allowance -= 20_000 + graph.edges
            yield signed_graph.harmony(graph, signs), signs
        else:
            allowance -= 100_000 + 10 * graph.edges
            signs = next(multilevel.candidates(graph, None, effort.branch(0, abs(allowance))))
            least = best.cost - (signed_graph.harmony(graph, signs) - goal) // 2
            yield None, signs

    budget = min(usual_budget(best.problem), effort.patience(1) * max(1_000_000, 64 * best.problem.size))
    for _ in prove(best, solve, budget, cells, clock):
        if allowance <= 0:
            break
    return best.cost - least <= best.cost // 20_000


def _by_brackets(best: Best, start: Layout, effort: Effort, chains: int) -> None:
    """Go on from a layout and from shuffled ones, until some rounds have gained next to nothing."""
    problem, patience = best.problem, 6 if best.problem.size < 20_000 else 2
    found: dict[int, Best] = {}

    def chain(index: int) -> None:
        rng = np.random.default_rng([*effort.seed, index])
        own = found[index] = Best(problem, _shuffled(problem, start, rng) if index else start)
        own.raise_bound(best.bound)
        idle = 0
        while idle < patience and not own.proved:
            before = own.cost
            own.adopt(_flipped_runs(problem, own.layout, rng, effort.clock))
            own.sweep(effort.clock)
            idle = 0 if before - own.cost > before // 5000 else idle + 1

    threads = effort.threads if problem.size >= _LARGE else 1
    try:
        for index, _ in enumerate(in_parallel(chain, range(chains), threads)):
            best.offer(found[index].layout, found[index].cost)
            effort.clock.reached(0.4 + 0.5 * (index + 1) / chains)
    except OutOfTime:
        for own in found.values():
            best.offer(own.layout)
        raise


def _shuffled(problem: Problem, layout: Layout, rng: np.random.Generator) -> Layout:
    return tuple(
        shape if held else traversal.sort_children(shape, rng.random(shape.nodes))
        for shape, held in zip(layout, problem.fixed, strict=True)
    )


def _flipped_runs(problem: Problem, layout: Layout, rng: np.random.Generator, clock: Clock) -> Layout:
    """One choice of brackets, and the best flips found for it."""
    binary = brackets.of(problem, layout, rng, clock)
    reduction = reduce(binary.graph, clock)
    if (signs := best_signs(reduction.core, 50_000, clock)) is None:
        start = reduction.gather(np.ones(binary.graph.nodes, np.int64)) if rng.random() < 0.7 else None
        signs = multilevel.cycle(reduction.core, start, rng, clock, noise=0.3 * rng.random())
    return binary.arranged(reduction, signs)
