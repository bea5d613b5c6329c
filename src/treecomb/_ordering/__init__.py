"""Leaf orders: the same tree, with the children of its nodes rearranged."""

from .methods import METHODS, reorder

__all__ = ["METHODS", "reorder"]
