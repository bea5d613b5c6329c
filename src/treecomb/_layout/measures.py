"""How tangled a layout is: crossings and entanglement."""

import math
from typing import Any

import numpy as np

from treecomb_kernels import inversions, traversal
from treecomb_kernels.inversions import Strands
from treecomb_kernels.jit import Ints

from .._model.checks import flag, real_number
from .._model.errors import InputError
from .._model.links import Links
from .._model.tree import Tree
from .inputs import linked_pair


def crossings(left: Any, right: Any, *, links: Any = None) -> int:
    """The number of pairs of links that cross when the trees are drawn as they stand.

    Links that share an end do not cross. O(m log m) for m links. ``links`` is as in `untangle`.

    Examples
    --------
    >>> from treecomb import Tree
    >>> crossings(Tree.from_newick("((a,b),(c,d));"), Tree.from_newick("((a,c),(b,d));"))
    1
    """
    pair = linked_pair(left, right, links)
    return inversions.count(as_drawn(pair.left, pair.right, pair.links))


def entanglement(left: Any, right: Any, *, links: Any = None, norm: float = 2, root: bool = True) -> float:
    """How far the links' ends lie apart when the trees are drawn as they stand: 0 if level, 1 if reversed.

    With p and q the ranks of a link on the two sides, this is ``sum(|p - q| ** norm)`` over the same sum for
    a reversal, and the ``norm``-th root of that if ``root``. Links that share an end rank by their other end.
    The default is that of Nguyen's thesis; dendextend's is ``norm=1.5, root=False``. O(m log m) for m links.

    Examples
    --------
    >>> from treecomb import Tree
    >>> round(entanglement(Tree.from_newick("((a,b),(c,d));"), Tree.from_newick("((a,c),(b,d));")), 4)
    0.3162
    """
    norm = checked_norm(norm, root)
    pair = linked_pair(left, right, links)
    return entanglement_of(as_drawn(pair.left, pair.right, pair.links), norm, root)


def checked_norm(norm: object, root: object) -> float:
    """A norm for which the entanglement is defined."""
    value = real_number("norm", norm, 0)
    if value == (0 if flag("root", root) else math.inf):
        raise InputError(f"norm {value:g} needs root={not root}")
    return value


def as_drawn(left: Tree, right: Tree, links: Links) -> Strands:
    """The places of the links' ends."""
    return Strands(left._places[links.left], right._places[links.right], np.ones(len(links.left), np.int64))


def ranks(places: Strands) -> tuple[Ints, Ints]:
    """Each link's rank on the left and on the right."""
    return (
        traversal.inverse(inversions.sorting(places.left, places.right)),
        traversal.inverse(inversions.sorting(places.right, places.left)),
    )


def gaps(places: Strands) -> Ints:
    """How far each link's ranks lie apart."""
    return np.abs(np.subtract(*ranks(places)))


def sum_of_squares(values: Ints) -> int:
    """Exact, also past the range of int64."""
    return sum(np.add.reduceat(values * values, np.arange(0, len(values), 256)).tolist())


def entanglement_of_squares(squares: int, count: int, root: bool) -> float:
    """The entanglement under norm 2 of ``count`` links whose squared gaps add up to ``squares``."""
    share = 3 * squares / (count * (count * count - 1)) if squares else 0.0
    return math.sqrt(share) if root else share


def entanglement_of(places: Strands, norm: float, root: bool) -> float:
    """The entanglement of links between these places."""
    apart, count = gaps(places), len(places.left)
    if norm == 2:
        return entanglement_of_squares(sum_of_squares(apart), count, root)
    widest = int(apart.max())
    if widest == 0 or norm == math.inf:
        return widest / max(count - 1, 1)
    reversal = np.abs(np.arange(1 - count, count, 2))
    # Each sum is taken relative to its greatest term, so that no power overflows.
    ours, worst = (float(((d[d > 0] / d.max()) ** norm).sum()) for d in (apart, reversal))
    scale = widest / (count - 1)
    return scale * (ours / worst) ** (1 / norm) if root else scale**norm * ours / worst
