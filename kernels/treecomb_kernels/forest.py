"""Walks over a list of edges between the vertices ``0..n-1``."""

from typing import NamedTuple

import numpy as np

from .jit import Bools, Floats, Ints, kernel, subroutine


def join(n: int, edges: Ints) -> tuple[Ints, Bools, Floats]:
    """Add the edges in turn. Gives each vertex's root, the edges that joined two trees, and a row for each of
    those as in a linkage matrix, but with no heights. The root of a tree is its lowest vertex.
    """
    roots, joined, rows = np.arange(n), np.zeros(len(edges), np.bool_), np.zeros((n - 1, 4))
    count = _join(np.require(edges, np.int64, ["C", "W"]), roots, np.arange(n), joined, rows)
    return roots, joined, rows[:count]


@kernel
def _join(edges: Ints, parent: Ints, node: Ints, joined: Bools, rows: Floats) -> int:
    n, count = len(parent), 0
    for edge in range(len(edges)):
        a, b = _root(parent, edges[edge, 0]), _root(parent, edges[edge, 1])
        if a != b:
            rows[count, 0], rows[count, 1] = min(node[a], node[b]), max(node[a], node[b])
            for child in (node[a], node[b]):
                rows[count, 3] += 1.0 if child < n else rows[child - n, 3]
            parent[max(a, b)], node[min(a, b)], joined[edge] = min(a, b), n + count, True
            count += 1
    for vertex in range(n):
        parent[vertex] = parent[parent[vertex]]  # parents are lower, so theirs are roots by now
    return count


@subroutine
def _root(parent: Ints, vertex: int) -> int:
    while parent[vertex] != vertex:
        parent[vertex] = parent[parent[vertex]]
        vertex = parent[vertex]
    return vertex


class Incidence(NamedTuple):
    """End ``2 * edge + side`` is at ``ends[end]``. Vertex v has ends ``at[offsets[v]:offsets[v + 1]]``."""

    ends: Ints
    offsets: Ints
    at: Ints


def incidence(n: int, edges: Ints) -> Incidence:
    """The ends of the edges, by vertex."""
    ends = edges.flatten()
    return Incidence(
        ends, np.r_[0, np.cumsum(np.bincount(ends, minlength=n))], np.argsort(ends, kind="stable")
    )


@kernel
def describe_nearby(
    tree: Incidence, lengths: Floats, depth: int, start: int, queue: Ints, out: Floats
) -> None:
    """For edges from ``start`` on, a row of ``out`` each: the mean and standard deviation of the lengths of
    the other edges within ``depth`` steps of either end, or NaN without any. ``queue`` has room for n ends.
    """
    for row in range(len(out)):
        queue[0], queue[1] = 2 * (start + row), 2 * (start + row) + 1
        done, count = 0, 2
        for _ in range(depth):
            if done == count:
                break
            level, done = queue[done:count], count
            for arrival in level:
                vertex = tree.ends[arrival]
                for end in tree.at[tree.offsets[vertex] : tree.offsets[vertex + 1]]:
                    if end != arrival:
                        queue[count] = end ^ 1
                        count += 1
        total = squares = 0.0
        for end in queue[2:count]:
            total += lengths[end >> 1]
        mean = total / (count - 2)
        for end in queue[2:count]:
            squares += (lengths[end >> 1] - mean) ** 2
        out[row, 0], out[row, 1] = mean, np.sqrt(squares / (count - 2))
