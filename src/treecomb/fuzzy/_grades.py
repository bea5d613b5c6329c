"""Check the matrices that stand for relations."""

from collections.abc import Sequence

import numpy as np

from treecomb_kernels.jit import Array

from .._model.checks import float_array
from .._model.errors import InputError
from .._model.limits import require_memory


def as_relation(name: str, values: object, *, square: bool = False, unit: bool = False) -> Array:
    """A contiguous float64 matrix, or float32 if it came so. It may be the caller's: never write to it.

    With ``unit`` its grades must be from 0 to 1; otherwise anything but NaN will do.
    """
    if isinstance(values, np.ndarray):
        require_memory(values.size * min(values.itemsize, 4), f"a copy of {name}", "use a smaller relation")
    if isinstance(values, np.ndarray) and values.dtype == np.float32 and not np.ma.is_masked(values):
        matrix = np.require(np.asarray(values), requirements=["C", "W", "A"])
    else:
        matrix = float_array(name, values)
    if matrix.ndim != 2 or not matrix.size or (square and matrix.shape[0] != matrix.shape[1]):
        kind = "square matrix" if square else "matrix"
        raise InputError(f"{name} must be a {kind} with at least one cell, but has shape {matrix.shape}")
    least = matrix.min()
    if np.isnan(least):
        raise InputError(f"{place(name, np.isnan(matrix))}: the grade is missing (NaN)")
    if unit and (least < 0 or matrix.max() > 1):
        outside = (matrix < 0) | (matrix > 1)
        raise InputError(f"{place(name, outside)}: a grade is from 0 to 1, not {matrix[outside][0]}")
    return matrix


def place(name: str, faults: Array) -> str:
    """Where the first fault of a matrix is."""
    row, column = divmod(int(faults.argmax()), faults.shape[1])
    return f"{name}, row {row}, column {column} (from 0)"


def require_reflexive(name: str, matrix: Array) -> None:
    """Refuse a diagonal that is not all 1."""
    if (wrong := np.flatnonzero(matrix.diagonal() != 1)).size:
        at = int(wrong[0])
        raise InputError(
            f"{name}, row {at}, column {at} (from 0): a similarity has 1 on its diagonal, "
            f"not {matrix[at, at]}; if these are distances, scale them to at most 1 and take the complement"
        )


def require_one_shape(matrices: Sequence[Array]) -> None:
    """Refuse relations that are not on the same sets."""
    for number, matrix in enumerate(matrices, 1):
        if matrix.shape != matrices[0].shape:
            raise InputError(
                f"the relations must have one shape, but relation 1 has {matrices[0].shape} "
                f"and relation {number} has {matrix.shape}"
            )
