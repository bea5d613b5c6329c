"""Where the nodes of one tree stand."""

import math
from typing import NamedTuple

import numpy as np

from treecomb_kernels import sketch, traversal
from treecomb_kernels.jit import Floats

from .._model import heights
from .._model.tree import Tree

#: A cladogram with more levels than this crowds them at the root, so that those near the tips stay apart.
_LEVELS = 24


class Scale(NamedTuple):
    """What the distance along a tree measures, and its values at depths 0 and 1."""

    label: str
    at_root: float
    at_tips: float

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """The depth and the text of round values: no more than ``most``, and at least one."""
        low, high = sorted((self.at_root, self.at_tips))
        unit = 10.0 ** np.floor(np.log10((high - low) / most))
        for step in unit * np.array([1, 2, 5, 10, 20]):
            values = step * np.arange(np.ceil(low / step - 1e-9), np.floor(high / step + 1e-9) + 1) + 0.0
            if len(values) <= most:
                break
        depths = (values - self.at_root) / (self.at_tips - self.at_root)
        texts = (f"{value:,g}".replace("e-0", "e-").replace("e+0", "e").replace("-", "−") for value in values)
        return list(zip(depths.tolist(), texts, strict=True))


class Outline(NamedTuple):
    """By node: ``depth`` from 0 on the root's side to 1 at the farthest tip, and ``center`` in leaf places."""

    depth: Floats
    center: Floats
    #: None for a cladogram.
    scale: Scale | None


def outline(tree: Tree, cladogram: bool) -> Outline:
    """The tree to scale if it has every length, not all of them zero; else a cladogram with level tips."""
    parts, shape = tree._parts, tree._shape
    center = sketch.centers(shape, tree._places)
    if not cladogram and heights.has_heights(parts):
        if parts.heights is not None:
            label, values, sign = "height", parts.heights, -1
        else:
            label, values, sign = "branch length", traversal.depths(shape, heights.branch_lengths(parts)), 1
            if heights.is_ultrametric(parts):
                label, values, sign = "height", values[: shape.leaves].max() - values, -1
        at_root, at_tips = (float(values.min()), float(values.max()))[::sign]
        if 1e-300 < abs(at_tips - at_root) < np.inf:
            return Outline((values - at_root) / (at_tips - at_root), center, Scale(label, at_root, at_tips))
    levels = traversal.longest_paths(shape, np.ones(shape.nodes))
    most = max(float(levels[-1]), 1)
    power = math.log(_LEVELS) / math.log(max(most, _LEVELS))
    return Outline(1 - (levels / most) ** power, center, None)
