"""Names along an axis: as large as fits, never overlapping, and left out where they could not be read."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis

from treecomb_kernels.jit import Floats

from ._canvas import INK, MUTED, literal
from ._tanglegram.lettering import LINE, Lettering, one_line_names

#: Font sizes, in points.
TEXT, _SMALLEST = 9.0, 3.5
_PAD = 4.0
#: A coarse screen rounds each letter to whole pixels, which can lengthen a name by so much.
_HINTED = 1.05
#: The longest that a new figure's axis grows for the sake of names, in inches.
_LONGEST = 24.0
#: The most that a new figure gives to the length of a name, in points: 60 of the widest letters.
NAME_ROOM = 600.0


def inches_for(count: int, least: float, crowded: float = 9.0) -> float:
    """The length of an axis for ``count`` names; ``crowded`` if they cannot be read at any length."""
    if count * LINE * _SMALLEST * 1.35 > 72 * _LONGEST:
        return crowded
    return float(np.clip(count * LINE * max(TEXT - count / 40, 1.35 * _SMALLEST) / 72, least, _LONGEST))


def extent(ax: Axes) -> tuple[float, float]:
    """The width and height of the axes in points."""
    return 72 * ax.bbox.width / ax.figure.dpi, 72 * ax.bbox.height / ax.figure.dpi


class Names:
    """Names that share ``length`` points along an axis, and may reach ``room`` points away from it."""

    def __init__(self, names: Sequence[object], length: float, room: float, *, along_x: bool = False) -> None:
        pitch = length / max(len(names), 1)
        self.size = min(TEXT, pitch / LINE)
        self.legible = self.size >= _SMALLEST
        texts = one_line_names(names) if self.legible else []
        lettering, size = Lettering(texts), _HINTED * self.size
        upright = along_x and all(lettering.width(text, size) + size / 3 <= pitch for text in texts)
        self._turned = along_x and not upright
        self.texts = texts if upright else [lettering.shorten(text, size, room - _PAD) for text in texts]
        self.font: dict[str, Any] = {"fontsize": self.size, "fontfamily": lettering.families, "color": INK}
        widest = max((lettering.width(text, size) for text in self.texts), default=0)
        #: How far a name reaches along the axis, and how far from it.
        self.pitch = widest + size / 3 if upright else LINE * self.size
        self.depth = _PAD + (LINE * self.size if upright and texts else widest)

    def put(self, axis: Axis, positions: Floats | None = None) -> None:
        """Make them the axis's tick labels, by default at 0, 1, 2 and so on."""
        texts = list(map(literal, self.texts))
        ticks = np.arange(len(texts)) if positions is None else positions[: len(texts)]
        axis.set_ticks(ticks, texts, rotation=90 * self._turned, **self.font)
        axis.set_tick_params(length=0, pad=_PAD - 1)


def quiet(ax: Axes, *spines: str) -> None:
    """Keep only these sides of the frame, and let ticks and frame recede."""
    for side, spine in ax.spines.items():
        spine.set(visible=side in spines, color=MUTED, linewidth=0.8)
    ax.tick_params(color=MUTED, labelcolor=INK, labelsize=TEXT)
    ax.grid(False)
