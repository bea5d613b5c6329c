"""Describe dendrograms as matrices, and combine them into one."""

from .descriptors import describe
from .methods import combine

__all__ = ["combine", "describe"]
