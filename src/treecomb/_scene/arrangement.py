"""A pair of trees or a row of them, seen alike, and what to say about its crossings."""

from typing import NamedTuple

from .._layout.results import Tanglegram, TanglegramRow
from .._model.links import Links
from .._model.names import counted
from .._model.tree import Tree

Result = Tanglegram | TanglegramRow


class Arrangement(NamedTuple):
    """Trees from left to right, the links between neighbours, and one line on how tangled they are."""

    trees: tuple[Tree, ...]
    links: tuple[Links, ...]
    caption: str
    #: How the entanglement is measured.
    norm: float
    root: bool


def pairs_of(result: Result) -> tuple[Tanglegram, ...]:
    """The tanglegram of each two neighbours."""
    return (result,) if isinstance(result, Tanglegram) else result.pairs


def arrangement_of(result: Result) -> Arrangement:
    """The result as it is drawn."""
    pairs = pairs_of(result)
    trees, links = (pairs[0].left, *(pair.right for pair in pairs)), tuple(pair._links for pair in pairs)
    return Arrangement(trees, links, caption(result), pairs[0]._verdict.norm, pairs[0]._verdict.root)


def caption(result: Result) -> str:
    """The crossings and the entanglement, with the verdict after whichever was the objective."""
    crossings = counted(result.crossings, "crossing")
    remark = f" ({text})" if (text := verdict(result)) else ""
    if isinstance(result, TanglegramRow):
        return f"{crossings} in all{remark}"
    entanglement = f"entanglement {result.entanglement:.3g}"
    if result.objective == "entanglement":
        return f"{crossings} · {entanglement}{remark}"
    return f"{crossings}{remark} · {entanglement}"


def verdict(result: Result) -> str:
    """The word "optimal", or how far from that the result can be. Empty for trees as they were given."""
    first = pairs_of(result)[0]
    value, bound = getattr(result, first.objective), result.lower_bound
    proviso = f" with the {first.fixed} tree fixed" if first.fixed and value else ""
    if isinstance(result, TanglegramRow) and result.fixed and value:
        numbers = ", ".join(str(tree + 1) for tree in result.fixed)
        proviso = f" with {'tree' if len(result.fixed) == 1 else 'trees'} {numbers} fixed"
    if result.optimal:
        return f"optimal{proviso}"
    if first.method is None:
        return ""
    if bound <= 0:
        return "not proved optimal"
    shown = f"{int(bound):,}" if first.objective == "crossings" else f"{bound:.3g}"
    gap = 100 * (1 - bound / value)
    percent = "under 0.01" if gap < 0.01 else f"{gap:.2g}" if gap < 10 else f"{gap:.0f}"
    return f"lower bound {shown}{proviso}, gap {percent}%"
