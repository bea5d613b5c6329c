"""Orders that put near leaves side by side, and the length of the path through an order."""

import math

import numpy as np

from treecomb_kernels import leaf_path, nearest_ends, traversal
from treecomb_kernels.jit import Floats, Ints
from treecomb_kernels.traversal import Shape

from .._model import limits, work
from .._model.errors import LimitError
from .sorting import by_places, mirrored


def path_length(distances: Floats, order: Ints) -> float:
    """The sum of the condensed distances between neighbours, rounded once."""
    low, high = np.minimum(order[:-1], order[1:]), np.maximum(order[:-1], order[1:])
    try:
        return math.fsum(distances[low * (2 * len(order) - low - 3) // 2 + high - 1].tolist())
    except OverflowError:
        return math.inf


def gruvaeus_wainer(shape: Shape, distances: Floats, items: Ints) -> Shape:
    """Join nearest ends. A node with more than two children joins them one by one, as they stand."""
    if shape.is_binary:
        return nearest_ends.orient(shape, distances, items)
    chains, _ = traversal.resolve(shape, np.arange(shape.inner))
    return by_places(shape, traversal.places(nearest_ends.orient(chains, distances, items)))


def optimal(shape: Shape, distances: Floats, items: Ints, progress: work.Progress) -> Shape:
    """The shortest path that the tree allows; the shape itself if none is shorter than its own."""
    n = shape.leaves
    if n < 3:
        return shape
    branching, _, _ = traversal.restrict(shape, np.ones(n, np.bool_))
    _require_narrow(branching)
    what = f"optimal leaf ordering of {n:,} leaves"
    limits.require_memory(leaf_path.memory(branching), what, "use the order 'gw'")
    if distances.max() > 1e300 / n:
        distances = distances * 2.0**-64
    with work.reporting(progress, "ordering") as report:
        places = leaf_path.shortest(branching, distances, items, report)
    given = traversal.places(shape)
    before, after = (path_length(distances, items[traversal.inverse(each)]) for each in (given, places))
    if before <= after:
        return shape
    best = by_places(shape, places)
    return mirrored(best) if np.dot(given - (n - 1) / 2, places) < 0 else best


def _require_narrow(shape: Shape) -> None:
    """Refuse nodes with so many children that the search over their subsets would not end.

    The root is searched once, any other node once for each of its leaves.
    """
    widths, size = np.diff(shape.offsets), traversal.sizes(shape)[shape.leaves :].astype(np.float64)
    searches = np.append(size[:-1], 1)
    steps = searches * np.where(widths > 2, 2.0 ** np.minimum(widths - 3, 200), 0) * (size + 4 * widths) ** 2
    if steps.sum() > limits.setting("TREECOMB_MAX_ORDERING_STEPS", 10**12):
        row = int(steps.argmax())
        raise LimitError(
            f"optimal leaf ordering doubles its time with each child of a node, and one node has "
            f"{widths[row]:,} children and {size[row]:,.0f} leaves; use the order 'gw', make the tree binary "
            "with to_linkage(), or set TREECOMB_MAX_ORDERING_STEPS to raise the limit"
        )
