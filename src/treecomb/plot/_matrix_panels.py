"""Lay out a matrix with its trees, strips, names and keys within one axes. Lengths are in points."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.ticker import MaxNLocator

from treecomb_kernels.jit import Floats, Ints

from .._model.errors import InputError
from .._model.tree import Tree
from .._ordering.classes import Classes
from .._ordering.tables import Arrangement
from . import _dendrogram_branches as geometry
from ._canvas import FAINT, INK, axes_for, new_figure
from ._dendrogram import Frame
from ._legend import Key
from ._ticks import TEXT, Names, extent, inches_for, quiet

_STRIP, _GAP, _BAR = 9.0, 2.0, 52.0
#: The most cells that get their numbers written in.
_MOST_NUMBERS = 900
#: About the pixels of a saved figure.
_CELLS_A_POINT = 2.5


class Strips(NamedTuple):
    """The classifications of the rows and of the columns, each with its title."""

    rows: list[tuple[str, Classes]]
    columns: list[tuple[str, Classes]]


def draw(
    arrangement: Arrangement,
    strips: Strips,
    *,
    distances: bool = False,
    cmap: Any = None,
    numbers: bool = False,
    threshold: float | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Draw the arranged table. The cells are the first of the axes' ``child_axes``."""
    table, rows, columns = arrangement
    values = table.values[np.ix_(rows.order, columns.order)]
    shades = _shades(values, cmap, distances, threshold)
    key = Key([*strips.rows, *strips.columns])
    figure, ax = axes_for(_new_axes(arrangement, key, numbers) if ax is None else ax)
    width, height = extent(ax)
    ax.set_axis_off()

    def panel(x: float, y: float, wide: float, high: float) -> Axes:
        inset = ax.inset_axes((x / width, y / height, wide / width, high / height), xticks=[], yticks=[])
        quiet(inset)
        return inset

    tree_depth = min(0.17 * min(width, height), 110)
    left = bool(rows.tree) * tree_depth + len(strips.rows) * (_STRIP + _GAP)
    top = bool(columns.tree) * tree_depth + len(strips.columns) * (_STRIP + _GAP)
    margin = min(max(key.width, _BAR * (threshold is None)), 0.3 * width)
    wide, high = max(width - left - margin, 0.4 * width), max(height - top, 0.4 * height)
    row_names, column_names = _names(arrangement, wide, high)
    row_titles, column_titles = (
        Names(
            [title for title, _ in side], len(side) * (_STRIP + _GAP), room / 4, along_x=side is strips.rows
        )
        for side, room in zip(strips, (high, wide), strict=True)
    )
    bottom = max(column_names.depth, row_titles.depth)
    wide, high = wide - max(row_names.depth, column_titles.depth), high - bottom

    cells = panel(left, bottom, wide, high)
    image = _show(cells, values if threshold is None else np.where(values >= threshold, 1.0, 0.0), **shades)
    cells.yaxis.tick_right()
    row_names.put(cells.yaxis, np.arange(float(len(values))))
    column_names.put(cells.xaxis, np.arange(float(values.shape[1])))
    if numbers:
        _write_numbers(cells, image, values, wide, high)

    if strips.rows:
        across = len(strips.rows) * (_STRIP + _GAP)
        strip = panel(left - across, bottom, across - _GAP, high)
        _show(strip, _stripes(strips.rows, key.colors, rows.order).swapaxes(0, 1))
        row_titles.put(strip.xaxis, np.arange(float(len(strips.rows))))
    if strips.columns:
        strip = panel(left, bottom + high + _GAP, wide, len(strips.columns) * (_STRIP + _GAP) - _GAP)
        _show(strip, _stripes(strips.columns, key.colors[len(strips.rows) :], columns.order))
        strip.yaxis.tick_right()
        column_titles.put(strip.yaxis, np.arange(float(len(strips.columns))))
    if rows.tree:
        _tree(panel(0, bottom, tree_depth - _GAP, high), rows.tree, "left")
    if columns.tree:
        _tree(panel(left, height - tree_depth + _GAP, wide, tree_depth - _GAP), columns.tree, "top")

    bar = (threshold is None) * min(0.35 * high, 90)
    if bar:
        scale = panel(width - margin + TEXT, bottom + high - bar - TEXT / 2, _STRIP, bar)
        figure.colorbar(image, cax=scale, ticks=MaxNLocator(4), format="{x:g}").outline.set_visible(False)
    below_bar = bottom + high - bar - 2 * TEXT
    key.put(
        ax,
        below_bar,
        loc="upper left",
        bbox_to_anchor=((width - margin + TEXT / 2) / width, below_bar / height),
    )
    return figure


