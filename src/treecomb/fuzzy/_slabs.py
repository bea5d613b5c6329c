"""Share a pass over a matrix among threads, in pieces short enough for Ctrl-C to be heard."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from math import ceil
from typing import TypeVar

from .._model.work import checkpoint

_Part = TypeVar("_Part")
_Result = TypeVar("_Result")

_CELLS = 2**20


def slabs(rows: int, columns: int) -> list[slice]:
    """Nearly equal runs of rows, of up to a million cells each."""
    count = max(1, ceil(rows / max(1, _CELLS // columns)))
    return runs(rows, max(1, ceil(rows / count)))


def runs(count: int, step: int) -> list[slice]:
    """``0..count`` in runs of ``step``."""
    return [slice(start, min(start + step, count)) for start in range(0, count, step)]


def for_each(work: Callable[[_Part], _Result], parts: Sequence[_Part], threads: int) -> list[_Result]:
    """The results in order. A single part starts no thread.

    The caller is one of the threads. A pass is over in milliseconds, too soon for the system to spread new
    threads over the cores while the caller sleeps, as it would in `in_parallel`.
    """
    waiting, results = deque(enumerate(parts)), dict[int, _Result]()

    def drain() -> None:
        while True:
            try:
                at, part = waiting.popleft()
            except IndexError:
                return
            checkpoint()
            results[at] = work(part)

    if (helpers := min(threads, len(parts)) - 1) < 1:
        drain()
    else:
        with ThreadPoolExecutor(helpers, "treecomb") as pool:
            try:
                started = [pool.submit(drain) for _ in range(helpers)]
                drain()
            finally:
                waiting.clear()
        for helper in started:
            helper.result()
    return [results[at] for at in range(len(parts))]
