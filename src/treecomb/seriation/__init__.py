"""Orders without a tree, scores to order by, and criteria to judge any order."""

from ._bonds import bond_energy, order_by_bonds
from ._cluster_order import cluster_order
from ._criteria import anti_robinson, inversions, line_length, path_length
from ._margins import order_by_moments, order_by_totals
from ._results import MatrixOrder
from ._scores import correspondence, discriminant, local_pca, mds, pca

__all__ = [
    "MatrixOrder",
    "anti_robinson",
    "bond_energy",
    "cluster_order",
    "correspondence",
    "discriminant",
    "inversions",
    "line_length",
    "local_pca",
    "mds",
    "order_by_bonds",
    "order_by_moments",
    "order_by_totals",
    "path_length",
    "pca",
]
