"""Find a table's header and body among titles, notes, units and totals."""

import re
from statistics import median_high
from typing import NamedTuple

import numpy as np

from .._model.errors import InputError, warn
from . import options
from .grids import Grid
from .numerals import is_missing, is_number

_MOST_TITLE_ROWS = 40
#: Headings of columns that identify rows.
ID_HEADING = re.compile(r"(?i:(?:.*[\W_])?id)|.*[a-z](?:Id|ID)|Unnamed: 0|")
NAME_HEADING = re.compile(
    r"#|index|no\.|nr\.?|row|(?:row[\W_]?)?names?|labels?|samples?|tax(?:on|a)|tips?|leaf|genes?|species",
    re.IGNORECASE,
)


class Headed(NamedTuple):
    """A table's body, and a heading for each of its columns, or None if it has no header."""

    header: list[str] | None
    body: Grid


def without_titles(grid: Grid) -> Grid:
    """Drop the narrow rows above a table: a title, or notes that end in a colon or stand apart."""
    usual = median_high(map(len, grid.rows[-200:]))
    full = max(sum(map(bool, row)) for row in grid.rows[-200:])
    start = 0
    for at, row in enumerate(grid.rows[: min(_MOST_TITLE_ROWS, len(grid.rows) - 1)]):
        filled = [cell for cell in row if cell]
        narrow = len(row) < max(usual, len(grid.rows[-1]))
        if is_number(filled[0]) or not (narrow or filled[0].endswith(":")):
            break
        lone = len(filled) == 1 and (full > 2 or not _is_short_header(grid, at))
        apart = grid.follows_gap(at + 1) and not any(map(is_number, grid.rows[at + 1][1:2]))
        if (at == start and (lone or filled[0].endswith(":"))) or apart:
            start = at + 1
    return grid.part(start) if start else grid


def _is_short_header(grid: Grid, row: int) -> bool:
    """Whether a lone word heads the one numeric column after R's row names."""
    below = grid.rows[row + 1]
    return len(below) == 2 and is_number(below[1]) and not is_number(below[0])


def numeric_columns(grid: Grid) -> list[int]:
    """The columns in which, towards the end of the table, at least half of the values are numbers."""
    tail = grid.rows[max(len(grid.rows) // 2, len(grid.rows) - 9) :]
    found = []
    for column in range(grid.width):
        cells = [row[column] for row in tail if column < len(row) and not is_missing(row[column])]
        if cells and 2 * sum(map(is_number, cells)) >= len(cells):
            found.append(column)
    return found


def split_numeric(grid: Grid) -> Headed:
    """The header and body of a table that has numeric columns."""
    grid = without_titles(grid)
    given = options.current().header
    if given is not None:
        return split_at(grid, 0 if given else None)
    numeric = numeric_columns(grid)
    if not numeric:
        return split_at(grid, 0)
    first = next(at for at in range(len(grid.rows)) if _holds_values(grid, at, numeric))
    if first == 0:
        return split_at(grid, 0 if _numbers_are_headings(grid, numeric) else None)
    if _is_note(grid, first - 1) and _numbers_are_headings(grid.part(first), numeric):
        return split_at(grid, first)
    block = max(at for at in range(first) if at == 0 or grid.follows_gap(at))
    top = max(range(block, first), key=lambda at: len(set(grid.rows[at]) - {""}))
    for at in range(first):
        if at > top or (at != top and (at >= block or len(grid.rows[at]) >= len(grid.rows[top]))):
            warn(
                f"{grid.where(at)}: this row has no numbers and is left out; "
                f"the column names are those of line {grid.lines[top]}"
            )
    header, body = split_at(grid, top)
    return Headed(header, body.part(first - top - 1))


def _is_note(grid: Grid, row: int) -> bool:
    return len(grid.rows[row]) < len(grid.rows[-1]) - 1


def _holds_values(grid: Grid, row: int, numeric: list[int]) -> bool:
    """A number, or below the top a row of missing values, in the numeric columns."""
    cells = [grid.cell(row, column) for column in numeric]
    if row + 1 < len(grid.rows) and len(grid.rows[row]) <= 2 < len(grid.rows[-1]) - 1:
        narrow_above = all(len(above) <= 2 for above in grid.rows[:row])
        if narrow_above and row < _MOST_TITLE_ROWS and not is_number(grid.rows[row][0]):
            return False  # a note such as "Samples, 40"
    return any(map(is_number, cells)) or (row > 0 and all(map(is_missing, cells)))


def _numbers_are_headings(grid: Grid, numeric: list[int]) -> bool:
    """Whether a first row that holds numbers is a header all the same, as one of years or sample numbers is."""
    if len(grid.rows) < 2:
        return False
    top, below = grid.rows[0], grid.part(1, 30)
    cells = [grid.cell(0, column) for column in numeric]
    words = [cell for cell in cells if not is_number(cell) and not is_missing(cell)]
    corner = min(next(at for at, cell in enumerate(row) if cell) for row in below.rows)
    heading = grid.cell(0, corner)
    short = len(top) == grid.width - 1 and all(len(row) == grid.width for row in below.rows)
    if ID_HEADING.fullmatch(heading) or NAME_HEADING.fullmatch(heading):
        if (
            heading
            or corner not in numeric
            or _counts(below.column(corner))
            or top[-1] == grid.rows[-1][corner]
        ):
            return True
    elif words == [heading] or 2 * len(words) >= len(cells) or (short and corner not in numeric):
        return True
    values = np.array([float(cell) for cell in cells if cell.isascii() and cell.isdecimal()])
    rising = len(values) == len(cells) and bool((np.diff(values) > 0).all())
    fractions = any(
        not row[column].isdecimal() for row in below.rows for column in numeric if column < len(row)
    )
    if words or (rising and len(cells) >= 3 and (fractions or _counts(cells))):
        taken = bool(words) or (fractions and (corner not in numeric or _counts(cells)))
        warn(
            f"{grid.where(0)}: this row may be a header or data, and is read as {'a header' if taken else 'data'}; "
            f"settle it with {options.advice('header', not taken)}"
        )
        return taken
    return False


def _counts(cells: list[str]) -> bool:
    """Whether the cells are whole numbers that go up in ones."""
    if not all(cell.isascii() and cell.isdecimal() and len(cell) < 18 for cell in cells):
        return False
    return all(int(cell) == int(cells[0]) + at for at, cell in enumerate(cells))


def is_counter(cells: list[str]) -> bool:
    """Whether the cells number their rows, from 0 or 1."""
    return cells[:1] in (["0"], ["1"]) and _counts(cells)


def split_at(grid: Grid, row: int | None) -> Headed:
    """Take a row as the header. R leaves out the heading of the row names, so a short header moves right."""
    if row is None:
        return Headed(None, grid)
    header, body = grid.rows[row], grid.part(row + 1)
    if not body.rows:
        raise InputError(f"{grid.where(row)}: there are no rows below this header")
    span = grid.spans[grid.lines[row]]
    if not grid.separator:
        header = header + [""] * (body.width - len(header))
    elif 2 * sum(grid.spans[line] == span + 1 for line in body.lines) > len(body.rows):
        header = ["", *header] if header[0] and body.width > len(header) else header
    else:
        header = header + [""] * (min(span, body.width) - len(header))
    if body.width > len(header):
        at = next(at for at, cells in enumerate(body.rows) if len(cells) > len(header))
        raise InputError(
            f"{body.where(at, len(header))}: this row has {len(body.rows[at])} cells, but the header has "
            f"{len(header)}; a cell that holds the separator needs quotes, or else name the separator with "
            + options.advice("separator", "tab")
        )
    return Headed(header, body)
