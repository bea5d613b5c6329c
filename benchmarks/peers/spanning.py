"""The spanning tree and the influence ranking beside SciPy, and how quickly the explorer answers."""

import shutil
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import pdist

import treecomb as tc

from ..suite.inputs import points
from .measuring import Absent, Row, megabytes, module, seconds

_SETUP = """
from benchmarks.peers.spanning import ours, points, theirs
data = points(10_000)
{0}(data[:50])
"""

#: Each is done on every one of ``_FRAMES`` frames, numbered by ``frame``.
_GESTURES = {
    "a step of the slider": "explorer.setClusters(2 + frame % 20)",
    "pointing at an observation": "explorer.highlight([frame])",
    "brushing edges": "left.brush(new Set(left.tree.slice(-1 - frame)))",
    "leaving an observation out": "explorer.toggle(frame)",
    "a frame of the grand tour": "if (!frame) document.querySelector('[data-view=grand]').click()",
    "a frame of the guided tour": "if (!frame) document.querySelector('[data-view=guided]').click()",
}
_FRAMES = 40
_PLAY = """async () => {{
  const {{ explorer }} = modules["explorer.js"];
  const [left] = explorer.panels;
  for (let frame = 0; frame < {frames}; frame++) {{
    {gesture};
    await new Promise(requestAnimationFrame);
  }}
}}"""


def ours(data: np.ndarray) -> np.ndarray:
    """Single linkage by way of the spanning tree."""
    return tc.spanning.minimum_spanning_tree(data).single_linkage().to_linkage()


def theirs(data: np.ndarray) -> np.ndarray:
    """The same matrix from SciPy."""
    return linkage(pdist(data), "single")


def _cut_without_each(data: np.ndarray, k: int) -> None:
    for absent in range(len(data)):
        fcluster(linkage(np.delete(data, absent, axis=0), "average"), k, "maxclust")


def _explorer_rows() -> Iterator[Row | Absent]:
    """Processor time of the page's main thread, painting included, with no graphics card."""
    api, program = module("playwright.sync_api"), shutil.which("chromium")
    if api is None or program is None:
        yield Absent("Explorer, 1,000 observations", "Playwright and chromium")
        return
    with api.sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=program, args=["--disable-gpu"]).new_page(
            viewport={"width": 1400, "height": 900}
        )
        tab.set_content(tc.explore(points(1_000), method=("average", "ward"), k=8).html)
        tools = tab.context.new_cdp_session(tab)
        tools.send("Performance.enable", {"timeDomain": "threadTicks"})

        def busy() -> float:
            metrics = tools.send("Performance.getMetrics")["metrics"]
            return next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")

        for name, gesture in _GESTURES.items():
            before = busy()
            tab.evaluate(_PLAY.format(frames=_FRAMES, gesture=gesture))
            yield Row(f"Explorer, 1,000 observations: {name}", (busy() - before) / _FRAMES)


def rows() -> Iterator[Row | Absent]:
    """Time and memory of the tree; time of the ranking, on one thread and on all."""
    data, peer = points(10_000), "SciPy pdist and single linkage"
    np.testing.assert_allclose(ours(data), theirs(data))
    job = "Spanning tree and single linkage, 10,000 points in 10-D"
    yield Row(job, seconds(partial(ours, data)), peer, seconds(partial(theirs, data)))
    (added, whole), (their_added, their_whole) = (
        megabytes(_SETUP.format(name), f"{name}(data)") for name in ("ours", "theirs")
    )
    yield Row("The same, memory that the call adds", max(added, 0.1), peer, their_added, "MB")
    yield Row("The same, peak of the whole process", whole, peer, their_whole, "MB")

    data = points(500)
    looped = seconds(partial(_cut_without_each, data, 8))
    for threads, cores in ((1, "one thread"), (None, "all cores")):
        job = f"Influence of each of 500 points, average linkage, {cores}"
        took = seconds(partial(tc.spanning.influence, data, 8, threads=threads))
        yield Row(job, took, "SciPy linkage and fcluster in a loop", looped)
    yield from _explorer_rows()
