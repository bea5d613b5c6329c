"""Readers and writers: one way of taking input, shared by the library and every command."""

from .options import reading
from .trees import as_tree, read, read_all, write

__all__ = ["as_tree", "read", "read_all", "reading", "write"]
