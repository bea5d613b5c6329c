"""What ``treecomb cluster`` and ``treecomb order`` share: how to cluster, and where results may go."""

import os
from collections.abc import Callable, Sequence
from typing import Any

import click

from .._clustering import METHODS
from .._formats import output, write
from .._formats.trees import _NOT_TREE_FILES
from .._model.errors import InputError
from .._model.tree import Tree

_UNWRITABLE = (*_NOT_TREE_FILES, ".htm", ".jpg", ".jpeg", ".tif", ".tiff", ".eps", ".xls")
_FLAGS = (
    click.option(
        "--method", type=click.Choice(METHODS), default="average", show_default=True, help="The linkage."
    ),
    click.option(
        "--metric",
        metavar="NAME",
        default="euclidean",
        show_default=True,
        help="manhattan, correlation, hamming, jaccard or another of SciPy's; precomputed for distances.",
    ),
    click.option("--standardize", is_flag=True, help="Give every column mean 0 and standard deviation 1."),
    click.option(
        "--ignore",
        "ignored",
        metavar="COLUMN",
        multiple=True,
        help="A numeric column to leave out. Repeatable.",
    ),
)


def clustering_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags to a command function."""
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command


def outputs_option(what: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """The flag that gathers the ``paths`` to write."""
    return click.option(
        "-o", "--output", "paths", metavar="FILE", multiple=True, help=f"Write {what}. Repeatable."
    )


def is_figure(path: str) -> bool:
    """Whether the name asks for a picture."""
    return path.lower().endswith((".png", ".svg", ".pdf"))


def check_outputs(paths: Sequence[str], tables: Sequence[str | None], as_json: bool) -> None:
    """Refuse, before the work, what cannot be written and what would replace one of the tables read."""
    if as_json and "-" in paths:
        raise InputError("--json takes standard output, so nothing else can go to -")
    for path in paths:
        output.check_destination(path)
        if path.lower().removesuffix(".gz").endswith(_UNWRITABLE) and not is_figure(path):
            raise InputError(
                f"cannot write {path}: end its name in .png, .svg, .pdf, .csv, .tsv, .nwk or .nex"
            )
        for table in filter(None, tables):
            if os.path.isfile(path) and os.path.isfile(table) and os.path.samefile(path, table):
                raise InputError(f"cannot write {path}: it would replace the data")


def write_tree(tree: Tree, paths: Sequence[str], k: int | None = None) -> None:
    """Write the tree, or its dendrogram with ``k`` clusters in colour, to each path."""
    for path in paths:
        if is_figure(path):
            from ..plot._canvas import save_figure
            from ..plot._dendrogram import dendrogram

            save_figure(dendrogram(tree, k=k, orientation="left"), path)
        else:
            write(tree, path)
