"""Problems with the same optimum as a given one, in a form that is easier to solve."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from treecomb_kernels import traversal
from treecomb_kernels.inversions import Strands
from treecomb_kernels.jit import Ints
from treecomb_kernels.traversal import Shape

from . import measures, one_sided
from .problem import Best, Layout, Problem


@contextmanager
def without_twins(best: Best, passes: int = 6) -> Iterator[Best]:
    """The same search with each bundle of twins as one strand. Its results reach ``best``, also out of time.

    Twins are links whose leaves have no other link and are siblings in both trees. Moving them beside the
    least crossed of them adds no crossing, so some optimum has them side by side.
    """
    problem = best.problem
    leader = _leaders(problem) if passes else None
    if leader is None:
        yield best
        return
    strands = problem.strands[0]
    kept = leader == np.arange(len(leader))
    cores, images = [], []
    for shape, leaves in zip(best.layout, strands, strict=False):
        core, _, image = traversal.restrict(shape, np.bincount(leaves, kept) > 0)
        image[leaves] = image[leaves[leader]]
        cores.append(core)
        images.append(image)
    weights = np.bincount(leader, strands.weights)[leader[kept]].astype(np.int64)
    bundles = Strands(images[0][strands.left[kept]], images[1][strands.right[kept]], weights)
    inner = Best(replace(problem, start=tuple(cores), strands=(bundles,)))
    inner.raise_bound(best.bound)
    try:
        with without_twins(inner, passes - 1) as innermost:
            yield innermost
    finally:
        within = traversal.places(problem.start[0])[strands.left]
        layout = []
        for shape, leaves, core, image in zip(best.layout, strands, inner.layout, images, strict=False):
            keys = one_sided.slots(core)[image] * problem.start[0].leaves
            keys[leaves] += within
            layout.append(traversal.sort_children(shape, keys))
        best.offer(tuple(layout))
        best.raise_bound(inner.bound)


def _leaders(problem: Problem) -> Ints | None:
    """For each strand, the first of its twins; None if there is nothing to gain."""
    if problem.norm is not None or problem.is_binary or problem.fixed != (False, False):
        return None
    left, right, _ = problem.strands[0]
    parents = [traversal.parents(shape) for shape in problem.start]
    single = (np.bincount(left)[left] == 1) & (np.bincount(right)[right] == 1)
    keys = np.where(single, parents[0][left] * len(parents[1]) + parents[1][right], ~np.arange(len(left)))
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    return first[which] if len(first) < 0.99 * len(left) else None


def one_leaf_a_link(problem: Problem, layout: Layout) -> Problem:
    """For entanglement: each leaf with several links becomes a node over them, in the order of their ranks.

    That order is the best one for the new nodes, so turning them freely gains nothing false. Link ``i`` is
    leaf ``i`` of both trees, and the new nodes take the first rows. Without link ranks, the problem only
    starts from the layout.
    """
    if not problem.has_link_ranks:
        return replace(problem, start=layout)
    ranks = measures.ranks(problem.drawn(layout)[0])
    shapes = tuple(map(_split_leaves, layout, problem.strands[0], ranks))
    links = np.arange(problem.size)
    return replace(problem, start=shapes, strands=(Strands(links, links, problem.strands[0].weights),))


def _split_leaves(shape: Shape, leaves: Ints, ranks: Ints) -> Shape:
    count = np.bincount(leaves)
    several = count > 1
    links = np.lexsort((ranks, leaves))
    node = np.arange(shape.nodes) - shape.leaves + len(leaves) + several.sum()
    node[: shape.leaves] = np.where(
        several, len(leaves) + np.cumsum(several) - 1, links[np.cumsum(count) - 1]
    )
    offsets = np.concatenate([[0], np.cumsum(count[several]), count[several].sum() + shape.offsets[1:]])
    return Shape(offsets, np.concatenate([links[several[leaves[links]]], node[shape.children]]))


def redrawn(problem: Problem, layout: Layout, finer: Layout) -> Layout:
    """The layout that draws the leaves as ``finer`` does, whose shapes may have further nodes.

    If the problem has link ranks, the leaves of ``finer`` are the links.
    """
    shapes = list(layout)
    for tree in problem.free:
        places = traversal.places(finer[tree])
        leaves = problem.strands[0][tree] if problem.has_link_ranks else np.arange(len(places))
        shapes[tree] = one_sided.by_mean(layout[tree], leaves, places, None)
    return tuple(shapes)
