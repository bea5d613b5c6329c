"""The one place that sets Numba's options.

Compiled code allocates nothing: a plain function beside each kernel makes the arrays and the kernel fills
them. That spares reference counting in inner loops and most of the compile time. Numba's cache notices
edits to a kernel's own file only, so a kernel calls no compiled function of another file.
"""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Array = NDArray[Any]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}

if hasattr(os, "register_at_fork"):
    # A child forked while another thread compiles would inherit the lock, held for ever.
    os.register_at_fork(
        before=global_compiler_lock.acquire,
        after_in_parent=global_compiler_lock.release,
        after_in_child=global_compiler_lock.release,
    )


class _Stopwatch(event.Listener):  # type: ignore[misc]
    """Adds up the time in which Numba compiles or loads code."""

    def __init__(self) -> None:
        self.total, self._since, self._depth = 0.0, 0.0, 0

    def on_start(self, _: object) -> None:
        self._depth += 1
        if self._depth == 1:
            self._since = time.monotonic()

    def on_end(self, _: object) -> None:
        self._depth = max(0, self._depth - 1)
        if self._depth == 0 and self._since:
            self.total += time.monotonic() - self._since


_stopwatch = _Stopwatch()
event.register("numba:compiler_lock", _stopwatch)


def running_time() -> float:
    """Seconds on a clock that leaves out compiling, for time limits."""
    return time.monotonic() - _stopwatch.total


def kernel(function: _Function) -> _Function:
    """Compile on first call, without the GIL, and keep the code on disk if any cache folder is writable."""
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:
        return numba.njit(**_OPTIONS)(function)


def subroutine(function: _Function) -> _Function:
    """Compile a function that only kernels of the same file call. Python cannot call it."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


@contextmanager
def on_compile(callback: Callable[[], None]) -> Iterator[None]:
    """Call back once, when the first kernel that is not in the cache starts to compile."""
    pending = [callback]

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            while pending:
                pending.pop()()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield
