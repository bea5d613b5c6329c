"""Trees from anything that holds one, and back to files. Formats load on demand, to start quickly."""

import os
import re
from collections.abc import Iterable, Sequence
from typing import Any

from .._model import names
from .._model.checks import choice
from .._model.errors import InputError, warn
from .._model.newick import Parser, locate
from .._model.parts import Parts
from .._model.tree import Tree
from . import nexus, options, sources
from .nexus import Nexus
from .output import FIGURES, PAGES, TABLES, PathLike, ending, path_text, whole_file, write_text

_FORMATS = {
    **dict.fromkeys((".nex", ".nexus", ".nxs", ".trees", ".tgl"), "nexus"),
    **dict.fromkeys((*TABLES, ".npy"), "linkage"),
}
_NOT_TREE_FILES = (
    *(*FIGURES, ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".eps", ".webp"),
    *(*PAGES, ".json", ".xml", ".xls", ".xlsx", ".doc", ".docx"),
    *(".npz", ".zip", ".bz2", ".xz"),
)
#: What may stand above the trees: PHYLIP's count of them, and lines that begin with "#".
_PREAMBLE = re.compile(r"(?:\s*+(?:\d++[ \t]*+|#[^\r\n]*+)[\r\n])++(?=\s*+[(\[])")
_LONE_LEAF = (
    r"""(?:'(?:[^']|'')*+'|[^\t\r\n;,:(\[']++)"""
    r"""(?::[^\t;(\[]*+)?(?:\[[^\t;]*+)?;[ \t]*+(?![^\r\n])\s*+"""
)
#: The start of a tree or a comment, or the end, after any trees of one leaf.
_NEWICK = re.compile(rf"\s*+(?:{_LONE_LEAF})*+(?:[(\[]|\Z)")
#: A line that holds a tree, as in a report or a log.
_TREE_LINE = re.compile(
    r"""(?:^|(?<=[\r\n]))[^(;\r\n]*+(?<![^\s="\]])(\([^,\r\n]*+,[^\r\n]*;)[^();\r\n]*+(?![^\r\n])"""
)
_NUMERIC_ROW = re.compile(r"""(?:^|[\r\n,;\t ])"?[-−]?\d[-+.\deE]*+"?[,;\t| ][ "]*+[-−]?\d""")
_DECIMAL_COMMA = re.compile(r"(:\s*-?\d+),(\d+(?:[eE][-+]?\d+)?\s*[,;)\[])")


def as_tree(tree: Any) -> Tree:
    """A `Tree` from anything that holds one, in O(n).

    Parameters
    ----------
    tree
        A `Tree`; Newick or NEXUS text; a path, as for `read`; a SciPy linkage matrix; R's ``hclust`` as a
        mapping of ``merge``, ``height`` and ``labels``, or as the matrix ``cbind(merge, height)``; a fitted
        ``AgglomerativeClustering`` or ``FeatureAgglomeration``; or a tree of Bio.Phylo, DendroPy, ete or
        scikit-bio. A string is a path if that file exists, or if it does not look like Newick.

    Examples
    --------
    >>> as_tree([[0, 1, 1.0, 2], [2, 3, 3.0, 3]]).to_newick()
    '(2:3,(0:1,1:1):2);'
    >>> as_tree({"merge": [[-1, -2], [-3, 1]], "height": [1, 3], "labels": ["a", "b", "c"]}).leaves
    ('c', 'a', 'b')
    """
    if isinstance(tree, Tree):
        return tree
    if isinstance(tree, str) and _is_tree_text(tree):
        name = "Newick text"
        return _only(name, _parse_text(name, tree.removeprefix("\ufeff")).trees, "read it from a file")
    if sources.is_path(tree):
        return read(tree)
    from .foreign import convert

    return Tree(convert(tree))


def _is_tree_text(text: str) -> bool:
    bare = text.strip()
    looks = bare.endswith(";") or bare.startswith("#NEXUS") or (bare[:1] in ("(", "[") and "," in bare)
    return looks and not os.path.exists(text) and not os.path.exists(text.rpartition("#")[0])


def read(path: PathLike, *, encoding: str | None = None) -> Tree:
    """The one tree in a file, in time and memory linear in its size.

    Newick, NEXUS and linkage matrices are told apart by content, compressed or not. Names stay text, with
    their underscores; lengths, inner labels and comments are kept.

    Parameters
    ----------
    path
        A file, or ``"-"`` for standard input. A file of several trees is refused unless the path picks one:
        ``"run.trees#3"`` by its number from 1, ``"run.trees#-1"`` from the end, ``"run.trees#best"`` by name.
    encoding
        The code page, if the file is not Unicode. `reading` has this and the options for tables.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "two.nwk").write_text("(a,b); (c,(d,e));")
    ...     read(f"{folder}/two.nwk#2").leaves
    ('c', 'd', 'e')
    """
    with options.reading(encoding=encoding):
        name, found = read_content(path)
    return _only(name, found.trees, f"pick one as in {'-' if name == 'standard input' else name}#1")


