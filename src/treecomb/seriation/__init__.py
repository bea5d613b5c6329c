"""Orders without a tree, and criteria to judge any order."""

from ._scores import mds

__all__ = ["mds"]
