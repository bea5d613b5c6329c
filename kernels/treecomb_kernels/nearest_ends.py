"""Gruvaeus and Wainer's order: at each merge, turn the two clusters so that their nearest ends meet."""

import numpy as np

from . import traversal
from .jit import Bools, Floats, Ints, kernel
from .traversal import Shape


def orient(shape: Shape, distances: Floats, items: Ints) -> Shape:
    """The binary shape, turned, in O(n). Leaf ``i`` is object ``items[i]`` of the condensed distances."""
    ends = np.empty((shape.nodes, 2), np.int64)
    ends[: shape.leaves] = items[:, None]
    mirrored = np.zeros(shape.nodes, np.bool_)
    _orient(shape.children, distances, ends, mirrored)
    return traversal.flip(shape, mirrored[shape.leaves :])


@kernel
def _orient(children: Ints, distances: Floats, ends: Ints, mirrored: Bools) -> None:
    """Mark, going up, the nodes that their parents mirror; then, going down, those that end up mirrored.

    Ties go as in R's gclus and seriation: mirror neither child, else the first, else both, else the second;
    but a subtree that follows a single leaf is mirrored.
    """
    n = len(children) // 2 + 1
    for row in range(n - 1):
        left, right = children[2 * row], children[2 * row + 1]
        nearest = np.inf
        for choice in range(4):
            turn_left, turn_right = int(choice == 1 or choice == 2), int(choice >= 2)
            a, b = ends[left, 1 - turn_left], ends[right, turn_right]
            distance = distances[(min(a, b) * (2 * n - min(a, b) - 3) >> 1) + max(a, b) - 1]
            if distance < nearest or (distance == nearest and left < n):
                nearest, mirrored[left], mirrored[right] = distance, turn_left, turn_right
                ends[n + row, 0], ends[n + row, 1] = ends[left, turn_left], ends[right, 1 - turn_right]
    for slot in range(len(children) - 1, -1, -1):
        mirrored[children[slot]] ^= mirrored[n + slot // 2]
