"""Measures of how alike two trees are."""

from .pair import compare
from .table import compare_all

__all__ = ["compare", "compare_all"]
