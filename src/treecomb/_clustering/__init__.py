"""Agglomerative clustering."""

from .linkages import METHODS, cluster, merge

__all__ = ["METHODS", "cluster", "merge"]
