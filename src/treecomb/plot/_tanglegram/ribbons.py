"""Draw the links of one gap: as lines while they can be told apart, and as ribbons beyond."""

from typing import NamedTuple

import numpy as np
from matplotlib.colors import to_rgba_array
from matplotlib.path import Path

from treecomb_kernels.jit import Bools, Floats, Ints

from ..._scene.coloring import PLAIN
from ..._scene.scene import Scene
from .._canvas import FAINT, INK, MUTED
from .branches import line_width
from .columns import Column
from .pen import Pen

#: No gap has more lines or ribbons than this, which bounds the time to draw it and the size of its file.
_MOST = 2_000
#: Links closer than this run together, and a ribbon thinner than the second is a fainter line of that width.
_APART, _HAIR = 1.5, 0.4

_CURVE = (Path.CURVE4,) * 3


class Ribbons(NamedTuple):
    """Bundles of links. ``low`` and ``high`` have a column for each end, with the outermost links' positions."""

    low: Floats
    high: Floats
    links: Ints
    color: Ints
    strays: Bools


def is_bundled(scene: Scene, at: int, columns: list[Column]) -> bool:
    """Whether a gap's links are drawn as ribbons."""
    return len(scene.gaps[at].left) > _MOST or min(columns[at].pitch, columns[at + 1].pitch) < _APART


def draw_links(pen: Pen, scene: Scene, at: int, columns: list[Column], curved: bool) -> None:
    """The links right of tree ``at``. Those that cross the others stand out, since they show the disagreement."""
    gap, color = scene.gaps[at], scene.coloring.links[at]
    left, right = columns[at : at + 2]
    places = np.column_stack(
        [scene.panels[at].tree._places[gap.left], scene.panels[at + 1].tree._places[gap.right]]
    )
    y = np.column_stack([left.y(places[:, 0]), right.y(places[:, 1])])
    pitches = np.array([left.pitch, right.pitch])
    spacing = left.pitch * len(scene.panels[at].tree) / len(y)
    course = _Course(left.outlet, right.inlet, curved)
    strays = ~gap.in_order & gap.comparable
    if is_bundled(scene, at, columns):
        ribbons = bundle(y, gap.rank, color, strays, pitches.max() + _APART)
        _draw_ribbons(pen, course, ribbons, scene.coloring.palette, min(spacing, pitches.min()))
        return
    inks = to_rgba_array([*scene.coloring.palette, MUTED])[color]
    inks[color == PLAIN] = (
        to_rgba_array([FAINT, INK])[strays[color == PLAIN].astype(int)]
        if gap.comparable
        else inks[color == PLAIN]
    )
    if not gap.comparable:
        inks[:, 3] = np.interp(spacing, [1, 8], [0.45, 0.9])
    order = np.argsort(strays, kind="stable")
    width = line_width(min(pitches.min(), 2 * spacing))
    course.lines(pen, y[order], edgecolors=inks[order], linewidths=width, capstyle="round")
    if scene.coloring.kind == "subtrees":
        _draw_bands(pen, course, y, gap.subtree, color, scene.coloring.palette, 0.36 * pitches)
    if right.facing > 0:
        tips = right.x(scene.panels[at + 1].outline.depth[gap.right])
        _, first = np.unique(gap.right, return_index=True)
        style = {"linestyle": (0, (1, 2.2)), "capstyle": "butt", "zorder": 0.9}
        pen.segments(
            "guides", right.inlet, y[first, 1], tips[first], y[first, 1], FAINT, 0.5 * width, **style
        )


