"""Lay the cells of a square or triangular matrix, with or without names, on a square array."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from treecomb_kernels.jit import Floats

from .._model import names
from .._model.errors import InputError, warn
from .._model.limits import require_memory
from .._model.names import Label
from . import options
from .grids import Grid
from .headers import is_counter, without_titles
from .numerals import is_missing, is_number


class Matrix(NamedTuple):
    """A square array with NaN where nothing is given."""

    values: Floats
    labels: tuple[Label, ...] | None
    #: The place of an entry in its source.
    where: Callable[[int, int], str]
    #: The columns' own names, where they may be in another order than the rows.
    headings: Sequence[str] | None = None
    from_file: bool = False


def find_matrix(grid: Grid) -> tuple[list[str] | None, Grid, int | None]:
    """The names of the columns, the rows of the matrix, and the column that names those."""
    if len(grid.rows[-1]) == grid.width > 1 and len(set(map(len, grid.rows[-2:]))) == 1:
        grid = without_titles(grid)
    first = next((at for at, row in enumerate(grid.rows) if any(map(is_number, row))), None)
    if first is None:
        raise InputError(f"{grid.name} holds no numbers")
    body, above = grid.part(first), grid.part(0, first)
    margin = min(next(at for at, cell in enumerate(row) if cell) for row in body.rows)
    given = options.current().header
    if given or (given is None and _has_numbered_header(body, margin)):
        top = 0 if given else first
        above, body = grid.part(top, top + 1), grid.part(top + 1)
        if not body.rows:
            raise InputError(f"{grid.where(top)}: there are no rows below this header")
    name_column = _name_column(body, margin, above.rows[-1] if above.rows else None)
    if name_column is not None and above.rows and _opens_triangle(above.rows[-1], body, name_column):
        above, body = above.part(0, -1), grid.part(len(grid.rows) - len(body.rows) - 1)
    wide = [at for at, row in enumerate(above.rows) if sum(map(bool, row)) >= max(len(body.rows) - 1, 2)]
    if not wide or given is False or body.width == 1:
        return None, body, name_column
    known = set() if name_column is None else set(body.column(name_column))
    top = max(wide, key=lambda at: (len(known.intersection(above.rows[at])), len(set(above.rows[at])), at))
    for at in wide:
        if at > top:
            warn(f"{above.where(at)}: this row has no numbers and is left out")
    return above.rows[top], body, name_column


def _is_word(cell: str) -> bool:
    return not is_missing(cell) and not is_number(cell)


def _has_numbered_header(body: Grid, margin: int) -> bool:
    """Whether the first row, though it holds numbers, names the columns."""
    top, n = body.rows[0][margin:], len(body.rows) - 1
    if n < 2:
        return False
    row_names = body.column(margin, 1)
    headings = [cell for cell in top if cell]
    if len(set(row_names)) == n and (headings[-n:] == row_names or headings[1 - n :] == row_names[:-1]):
        return len(headings) > n or not top[0] or body.width - margin > len(top)
    if sum(map(_is_word, top)) > 1 or (not top[0] and len(headings) >= n - 1 and is_counter(headings)):
        return True
    return len(top) == n == body.width - margin and all(len(row) == body.width for row in body.rows[-2:])


def _name_column(body: Grid, margin: int, header: list[str] | None) -> int | None:
    for column in (margin, body.width - 1):
        if 2 * sum(map(_is_word, body.column(column))) >= len(body.rows):
            return column
    cells = body.column(margin)
    if not all(cells) or len(set(cells)) < len(cells) or len(cells) < 2 or body.width - margin < 2:
        return None
    under_corner = header is not None and len(header) > margin + 1 and not header[margin]
    return margin if under_corner or body.width - margin == len(cells) + 1 else None


def _opens_triangle(row: list[str], body: Grid, name_column: int) -> bool:
    """Whether a lone name is the first row of a lower triangle that leaves out the diagonal."""
    lone = len(row) > name_column and bool(row[name_column]) and all(map(is_missing, row[name_column + 1 :]))
    counts = [sum(not is_missing(cell) for cell in cells[name_column + 1 :]) for cells in body.rows[:3]]
    stepping = counts == [1, 2, 3][: len(counts)]
    return lone and stepping and not _ends_on_diagonal([cells[-1] for cells in body.rows])


def _ends_on_diagonal(ends: list[str]) -> bool:
    """Zeros do, and so does any constant, which is then refused as a similarity."""
    return len(set(ends)) == 1 and (len(ends) > 2 or not ends[0].strip("0.,eE+-")) and is_number(ends[0])


def place_cells(body: Grid, header: list[str] | None, name_column: int | None) -> Matrix:
    """The matrix of the rows. Short rows are those of a triangle, which may lack its diagonal."""
    margin = min(next(at for at, cell in enumerate(row) if cell) for row in body.rows)
    start = margin + (name_column == margin)
    stop = name_column if name_column is not None and name_column > margin else None
    rows = [row[start:stop] for row in body.rows]
    labels = None if name_column is None else [str(cell) for cell in body.column(name_column)]
    width = max(map(len, rows))
    headings = _headings(header, margin, start, max(width, len(rows)), stop)
    above, shifts = _triangle(rows, labels, headings)
    if labels and headings and len(rows) == len(headings) and labels[:-1] == headings[1:]:
        labels, headings = [headings[0], *labels], None
    elif labels and headings and len(headings) == len(rows) + 1:
        labels, headings = headings, None
    n = len(labels) if labels else max(above + len(rows), max(map(int.__add__, shifts, map(len, rows))))
    if not labels and n > above + len(rows) and not any(shifts):
        n = len(rows)
    if width > n or (not any(shifts) and width < n - 1) or above + len(rows) > n:
        raise InputError(
            f"{body.name}: a distance matrix is square or triangular, but this has {len(rows):,} rows of up "
            f"to {width:,} values; if names are taken for values, see {options.advice('header', True)}"
        )
    require_memory(8 * n * n, f"reading {body.name}", "save it in condensed form as .npy")
    values = np.full((n, n), np.nan)
    for row, (cells, shift) in enumerate(zip(rows, shifts, strict=True)):
        numbers = values[above + row, shift : shift + len(cells)] = body.numbers(cells)
        for column in np.flatnonzero(np.isnan(numbers)).tolist():
            if not is_missing(cells[column]):
                raise body.bad_number(row, start + column)

    def where(row: int, column: int) -> str:
        row = min(max(row - above, 0), len(rows) - 1)
        return body.where(row, max(start + column - shifts[row], 0))

    headings = headings if headings and len(headings) == n else None
    if labels is None:
        labels, headings = None if headings is None or is_counter(headings) else headings, None
    return Matrix(values, None if labels is None else names.as_labels(labels), where, headings, True)


def _headings(
    header: list[str] | None, margin: int, start: int, n: int, stop: int | None
) -> list[str] | None:
    """The names over the values, whether or not the header has a cell for the corner."""
    if header is None:
        return None
    short = start > margin and len(header) - margin == n and bool(header[margin])
    return [str(cell) for cell in header[margin if short else start : stop]]


def _triangle(
    rows: list[list[str]], labels: list[str] | None, headings: list[str] | None
) -> tuple[int, list[int]]:
    """How many empty rows are left out above, and how far each row stands left of its columns."""
    lengths, m = list(map(len, rows)), len(rows)
    if m > 1 and all(rows[1][:1]) and lengths in (list(range(m, 0, -1)), list(range(m - 1, -1, -1))):
        diagonal = lengths[0] == m and (labels is not None or _ends_on_diagonal([row[0] for row in rows]))
        return 0, [row + (not diagonal) for row in range(m)]
    if lengths == list(range(1, m + 1)):
        if labels is None:
            ends = [row[-1] for row in rows]
            return int(not _ends_on_diagonal(ends) and not all(map(is_missing, ends))), [0] * m
        return int(headings is not None and labels[:-1] == headings[1:m] and labels[0] != headings[0]), [
            0
        ] * m
    shifted = labels is not None and headings is not None and m > 1 and labels[:-1] == headings[1:m]
    return int(shifted and labels != headings), [0] * m
