"""Checks of options and arrays that every operation shares."""

import math
from collections.abc import Collection
from numbers import Integral, Real

import numpy as np
from numpy.typing import NDArray

from .errors import InputError


def choice(name: str, value: object, allowed: Collection[str]) -> str:
    """One of the allowed words."""
    if not isinstance(value, str) or value not in allowed:
        raise InputError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}")
    return value


def flag(name: str, value: object) -> bool:
    """True or False."""
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def whole_number(name: str, value: object, least: int = 0, most: int | None = None) -> int:
    """An integer within bounds."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if number >= least and (most is None or number <= most):
            return number
    bounds = f"of at least {least}" if most is None else f"from {least} to {most}"
    raise InputError(f"{name} must be a whole number {bounds}, not {value!r}")


def real_number(name: str, value: object, least: float = -math.inf, most: float = math.inf) -> float:
    """A float within bounds, never NaN."""
    if isinstance(value, Real) and not isinstance(value, bool) and least <= float(value) <= most:
        return float(value)
    bounds = "" if least == -math.inf else f" of at least {least:g}"
    if most < math.inf:
        bounds = f" from {least:g} to {most:g}"
    raise InputError(f"{name} must be a number{bounds}, not {value!r}")


def float_array(name: str, values: object) -> NDArray[np.float64]:
    """The one array type that kernels are compiled for. It may be the caller's own: never write to it."""
    try:
        array = np.asarray(values)
    except (TypeError, ValueError) as error:
        fault = ", but its rows differ in length" if "inhomogeneous" in str(error) else f": {error}"
    else:
        if np.ma.is_masked(values):
            fault = ", but it has masked values"
        elif array.dtype.kind == "c":
            fault = ", but it holds complex numbers"
        else:
            try:
                return np.require(array, np.float64, ["C", "W", "A"])
            except (TypeError, ValueError, OverflowError):
                fault = (", but it holds " if array.ndim else ", not ") + _first_non_number(array)
    raise InputError(f"{name} must be an array of real numbers{fault}")


def _first_non_number(array: NDArray[np.generic]) -> str:
    for value in array.ravel().tolist():
        try:
            float(math.nan if value is None else value)
        except OverflowError:
            return "an integer too large for a float"
        except (TypeError, ValueError):
            return repr(value[:40]) if isinstance(value, str) else f"a {type(value).__name__}"
    return f"values of type {array.dtype}"
