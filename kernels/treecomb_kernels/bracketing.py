"""Resolve multi-way nodes into binary ones that draw the same order and follow another tree. O(nodes)."""

import numpy as np

from . import traversal
from .jit import Floats, Ints, kernel
from .traversal import Shape

_CLIMB = 64


def bracket(shape: Shape, partners: Ints, other: Shape, noise: Floats) -> Shape:
    """Neighbouring children pair up first where the leaves at their border have close partners in ``other``.

    Closeness is the size of the partners' least common subtree, times ``noise[child]`` for the later child.
    """
    size = traversal.sizes(shape)
    by_place = partners[traversal.inverse(traversal.starts(shape, size)[: shape.leaves])]
    start = traversal.starts(shape, size)[shape.children]
    other_size = traversal.sizes(other)
    other_start = traversal.starts(other, other_size)
    keys = noise[shape.children]
    _weigh(
        by_place[start - 1],
        other_start[by_place[start]],
        traversal.parents(other),
        other_start,
        other_size,
        keys,
    )
    pairs = np.empty(2 * (shape.leaves - 1), np.int64)
    _pair(shape, keys, np.arange(shape.nodes), np.empty(shape.leaves, np.int64), pairs)
    return traversal.binary_shape(pairs)


@kernel
def _weigh(leaves: Ints, places: Ints, parent: Ints, start: Ints, size: Ints, keys: Floats) -> None:
    for slot in range(len(keys)):
        node, steps = leaves[slot], 0
        while steps < _CLIMB and not start[node] <= places[slot] < start[node] + size[node]:
            node, steps = parent[node], steps + 1
        keys[slot] *= size[node] + (steps == _CLIMB) * abs(places[slot] - start[node])


@kernel
def _pair(shape: Shape, keys: Floats, image: Ints, stack: Ints, pairs: Ints) -> None:
    """The stack holds the first slots of the parts so far, whose keys fall towards the top."""
    n, made = len(pairs) // 2 + 1, 0
    for row in range(len(shape.offsets) - 1):
        depth, end = 0, shape.offsets[row + 1]
        for slot in range(shape.offsets[row], end + 1):
            while depth > 1 and (slot == end or keys[stack[depth - 1]] <= keys[slot]):
                depth -= 1
                earlier, later = shape.children[stack[depth - 1]], shape.children[stack[depth]]
                pairs[2 * made], pairs[2 * made + 1] = image[earlier], image[later]
                image[earlier] = image[n + row] = n + made
                made += 1
            if slot < end:
                stack[depth] = slot
                depth += 1
