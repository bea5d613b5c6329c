"""Orders that sort the children of every node by one number each."""

import numpy as np

from treecomb_kernels import traversal
from treecomb_kernels.jit import Floats, Ints
from treecomb_kernels.totals import subtree_totals
from treecomb_kernels.traversal import Shape

from .._model import heights
from .._model.parts import Parts

AGGREGATES = ("mean", "sum", "min", "max")

_WITHOUT_HEIGHTS = "use 'ladderize', which needs none"


def aggregated(shape: Shape, values: Floats, how: str) -> Floats:
    """For each node, the mean, sum, min or max of the values of its leaves."""
    if how == "min":
        return -aggregated(shape, -values, "max")
    if how == "max":
        return traversal.subtree_maxima(shape, np.pad(values, (0, shape.inner), constant_values=-np.inf))
    totals = subtree_totals(shape, np.pad(values, (0, shape.inner)))
    return totals if how == "sum" else totals / traversal.sizes(shape)


def by_keys(shape: Shape, keys: Floats | Ints, reverse: bool) -> Shape:
    """Children by rising or falling key. Ties keep their order either way."""
    return traversal.sort_children(shape, -keys if reverse else keys)


def by_places(shape: Shape, places: Ints) -> Shape:
    """The shape that draws the leaves at the given places, which it must allow."""
    return traversal.sort_children(shape, aggregated(shape, places.astype(np.float64), "max"))


def mirrored(shape: Shape) -> Shape:
    """Every node's children in the opposite order."""
    opposite = np.repeat(shape.offsets[:-1] + shape.offsets[1:] - 1, np.diff(shape.offsets))
    return Shape(shape.offsets, shape.children[opposite - np.arange(len(opposite))])


def merge_rows(parts: Parts, purpose: str, alternative: str) -> Ints:
    """The inner rows from the first merge to the last. Refuses a tree that does not know their order."""
    if not parts.in_merge_order:
        heights.node_heights(parts, purpose, alternative)
    return heights.merge_order(parts)


def as_hclust(parts: Parts) -> Shape:
    """Leaves by index, then subtrees in the order in which they were made."""
    n, keys = parts.shape.leaves, np.arange(parts.shape.nodes)
    if not parts.in_merge_order:
        keys[n:] = n + traversal.inverse(merge_rows(parts, "the order 'hclust'", _WITHOUT_HEIGHTS))
    return traversal.sort_children(parts.shape, keys)


def by_least_merge(parts: Parts, reverse: bool) -> Shape:
    """MOLO: subtrees by their lowest merge, then leaves."""
    shape, lowered = parts.shape, -heights.node_heights(parts, "the order 'molo'", _WITHOUT_HEIGHTS)
    lowered[: shape.leaves] = -np.inf
    keys = -traversal.subtree_maxima(shape, lowered)
    if reverse:  # dendsort swaps tied subtrees here, though not tied leaves
        is_subtree = shape.children >= shape.leaves
        slots = np.arange(len(is_subtree)) * np.where(is_subtree, -1, 1)
        shape = Shape(shape.offsets, shape.children[np.lexsort((slots, traversal.slot_owners(shape)))])
    return by_keys(shape, keys, reverse)


def by_mean_merge(parts: Parts, reverse: bool) -> Shape:
    """MOLO_AVG: subtrees by the mean of their merges, then leaves. A node with k children is k - 1 merges."""
    shape, height = parts.shape, heights.node_heights(parts, "the order 'molo_avg'", _WITHOUT_HEIGHTS)
    totals = subtree_totals(shape, height * np.pad(np.diff(shape.offsets) - 1, (shape.leaves, 0)))
    merges = traversal.sizes(shape) - 1
    keys = np.divide(totals, merges, out=np.full(shape.nodes, np.inf), where=merges > 0)
    return by_keys(shape, keys, reverse)
