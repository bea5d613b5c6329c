"""A tanglegram's PNG beside the ``tanglegram`` package's, its growth, and how quickly the page answers."""

import logging
import shutil
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import treecomb as tc

from ..suite.drawing import arranged
from .measuring import Absent, Row, module, seconds

_PAINTED = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"


def _peer_rows(folder: Path) -> Iterator[Row | Absent]:
    """From two linkage matrices to a file, each at its own default size and resolution, with no sorting."""
    job, peer = "PNG of 1,000 leaves", module("tanglegram")
    if peer is None:
        yield Absent(job, "tanglegram")
        return
    from matplotlib import pyplot, rc_context

    logging.getLogger("tanglegram.tangle").setLevel(logging.WARNING)
    result = arranged("similar", 1_000)
    matrices, names = (result.left.to_linkage(), result.right.to_linkage()), list(result.left.labels)

    def ours() -> None:
        tc.Tanglegram(*(tc.Tree.from_linkage(Z, names) for Z in matrices)).save(folder / "ours.png")

    def theirs() -> None:
        with rc_context():  # it sets a style of its own
            figure = peer.plot(*matrices, names, names, sort=False)
            figure.savefig(folder / "theirs.png")
        pyplot.close(figure)

    yield Row(job, seconds(ours, 3), "tanglegram plot", seconds(theirs, 10))


def _page_rows(folder: Path) -> Iterator[Row | Absent]:
    """From the gesture to the painted frame, with no graphics card."""
    job, api, program = "Page of 10,000 leaves", module("playwright.sync_api"), shutil.which("chromium")
    if api is None or program is None:
        yield Absent(job, "Playwright and chromium")
        return
    arranged("similar", 10_000).save(folder / "page.html")
    with api.sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=program, args=["--disable-gpu"]).new_page()

        def painted(*steps: partial) -> float:
            return seconds(lambda: [(step(), tab.evaluate(_PAINTED)) for step in steps]) / len(steps)

        yield Row(f"{job}: opening", painted(partial(tab.goto, (folder / "page.html").as_uri())))
        x, y = tab.evaluate("""() => {
          const [column] = modules["tanglegram.js"].view.columns;
          const { left, top } = document.querySelector("canvas").getBoundingClientRect();
          return [left + column.root, top + column.y(column.tree.center[column.tree.root])];
        }""")
        yield Row(f"{job}: a flip with the recount", painted(partial(tab.mouse.click, x, y)))
        yield Row(f"{job}: a step of the zoom", painted(*(partial(tab.keyboard.press, key) for key in "+-")))
        yield Row(
            f"{job}: a search", painted(*(partial(tab.fill, "#search", text) for text in ("12", "4321")))
        )


def rows() -> Iterator[Row | Absent]:
    """The ratio to the peer, then time and size as the leaves grow, then the page."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        yield from _peer_rows(folder)
        for n in (100, 500, 1_000, 10_000, 54_000):
            result = arranged("similar", n)
            yield Row(f"Saving a PNG, {n:,} leaves", seconds(partial(result.save, folder / "figure.png")))
        for path in (folder / "figure.svg", folder / "figure.pdf"):
            result.save(path)
            yield Row(f"{path.suffix[1:].upper()} of {n:,} leaves", path.stat().st_size / 1e6, unit="MB")
        yield from _page_rows(folder)
