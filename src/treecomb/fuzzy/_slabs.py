"""Share a pass over a matrix among threads, in pieces short enough for Ctrl-C to be heard."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from .._model.work import in_parallel

_Part = TypeVar("_Part")
_Result = TypeVar("_Result")

_CELLS = 2**20


def slabs(rows: int, columns: int) -> list[slice]:
    """Runs of rows of about a million cells each."""
    return runs(rows, max(1, _CELLS // columns))


def runs(count: int, step: int) -> list[slice]:
    """``0..count`` in runs of ``step``."""
    return [slice(start, min(start + step, count)) for start in range(0, count, step)]


def for_each(work: Callable[[_Part], _Result], parts: Sequence[_Part], threads: int) -> list[_Result]:
    """The results in order. A single part starts no thread."""
    return list(in_parallel(work, parts, max(1, min(threads, len(parts)))))
