"""Files that stand for more than one argument."""

from .._model.errors import InputError
from .._model.links import Pair
from .._model.tree import Tree
from .output import PathLike
from .trees import read_content


def read_pair(path: PathLike) -> tuple[Tree, Tree, list[Pair] | None]:
    """The two trees of one file, a host on the left, and their links if the file gives any."""
    name, (trees, links) = read_content(path)
    if len(trees) == 1:
        raise InputError(f"{name} holds one tree, but two are needed; give a second file")
    if len(trees) > 2:
        raise InputError(f"{name} holds {len(trees):,} trees; pick two as in {name}#1 {name}#2")
    return Tree(trees[0]), Tree(trees[1]), links or None