def _only(name: str, trees: list[Parts], remedy: str) -> Tree:
    if len(trees) > 1:
        raise InputError(f"{name} holds {len(trees):,} trees; {remedy}, or take them all with read_all")
    return Tree(trees[0])


def read_all(path: PathLike, *, encoding: str | None = None) -> list[Tree]:
    """Every tree in a file, in order; never none. The arguments are those of `read`.

    ``"run.trees#101:"`` leaves out the first hundred, and ``"run.trees#2:5"`` takes the second to the fifth.

    Examples
    --------
    >>> import io
    >>> [len(tree) for tree in read_all(io.StringIO("(a,b); (c,(d,e));"))]
    [2, 3]
    """
    with options.reading(encoding=encoding):
        return list(map(Tree, read_content(path)[1].trees))


def read_content(path: PathLike) -> tuple[str, Nexus]:
    """A file's name, and the trees and links that the path picks from it."""
    return read_titled(path)[:2]


def read_titled(path: PathLike) -> tuple[str, Nexus, Sequence[str | int]]:
    """As `read_content`, with the trees' names if all differ, or else their numbers in the file."""
    source = sources.load(path)
    if source.is_array or source.is_archive:
        found, pick = _parse_binary(source)
    else:
        found, pick = _parse_text(source.name, source.text()), source.pick
    numbers = range(1, len(found.trees) + 1) if pick is None else _picked(source.name, found.trees, pick)
    trees = [found.trees[number - 1] for number in numbers]
    own = [parts.name for parts in trees]
    return source.name, found._replace(trees=trees), own if len(set(own) - {""}) == len(own) else numbers


def _picked(name: str, trees: list[Parts], pick: str) -> Sequence[int]:
    if span := re.fullmatch(r"(-?[1-9]\d{0,17})?(:(-?[1-9]\d{0,17})?)?", pick):
        first, last = (int(span[1] or 1), int(span[3] or -1)) if span[2] else (int(pick or 0),) * 2
        first, last = (number if number > 0 else len(trees) + 1 + number for number in (first, last))
        if 1 <= first <= last <= len(trees):
            return range(first, last + 1)
    if named := [
        at for at, parts in enumerate(trees, 1) if pick and parts.name.casefold() == pick.casefold()
    ]:
        return named
    titles = [parts.name for parts in trees if parts.name]
    raise InputError(
        f"{name} has no tree {pick!r}: its trees are numbered 1 to {len(trees):,}"
        + (f" and named {names.listing(titles, 3)}" if titles else "")
    )


def _parse_binary(source: sources.Source) -> tuple[Nexus, str | None]:
    from . import archives, grids, linkages

    if source.is_array:
        return Nexus([linkages.from_saved(source.name, archives.read_array(source))], []), source.pick
    if not (arrays := archives.read_arrays(source)):
        return Nexus([linkages.from_grid(grids.read_grid(source), None)], []), None
    if source.pick in arrays:
        arrays = {source.pick: arrays[source.pick]}
    trees = [linkages.from_saved(f"{source.name}#{key}", arrays[key])._replace(name=key) for key in arrays]
    return Nexus(trees, []), source.pick


def _parse_text(name: str, text: str) -> Nexus:
    preamble = _PREAMBLE.match(text)
    start = preamble.end() if preamble else 0
    if nexus.recognises(text):
        found = nexus.parse(name, _with_decimal_points(name, text))
    elif _NEWICK.match(text, start):
        found = Nexus(_parse_newick(Parser(_with_decimal_points(name, text), name), start), [])
    elif "(" in text and _TREE_LINE.search(text):
        found = Nexus(_parse_lines(Parser(_with_decimal_points(name, text), name)), [])
    elif text.rstrip().endswith(";") and ")" in text and not _NUMERIC_ROW.search(text):
        found = Nexus(list(Parser(text, name).trees(start)), [])
    elif _NUMERIC_ROW.search(text):
        from . import grids, linkages

        return Nexus([linkages.from_grid(grids.read_grid(sources.Source(name, b""), text), text)], [])
    else:
        opening = text.lstrip()
        raise InputError(
            f"{locate(name, text, len(text) - len(opening))}: {''.join(opening[:40].splitlines()[:1])!r} "
            "does not begin Newick, NEXUS or a linkage matrix"
        )
    if not found.trees:
        raise InputError(f"{name} holds no tree")
    return found


def _parse_newick(parser: Parser, start: int) -> list[Parts]:
    """Notes may stand between the trees, unless they hold a parenthesis and so may be a damaged tree."""
    try:
        return list(parser.trees(start))
    except InputError:
        rest, count = _TREE_LINE.subn("", parser.text)
        if not count or "(" in rest or ")" in rest:
            raise
    return _parse_lines(parser)