def _new_axes(arrangement: Arrangement, key: Key, numbers: bool) -> Axes:
    """Axes that fill a new figure, large enough for the names if they can be read at all."""
    table, rows, columns = arrangement
    high, wide = (
        inches_for(count, min(0.2 + 0.45 * count, 6.0 if numbers else 4.5), 7.0)
        for count in table.values.shape
    )
    row_names, column_names = _names(arrangement, 72 * wide + 200, 72 * high + 200)
    wide += 1.2 * bool(rows.tree) + (row_names.depth + max(key.width, _BAR)) / 72 + 0.3
    high += 1.2 * bool(columns.tree) + column_names.depth / 72 + 0.3
    return new_figure(wide, high, layout="none").add_axes(
        (0.1 / wide, 0.1 / high, 1 - 0.2 / wide, 1 - 0.2 / high)
    )


def _names(arrangement: Arrangement, wide: float, high: float) -> tuple[Names, Names]:
    """The names of the rows and of the columns, which share an area with the cells and with each other."""
    table, rows, columns = arrangement
    down, across = (
        [table.rows[at] for at in rows.order.tolist()],
        [table.columns[at] for at in columns.order.tolist()],
    )
    room_right, room_below = min(0.45 * wide, 220), min(0.45 * high, 220)
    below = Names(across, wide, room_below, along_x=True).depth
    right = Names(down, high - below, room_right)
    return right, Names(across, wide - right.depth, min(room_below, max(below, 3 * TEXT)), along_x=True)


def _shades(values: Floats, cmap: Any, distances: bool, threshold: float | None) -> dict[str, Any]:
    """The colour map and its limits."""
    if threshold is not None:
        return {"cmap": ListedColormap(["white", FAINT]), "vmin": 0, "vmax": 1}
    if cmap is not None:
        if not isinstance(cmap, Colormap) and not (isinstance(cmap, str) and cmap in colormaps):
            raise InputError(f"cmap must be a matplotlib colormap or the name of one, not {cmap!r}")
    elif values.min() < 0 < values.max():
        return {"cmap": "RdBu_r", "vmin": -np.abs(values).max(), "vmax": np.abs(values).max()}
    return {"cmap": cmap or ("Blues_r" if distances else "Blues"), "vmin": values.min(), "vmax": values.max()}


def _show(ax: Axes, cells: Floats, **shades: Any) -> AxesImage:
    """Sharp cells. Where they outnumber the pixels, runs of them are averaged, so that none is dropped."""
    n, m = cells.shape[:2]
    for axis, points in enumerate(extent(ax)[::-1]):
        if cells.shape[axis] > (most := int(_CELLS_A_POINT * points) + 1):
            edges = np.linspace(0, cells.shape[axis], most + 1).round().astype(np.int64)
            runs = np.diff(edges).reshape(-1, *[1] * (cells.ndim - axis - 1))
            cells = np.add.reduceat(cells, edges[:-1], axis) / runs
    frame = (-0.5, m - 0.5, n - 0.5, -0.5)
    return ax.imshow(cells, aspect="auto", origin="upper", extent=frame, interpolation="nearest", **shades)


def _stripes(strips: list[tuple[str, Classes]], colors: list[Floats], order: Ints) -> Floats:
    return np.stack([own[classes.codes[order]] for (_, classes), own in zip(strips, colors, strict=False)])


def _tree(ax: Axes, tree: Tree, orientation: str) -> None:
    frame, level = Frame(ax, orientation), geometry.levels(tree)
    points = np.column_stack(
        [geometry.positions(tree, tree._places.astype(np.float64), "midpoint"), level.values]
    )
    frame.draw(geometry.segments(points, geometry.crown(tree, None), "rectangular"), INK, len(tree))
    frame.scale((-0.5, len(tree) - 0.5), level)
    ax.set_axis_off()


def _write_numbers(ax: Axes, image: AxesImage, values: Floats, wide: float, high: float) -> None:
    """Rule the cells and write their values in, if those can be read."""
    if values.size > _MOST_NUMBERS:
        return
    n, m = values.shape
    texts = [f"{value:.0f}" if 1e3 <= abs(value) < 1e6 else f"{value:.3g}" for value in values.flat]
    size = min(TEXT, 0.75 * high / n, 1.35 * wide / m / max(map(len, texts)))
    if size < 5:
        return
    ax.hlines(np.arange(n + 1) - 0.5, -0.5, m - 0.5, colors=FAINT, linewidths=0.5, clip_on=False)
    ax.vlines(np.arange(m + 1) - 0.5, -0.5, n - 0.5, colors=FAINT, linewidths=0.5, clip_on=False)
    dark = image.to_rgba(np.asarray(image.get_array()))[..., :3].mean(axis=2) < 0.55
    for (row, column), text in zip(np.ndindex(n, m), texts, strict=True):
        ax.text(
            column,
            row,
            text,
            size=size,
            ha="center",
            va="center",
            color="white" if dark[row, column] else INK,
        )
