"""Limits that turn a crash or an endless wait into a quick refusal.

Each is set well above real use, and an environment variable moves it.
"""

import os
from contextlib import suppress
from pathlib import Path

from .errors import InputError, LimitError


def setting(variable: str, default: int) -> int:
    """The limit in force."""
    text = os.environ.get(variable, "").strip()
    try:
        return int(float(text)) if text else default
    except (ValueError, OverflowError):
        raise InputError(f"{variable} must be a number, not {text!r}") from None


def require_leaves(count: int) -> None:
    """Refuse a tree with too many leaves."""
    limit = setting("TREECOMB_MAX_LEAVES", 50_000_000)
    if count > limit:
        raise LimitError(
            f"the tree has {count:,} leaves, over the limit of {limit:,}; set TREECOMB_MAX_LEAVES to raise it"
        )


def require_memory(size: float, what: str, way_round: str) -> None:
    """Refuse dense work that needs ``size`` bytes, if that is over half of the machine's memory."""
    limit = setting("TREECOMB_MAX_DENSE_BYTES", 0) or _memory() // 2
    if size > limit:
        raise LimitError(
            f"{what} needs {_amount(size)} of memory, over the limit of {_amount(limit)}; "
            f"{way_round}, or set TREECOMB_MAX_DENSE_BYTES to raise the limit"
        )


def _amount(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e8 else f"{size:,.0f} bytes"


def _memory() -> int:
    """Physical memory, or the container's share of it."""
    total = 16 * 2**30
    with suppress(AttributeError, ValueError, OSError):
        total = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    with suppress(ValueError, OSError):
        total = min(total, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return total
