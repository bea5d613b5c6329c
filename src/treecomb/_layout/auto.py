"""The default method."""

from .clock import Clock
from .problem import Best


def search(best: Best, clock: Clock, seed: int, threads: int) -> None:
    best.alternate(clock)
