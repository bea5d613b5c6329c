"""The time limit and the progress of one call."""

import math
import threading
import time
from collections.abc import Iterable

from .._model.work import Report, checkpoint


class OutOfTime(Exception):
    """The time limit passed in the middle of a step."""


class Clock:
    """Every slice of work passes through `run`, which is where a call can be stopped."""

    def __init__(self, limit: float | None = None, report: Report | None = None) -> None:
        self._start, self.limit, self._report = time.monotonic(), math.inf if limit is None else limit, report
        self._owner, self._share = threading.get_ident(), 0.0

    @property
    def remaining(self) -> float:
        return self.limit - (time.monotonic() - self._start)

    def check(self) -> None:
        """Raise `OutOfTime` once the limit has passed."""
        checkpoint()
        if self.remaining <= 0:
            raise OutOfTime

    def run(self, slices: Iterable[object]) -> None:
        """Do a kernel's work, slice by slice."""
        for _ in slices:
            self.check()

    def reached(self, share: float) -> None:
        """Report that this share of the work is done; under a time limit, the share of the time."""
        if self._report is not None and threading.get_ident() == self._owner:
            if share < 1 and 0 < self.limit < math.inf:
                share = min(0.999, 1 - self.remaining / self.limit)
            self._share = max(self._share, share)
            self._report(int(1000 * self._share), 1000)
