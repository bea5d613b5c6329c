"""Minimum spanning trees, and what they tell about a clustering.

``data`` is what `treecomb.cluster` takes: an array, data frame or file with one observation a row, or with
``metric="precomputed"`` a square or condensed matrix of distances. A partition is a cluster number for each
observation, from 0 in the order of the clusters' first members.
"""

from ._assignment import Clusters, relocate, single_pass
from ._compression import Compressed, compress
from ._graphs import Graph, ModifiedTree, Outliers, SpanningTree
from ._influence import Influence, influence
from ._threshold import threshold_graph
from ._trees import minimum_spanning_tree, modified_spanning_tree

__all__ = [
    "Clusters",
    "Compressed",
    "Graph",
    "Influence",
    "ModifiedTree",
    "Outliers",
    "SpanningTree",
    "compress",
    "influence",
    "minimum_spanning_tree",
    "modified_spanning_tree",
    "relocate",
    "single_pass",
    "threshold_graph",
]
