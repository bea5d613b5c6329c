"""Trees from and to files."""

import os
from pathlib import Path
from typing import Any

from .._model.newick import Parser
from .._model.tree import Tree
from .output import PathLike, write_text


def as_tree(tree: Any) -> Tree:
    if isinstance(tree, Tree):
        return tree
    if isinstance(tree, str) and tree.rstrip().endswith((";", ")")):
        return Tree.from_newick(tree)
    return read(tree) if isinstance(tree, str | os.PathLike) else Tree.from_linkage(tree)


def read(path: PathLike) -> Tree:
    return Tree.from_newick(Path(path).read_text())


def read_all(path: PathLike) -> list[Tree]:
    return [Tree(parts) for parts in Parser(Path(path).read_text(), str(path)).trees()]


def write(trees: Any, path: PathLike) -> None:
    write_text(path, "".join(t.to_newick() + "\n" for t in ([trees] if isinstance(trees, Tree) else trees)))
