"""Leaf labels: what they may be, when two are the same, and how to show them in a message."""

import unicodedata
from collections.abc import Iterable, Sequence
from numbers import Integral

from .errors import InputError

Label = str | int


def as_labels(values: Iterable[object], what: str = "labels") -> tuple[Label, ...]:
    """Plain strings and integers stay as they are; anything else becomes its text."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a sequence of names, not {values!r}")
    return tuple(value if type(value) is str else _as_label(value) for value in values)


def _as_label(value: object) -> Label:
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return int(value) if isinstance(value, Integral) else str(value)


def key(label: object) -> str:
    """Labels match when their keys are equal: as text, after Unicode normalisation."""
    text = str(label)
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def keys(labels: Iterable[object]) -> list[str]:
    """The key of each label."""
    texts = list(map(str, labels))
    return texts if "".join(texts).isascii() else list(map(key, texts))


def counted(count: int, one: str, many: str = "") -> str:
    """As in "1 leaf" and "1,200 leaves"."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def listing(labels: Sequence[object], most: int = 5) -> str:
    """The first few labels, quoted, and the number left out."""
    shown = ", ".join(repr(label) for label in labels[:most])
    return shown if len(labels) <= most else f"{shown} and {len(labels) - most:,} more"


def near_misses(these: Iterable[Label], those: Iterable[Label]) -> list[tuple[Label, Label]]:
    """Pairs of different labels that agree but for case, accents, spaces and punctuation."""
    loose = {_loose(label): label for label in those}
    loose.pop("", None)
    pairs = ((label, loose.get(_loose(label))) for label in these) if loose else ()
    return [(label, other) for label, other in pairs if other is not None and key(label) != key(other)]


def _loose(label: Label) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", str(label)).casefold()))


def show_misses(misses: Sequence[tuple[Label, Label]], most: int = 3) -> str:
    """The end of a message that shows near misses; empty if there are none."""
    if not misses:
        return ""
    more = f" and {len(misses) - most:,} more" if len(misses) > most else ""
    return "; near misses: " + ", ".join(f"{a!r} ~ {b!r}" for a, b in misses[:most]) + more


def index(labels: Sequence[Label], owner: str) -> dict[str, int]:
    """Each label's position, by key. Refuses a name that stands twice."""
    texts = keys(labels)
    positions = dict(zip(texts, range(len(texts)), strict=True))
    if len(positions) < len(texts):
        twice = dict.fromkeys(labels[at] for at, text in enumerate(texts) if positions[text] != at)
        raise InputError(f"names must be unique here, but {owner} repeats {listing(list(twice))}")
    return positions


def align(these: Sequence[Label], those: Sequence[Label], this: str, that: str) -> list[int]:
    """For each of ``these``, its position among ``those``. Both must hold the same names, once each."""
    mine, theirs = index(these, this), index(those, that)
    if mine.keys() != theirs.keys():
        only_mine = [these[at] for text, at in mine.items() if text not in theirs]
        only_theirs = [those[at] for text, at in theirs.items() if text not in mine]
        parts = [
            f"only {owner} has {listing(only)}"
            for owner, only in ((this, only_mine), (that, only_theirs))
            if only
        ]
        raise InputError(
            f"{this} and {that} must have the same names, but {'; '.join(parts)}"
            + show_misses(near_misses(only_mine, only_theirs))
        )
    return [theirs[text] for text in mine]