def bundle(y: Floats, rank: Ints, color: Ints, strays: Bools, reach: float) -> Ribbons:
    """Put each link in one ribbon, of one colour.

    Links that are neighbours at both ends, and within ``reach`` of each other, form a run. Runs less tall than
    a cell pool with those whose ends are in the same cells, and the cells grow until few ribbons are left.
    """
    kind = 2 * (color - PLAIN) + strays
    apart = (np.diff(rank) != 1) | (np.diff(kind) != 0) | (np.abs(np.diff(y, axis=0)).max(axis=1) > reach)
    first = np.flatnonzero(np.append(True, apart))
    runs = _pooled(Ribbons(y, y, np.ones(len(y), np.int64), color, strays), first)
    cell = _APART
    while True:
        cells = ((runs.low + runs.high) / (2 * cell)).astype(np.int64)
        span = cells.max() + 1
        key = (kind[first] * span + cells[:, 0]) * span + cells[:, 1]
        key = np.where((runs.high - runs.low).max(axis=1) >= cell, -1 - np.arange(len(key)), key)
        order = np.argsort(key)
        starts = np.flatnonzero(np.append(True, np.diff(key[order]) != 0))
        if len(starts) <= _MOST or span == 1:
            return _pooled(Ribbons._make(field[order] for field in runs), starts)
        cell *= max(1.15, (len(starts) / _MOST) ** 0.4)


def _pooled(parts: Ribbons, starts: Ints) -> Ribbons:
    return Ribbons(
        np.minimum.reduceat(parts.low, starts),
        np.maximum.reduceat(parts.high, starts),
        np.add.reduceat(parts.links, starts),
        parts.color[starts],
        parts.strays[starts],
    )


class _Course(NamedTuple):
    """The way from one side of a gap to the other."""

    start: float
    end: float
    curved: bool

    def points(self, y: Floats) -> Floats:
        middle = (self.start + self.end) / 2
        x, y = (
            ([self.start, middle, middle, self.end], y[:, [0, 0, 1, 1]])
            if self.curved
            else ([self.start, self.end], y)
        )
        return np.stack(np.broadcast_arrays(np.array(x), y), axis=-1)

    @property
    def steps(self) -> tuple[np.uint8, ...]:
        return _CURVE if self.curved else (Path.LINETO,)

    def lines(self, pen: Pen, y: Floats, **style: object) -> None:
        pen.shapes(
            "links", self.points(y), (Path.MOVETO, *self.steps), facecolors="none", zorder=1.2, **style
        )

    def areas(self, pen: Pen, label: str, low: Floats, high: Floats, inks: Floats) -> None:
        points = np.concatenate([self.points(low), self.points(high)[:, ::-1]], axis=1)
        codes = (Path.MOVETO, *self.steps, Path.LINETO, *self.steps)
        pen.shapes(label, points, codes, facecolors=inks, linewidths=0, zorder=1)


def _draw_ribbons(pen: Pen, course: _Course, ribbons: Ribbons, palette: tuple[str, ...], each: float) -> None:
    """The more of its width a ribbon's links fill, the stronger its colour."""
    ribbons = Ribbons._make(field[np.lexsort((-ribbons.links, ribbons.strays))] for field in ribbons)
    low, high = ribbons.low - each / 2, ribbons.high + each / 2
    ink, width = ribbons.links * each, (high - low).mean(axis=1)
    thin = (ink < 1) & (width < 8)
    inks = to_rgba_array([*palette, MUTED])[ribbons.color]
    inks[ribbons.strays & (ribbons.color == PLAIN)] = to_rgba_array(INK)
    fill = np.minimum(ink / np.where(thin, _HAIR, width), 1)
    inks[:, 3] = np.maximum(np.where(ribbons.strays, 0.8, 0.36) * fill**0.7, 0.06)
    course.areas(pen, "ribbons", low[~thin], high[~thin], inks[~thin])
    course.lines(pen, (low + high)[thin] / 2, edgecolors=inks[thin], linewidths=np.maximum(ink[thin], _HAIR))


def _draw_bands(
    pen: Pen, course: _Course, y: Floats, subtree: Ints, color: Ints, palette: tuple[str, ...], rim: Floats
) -> None:
    """A wash of its colour behind the links of each common subtree."""
    first = np.flatnonzero(np.append(True, (np.diff(subtree) != 0) | (np.diff(color) != 0)))
    shown = color[first] != PLAIN
    low, high = np.minimum.reduceat(y, first) - rim, np.maximum.reduceat(y, first) + rim
    course.areas(
        pen, "bands", low[shown], high[shown], to_rgba_array(list(palette), 0.13)[color[first[shown]]]
    )
