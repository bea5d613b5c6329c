"""Tanglegrams as figures and as pages."""

import tempfile
from pathlib import Path

import treecomb as tc

from .inputs import dendrograms, pair
from .sizes import sizes


def arranged(family: str, n: int) -> tc.Tanglegram:
    """A pair with names of a usual length, untangled by a quick method."""
    names = [f"strain_{leaf:06}" for leaf in range(n)]
    return tc.untangle(*(tc.Tree.from_linkage(Z, names) for Z in pair(family, n)), method="step2side")


class _Saving:
    def prepare(self, result, small, suffix):
        self.folder = tempfile.TemporaryDirectory()
        self.result, self.path = result, Path(self.folder.name, f"tanglegram.{suffix}")
        small.save(self.path)

    def teardown(self, *_):
        self.folder.cleanup()

    def time_save(self, *_):
        self.result.save(self.path)

    def peakmem_save(self, *_):
        self.result.save(self.path)

    def track_file_size(self, *_):
        self.result.save(self.path)
        return self.path.stat().st_size

    track_file_size.unit = "bytes"


class Pair(_Saving):
    params = (sizes(30, 500, 1_000, 10_000, 54_000), ["similar", "random"], ["png", "svg", "pdf", "html"])
    param_names = ["leaves", "family", "format"]

    def setup(self, n, family, suffix):
        self.prepare(arranged(family, n), arranged(family, 8), suffix)


class Row(_Saving):
    params = sizes(30, 1_000, 10_000)
    param_names = ["leaves"]

    def setup(self, n):
        self.prepare(*(tc.untangle_row(dendrograms(4, count)) for count in (n, 8)), "png")