def _parse_lines(parser: Parser) -> list[Parts]:
    """The trees on those lines that hold any."""
    trees, spans = [], [line.span(1) for line in _TREE_LINE.finditer(parser.text)]
    end = 0
    for start, stop in spans:
        end = max(start, end)
        while end < stop and (found := parser.tree_at(end)):
            parts, end = found
            trees.append(parts)
    place = locate(parser.source, parser.text, spans[0][0])
    warn(f"{place}: trees are read from here on, and the text round them is left out")
    return trees


def _with_decimal_points(name: str, text: str) -> str:
    """Programs in some locales write ``a:0,5``, which Newick reads as a length of 0 and a leaf named 5."""
    decimal = options.current().decimal
    if decimal == "." or re.search(r":\s*-?\d*\.\d", text) or not (first := _DECIMAL_COMMA.search(text)):
        return text
    mended, count = _DECIMAL_COMMA.subn(r"\1.\2", text)
    if decimal == ",":
        return mended
    if count > 1 and 2 * count >= text.count(":"):
        raise InputError(
            f"{locate(name, text, first.start())}: {first[0][:-1]!r} may be a length with a decimal comma, "
            f"or a length and then a leaf; name the decimal mark with {options.advice('decimal', ',')}"
        )
    return text


def tree_format(path: PathLike, default: str = "newick", *, also: str = "") -> str:
    """The format that a path's ending asks for. Refuses that of a picture, a document or an archive.

    ``also`` ends the refusal with whatever else the caller can write.
    """
    suffix = ending(path)
    if suffix in _NOT_TREE_FILES:
        raise InputError(
            f"cannot write {path_text(path)}: end its name in .nwk or .nex for a tree, "
            f"or in .csv, .tsv or .npy for its linkage matrix{also}"
        )
    return _FORMATS.get(suffix, default)


def write(tree_or_trees: Any, path: PathLike, *, format: str | None = None, links: Any = None) -> None:
    """Write a tree or a list of trees as drawn, whole or not at all, in linear time.

    Parameters
    ----------
    tree_or_trees
        Anything that `as_tree` takes, or several such.
    path
        A file, compressed if it ends in ``.gz``, or ``"-"`` for standard output.
    format
        ``"newick"``, ``"nexus"`` or ``"linkage"``. By default ``.nex``, ``.nexus``, ``.nxs``, ``.trees`` and
        ``.tgl`` are NEXUS; ``.csv``, ``.tsv`` and ``.npy`` are linkage matrices; all else is Newick. The
        first two keep every name, length and comment. A linkage matrix warns of what it cannot keep.
    links
        Links between exactly two trees, as for `untangle`. They are written as NEXUS, in HOST, PARASITE and
        DISTRIBUTION blocks.

    Examples
    --------
    >>> write(["((a:1,b:1):2,c:3);", "(a,b);"], "-")
    ((a:1,b:1):2,c:3);
    (a,b);
    """
    name = path_text(path)
    if format is None:
        format = tree_format(name, "newick" if links is None else "nexus")
    choice("format", format, ("newick", "nexus", "linkage"))
    trees = as_trees(tree_or_trees)
    if links is not None:
        from .links import read_links

        if format != "nexus" or len(trees) != 2:
            raise InputError("links are written with exactly two trees, and as NEXUS")
        write_text(
            name, nexus.format_cophylogeny(trees[0]._parts, trees[1]._parts, read_links(links, *trees))
        )
    elif format == "newick":
        write_text(name, "".join(tree.to_newick() + "\n" for tree in trees))
    elif format == "nexus":
        write_text(name, nexus.format_trees([tree._parts for tree in trees]))
    else:
        from .linkages import format_linkage

        if len(trees) > 1:
            raise InputError(f"a linkage file holds one tree, not {len(trees):,}; write Newick or NEXUS")
        with whole_file(name) as file:
            file.write(format_linkage(trees[0]._parts, name, ending(name)))


def as_trees(source: Any) -> list[Tree]:
    """One tree or several, at least one. A path gives all the trees of its file."""
    if sources.is_path(source) and not (isinstance(source, str) and _is_tree_text(source)):
        return read_all(source)
    if isinstance(source, str):
        return list(map(Tree, _parse_text("Newick text", source).trees))
    is_one = any(hasattr(source, mark) for mark in ("children", "clades", "seed_node", "columns", "keys"))
    if is_one or not isinstance(source, Iterable) or getattr(source, "ndim", 3) != 3:
        return [as_tree(source)]
    items = list(source)
    if not items:
        raise InputError("there are no trees")
    first = items[0]
    if getattr(first, "ndim", 0) == 1 or (
        isinstance(first, list | tuple) and not isinstance(first and first[0], Iterable)
    ):
        return [as_tree(items)]
    return list(map(as_tree, items))
