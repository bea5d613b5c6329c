"""Timing, memory and the rows that a comparison yields."""

import importlib
import pickle
import shutil
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import NamedTuple


class Row(NamedTuple):
    """One figure. With a peer, the ratio is ``theirs / ours``: above 1, treecomb needs less."""

    job: str
    ours: float
    peer: str = ""
    theirs: float | None = None
    unit: str = "s"


class Absent(NamedTuple):
    """A comparison that cannot run here, and what it lacks."""

    job: str
    lacking: str


def seconds(call: Callable[[], object], budget: float = 1.5) -> float:
    """The least wall time of the calls that fit in the budget. Warm up long calls: they run once."""
    best, spent = float("inf"), 0.0
    for attempt in range(1000):
        start = time.perf_counter()
        call()
        took = time.perf_counter() - start
        best, spent = min(best, took), spent + took
        if spent > budget and (attempt or took > 3 * budget):
            break
    return best


def side_by_side(*calls: Callable[[], object], rounds: int = 5) -> list[float]:
    """The least wall time of each call, taking turns so that all meet the same noise."""
    times = [[seconds(call, budget=0) for call in calls] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def module(name: str) -> ModuleType | None:
    """A peer, if it is installed."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return importlib.import_module(name)
    except ImportError:
        return None


def run_r(script: str, *packages: str) -> str | None:
    """What an R script prints, or None without R or one of the packages."""
    if not shutil.which("Rscript"):
        return None
    head = "".join(f"if (!suppressMessages(require({name}))) quit(status = 77)\n" for name in packages)
    done = subprocess.run(["Rscript", "-"], input=head + script, capture_output=True, text=True)
    if done.returncode == 77:
        return None
    done.check_returncode()
    return done.stdout


_PROBE = """
import pickle, re, sys
def status(field):
    return 1024 * int(re.search(field + r":\\s+(\\d+)", open("/proc/self/status").read())[1])
setup, statement = pickle.load(sys.stdin.buffer)
exec(setup)
open("/proc/self/clear_refs", "w").write("5")
before = status("VmRSS")
exec(statement)
print(before, status("VmHWM"))
"""


def megabytes(setup: str, statement: str) -> tuple[float, float]:
    """In a new process on Linux: what ``statement`` adds to resident memory after ``setup``, and the peak."""
    root = Path(__file__).resolve().parents[2]
    done = subprocess.run(
        [sys.executable, "-c", _PROBE],
        input=pickle.dumps((setup, statement)),
        stdout=subprocess.PIPE,
        cwd=root,
        check=True,
    )
    before, peak = map(int, done.stdout.split()[-2:])
    return (peak - before) / 1e6, peak / 1e6
