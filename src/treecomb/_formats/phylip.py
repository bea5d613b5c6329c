"""PHYLIP distance files: the number of taxa, then each one's name and distances."""

import re

from .._model.errors import InputError
from .grids import Grid
from .numerals import is_number

_COUNT = re.compile(r"\s*(\d{1,9})[ \t]*(?:[\r\n])")
_NAME_WIDTH = 10


def read_phylip(name: str, text: str) -> Grid | None:
    """The named rows of a PHYLIP matrix, or None if the text is not one.

    Rows may be wrapped. Names end at a blank, or else fill the first ten columns.
    """
    opening = _COUNT.match(text)
    if not opening or not int(opening[1]):
        return None
    n = int(opening[1])
    lines = [(at, line) for at, line in enumerate(re.split(r"\r\n?|\n", text), 1) if line.strip()][1:]
    named = [not all(map(is_number, line.split()[:2])) for _, line in lines]
    if not lines or re.search(r"[;]|,(?!\d)|\t\t\t", lines[-1][1]):
        return None
    if not any(named) and not (len(lines) == n and {len(lines[k][1].split()) for k in (0, -1)} & {n, n + 1}):
        return None
    records: list[tuple[int, str]] = []
    for (at, line), has_name in zip(lines, named, strict=True):
        if records and len(lines) > n and not has_name and (line[0].isspace() or "." in line.split()[0]):
            records[-1] = (records[-1][0], f"{records[-1][1]} {line}")
        else:
            records.append((at, line))
    if len(records) != n:
        raise InputError(f"{name}: the first line promises {n:,} PHYLIP rows, but there are {len(records):,}")
    layouts = (
        lambda _: n,
        lambda row: row + 1,
        lambda row: row,
        lambda row: n - row,
        lambda row: n - row - 1,
    )
    furthest = 0
    for number, count in enumerate(layouts):
        rows = []
        for row, (_, record) in enumerate(records):
            cells = _cells(record, count(row))
            diagonal = {0: row + 1, 1: -1, 3: 1}.get(number)
            if cells is None or (diagonal and number and cells[diagonal].strip("0.,-")):
                break
            rows.append(cells)
        else:
            return Grid(name, rows, [at for at, _ in records], " ", {})
        furthest = max(furthest, len(rows))
    raise InputError(
        f"{name}, line {records[furthest][0]}: this is not a name followed by the distances "
        f"of a square or triangular PHYLIP matrix of {n:,} taxa"
    )


def _cells(record: str, count: int) -> list[str] | None:
    """A name and ``count`` numbers."""
    words = record.split()
    name, values = " ".join(words[: max(len(words) - count, 0)]), words[max(len(words) - count, 0) :]
    extra = words[1 : len(words) - count]
    if (
        name
        and not any("." in word and is_number(word) for word in extra)
        and all(map(is_number, values[:1]))
    ):
        if not (extra and is_number(extra[-1]) and len(record[:_NAME_WIDTH].strip()) < len(name)):
            return [name, *values]
    name, values = record[:_NAME_WIDTH].strip(), record[_NAME_WIDTH:].split()
    glued = record[_NAME_WIDTH - 1 : _NAME_WIDTH + 1].split() == [record[_NAME_WIDTH - 1 : _NAME_WIDTH + 1]]
    if glued and len(values) == count and all(map(is_number, values[:1])) and not is_number(name.split()[-1]):
        return [name, *values]
    return None
