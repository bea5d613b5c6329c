"""Interactive pages. Names load on first use, so one kind of page does not pay for another."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .explorer import explore

__all__ = ["explore"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "explore":
            from .explorer import explore

            return explore
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
