"""The files that ``treecomb untangle`` writes. Figures load only if one is asked for."""

import os
from collections.abc import Callable, Sequence
from functools import wraps
from itertools import zip_longest
from typing import Any, NamedTuple

import click

from .._formats import write
from .._formats.output import check_destination, write_csv
from .._model.errors import InputError
from .._scene.arrangement import Result, arrangement_of, pairs_of

_FLAGS = (
    click.option(
        "-o",
        "--output",
        "figures",
        multiple=True,
        metavar="FIGURE",
        help="Draw to .png, .svg, .pdf, or .html for an interactive page. May be repeated.",
    ),
    click.option(
        "--trees",
        multiple=True,
        metavar="FILE",
        help="Write the untangled trees: all to one Newick or NEXUS file, or repeat it for a file each.",
    ),
    click.option(
        "--orders", metavar="FILE", help="Write the leaves from the top down as CSV, a column a tree."
    ),
    click.option("--title", metavar="TEXT", help="Title of the figure."),
    click.option(
        "--tree-title",
        "titles",
        multiple=True,
        metavar="TEXT",
        help="Title of a tree, once for each.  [default: the files' names]",
    ),
    click.option(
        "--colors",
        multiple=True,
        metavar="HOW",
        help="'subtrees', 'clades', one colour, a table of names and colours, or NAME=COLOUR (repeat it).",
    ),
    click.option(
        "--classes", metavar="FILE", help="Colour by class, from a table with the leaf names first."
    ),
    click.option("--column", metavar="NAME", help="The column of --classes to use."),
    click.option("-k", type=int, help="Colour the k clusters of a cut of the first tree."),
    click.option(
        "--branches",
        type=click.Choice(("auto", "linear", "sqrt", "cladogram")),
        help="How to draw heights and branch lengths.  [default: auto]",
    ),
    click.option(
        "--names/--no-names", default=None, help="Show all names, or none.  [default: those that fit]"
    ),
    click.option("--curved/--straight", default=None, help="The shape of links.  [default: curved]"),
    click.option("--widths", type=float, nargs=3, metavar="TREE NAMES LINKS", help="Their relative widths."),
    click.option("--size", type=float, nargs=2, metavar="WIDTH HEIGHT", help="Size of the figure in inches."),
)
_DRAWING = (
    "title",
    "titles",
    "colors",
    "classes",
    "column",
    "k",
    "branches",
    "names",
    "curved",
    "widths",
    "size",
)


class Outputs(NamedTuple):
    """The paths to write, and the options of `treecomb.plot.tanglegram` that were given."""

    figures: tuple[str, ...]
    trees: tuple[str, ...]
    orders: str | None
    drawing: dict[str, Any]

    @property
    def paths(self) -> list[str]:
        return [*self.figures, *self.trees, *([] if self.orders is None else [self.orders])]

    def check(self, count: int, as_json: bool) -> None:
        """Refuse, before the search, whatever would fail after it."""
        if len(self.trees) not in (0, 1, count):
            raise InputError(f"give --trees once, or once for each of the {count} trees")
        if as_json and "-" in self.paths:
            raise InputError("--json takes standard output, so no other output can go to -")
        files = [os.path.realpath(path) for path in self.paths if path != "-"]
        if twice := [path for path in files if files.count(path) > 1]:
            raise InputError(f"two outputs would go to the same file, {twice[0]}")
        for path in self.paths:
            check_destination(path)
        if self.figures:
            from ..plot._export import check_path
            from ..plot._tanglegram.options import check_options

            for path in self.figures:
                check_path(path)
            check_options(count, **self.drawing)
        elif self.drawing:
            raise InputError("options for a figure are given, but no figure; add -o FIGURE")

    def write(self, result: Result, titles: Sequence[str], *, linked_by_name: bool) -> None:
        """The data first, so that a figure which fails does not cost the search."""
        trees, pairs = arrangement_of(result).trees, pairs_of(result)
        if len(self.trees) == 1:
            nexus = self.trees[0].lower().removesuffix(".gz").endswith((".nex", ".nexus", ".nxs", ".tgl"))
            with_links = nexus and len(pairs) == 1 and not linked_by_name
            write(trees, self.trees[0], links=pairs[0].links if with_links else None)
        elif self.trees:
            for tree, path in zip(trees, self.trees, strict=True):
                write(tree, path)
        if self.orders is not None:
            header = ("left", "right") if len(trees) == 2 else [f"tree {at + 1}" for at in range(len(trees))]
            write_csv(self.orders, [header, *zip_longest(*(tree.leaves for tree in trees), fillvalue="")])
        for path in self.figures:
            result.save(path, **{"titles": titles} | self.drawing)


def output_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags to a command function, which receives them as one argument, ``outputs``."""

    @wraps(command)
    def run(figures: tuple[str, ...], trees: tuple[str, ...], orders: str | None, **given: Any) -> Any:
        drawing = {name: value for name in _DRAWING if (value := given.pop(name)) not in (None, ())}
        if "colors" in drawing:
            drawing["colors"] = _colors(drawing["colors"])
        return command(outputs=Outputs(figures, trees, orders, drawing), **given)

    for flag in reversed(_FLAGS):
        run = flag(run)
    return run


def _colors(given: tuple[str, ...]) -> str | dict[str, str]:
    if len(given) == 1 and ("=" not in given[0] or os.path.exists(given[0])):
        return given[0]
    if not all("=" in text for text in given):
        raise InputError("when --colors is repeated, each must be NAME=COLOUR")
    return {name: color for name, _, color in (text.rpartition("=") for text in given)}
