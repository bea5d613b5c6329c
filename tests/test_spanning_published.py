"""The results of Kim, Kwon and Cook (2000).

Their two data sets are not ours to distribute. To check against them, name a folder that holds ``flea.csv``
(id, species and six measurements) and ``villages_similarity_percent.csv`` in ``TREECOMB_PAPER_DATA``.
"""

import os
from pathlib import Path

import numpy as np
import pytest

import treecomb as tc
from treecomb._formats.tables import as_table
from treecomb.spanning import influence, minimum_spanning_tree, modified_spanning_tree

TABLE_1 = [[1, 2, *range(4, 19)], [3], [19, 20, 21, 24, 25], [22], [23]]
TABLE_1_WITHOUT_11 = [[*range(1, 9), 10], [9], [12], [*range(13, 19), 23], [19, 20, 21, 22, 24, 25]]

#: By per cent similarity, the edges of the villages' spanning trees with and without village 11.
VILLAGE_EDGES = {
    56: [(3, 17), (12, 18)],
    57: [(3, 9), (13, 24)],
    58: [(1, 3), (18, 23), (19, 22)],
    59: [(4, 5), (13, 18)],
    60: [(2, 11), (11, 12), (11, 18)],
    61: [(1, 10)],
    63: [(9, 11), (13, 14), (19, 20)],
    64: [(13, 15)],
    68: [(15, 16), (20, 24)],
    69: [(7, 8)],
    71: [(1, 2), (5, 6), (5, 7)],
    72: [(13, 17), (24, 25)],
    73: [(21, 24)],
    75: [(2, 7)],
}


def paper_table(name):
    path = Path(os.environ.get("TREECOMB_PAPER_DATA", "absent"), name)
    if not path.exists():
        pytest.skip(f"needs {name} in the folder TREECOMB_PAPER_DATA")
    return as_table(path)


@pytest.fixture(params=["edges only", "whole matrix"])
def villages(request):
    """Single linkage depends on the spanning trees' edges alone, so the other pairs may be 0% alike."""
    percent = 100 * np.eye(25)
    for value, edges in VILLAGE_EDGES.items():
        for a, b in edges:
            percent[a - 1, b - 1] = percent[b - 1, a - 1] = value
    if request.param == "whole matrix":
        percent = paper_table("villages_similarity_percent.csv").values
    return np.sqrt(2 * (1 - percent / 100))


def tree_without(values, absent, **options):
    kept = [at for at in range(len(values)) if at + 1 not in absent]
    rest = values[np.ix_(kept, kept)] if options else values[kept]
    return minimum_spanning_tree(rest, labels=np.add(kept, 1), **options)


def groups(labels, partition):
    return [np.array(labels)[partition == each].tolist() for each in range(partition.max() + 1)]


def named(tree, edges):
    return sorted((tree.labels[a], tree.labels[b]) for a, b in tree.edges[edges])


@pytest.mark.parametrize(("absent", "expected"), [([], TABLE_1), ([11], TABLE_1_WITHOUT_11)])
def test_table_1(villages, absent, expected):
    tree = tree_without(villages, absent, metric="precomputed")
    assert groups(tree.labels, tree.single_linkage().cut(5)) == expected


def test_the_villages_tree_and_its_most_influential_member(villages):
    tree = tree_without(villages, [], metric="precomputed")
    assert (named(tree, [0, 1]), named(tree, [-1])) == ([(2, 7), (21, 24)], [(13, 24)])
    assert tree.weight == pytest.approx(20.094417049211167)
    assert influence(villages, 5, method="single", metric="precomputed", labels=tree.labels).left_out[0] == 11


def test_the_flea_beetles():
    table = paper_table("flea.csv")
    tree = tree_without(table.values, [])
    assert [named(tree, [-rank]) for rank in (1, 2, 10)] == [[(47, 51)], [(6, 40)], [(16, 74)]]
    assert tree.weight == pytest.approx(724.4302409481767)
    zahn = [(6, 40), (18, 20), (22, 24), (38, 41), (47, 51), (52, 69)]
    assert named(tree, tree.inconsistent_edges()) == zahn
    clean = tree_without(table.values, [6, 74])
    species = [table.column("species")[label - 1] for label in clean.labels]
    by_species = modified_spanning_tree(np.delete(table.values, [5, 73], axis=0), species).clusters
    assert clean.single_linkage().cut(3).tolist() == by_species.tolist()
    assert tc.cluster(table, method="single").cut(3)[[46, 50]].tolist() == [2, 0]
