"""Numba kernels beneath treecomb. Private: nothing here checks its input or keeps its signature."""
