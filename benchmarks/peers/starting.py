"""Start-up of the command line, beside the least that any Numba program pays."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..suite import inputs
from .measuring import Row, seconds

_BARE = "import numba\n\n@numba.njit(cache=True)\ndef add(a, b):\n    return a + b\n\nadd(1, 2)\n"


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # Python's own byte code goes with the warm cache, also where the environment turns it off.
        settings = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytes")}

        def run(cache: str, *arguments: str) -> None:
            environment = settings | {"NUMBA_CACHE_DIR": str(folder / cache)}
            subprocess.run(
                [sys.executable, *arguments], cwd=folder, env=environment, capture_output=True, check=True
            )

        (folder / "bare.py").write_text(_BARE)
        run("bare", "bare.py")
        run("bare", "-m", "treecomb", "untangle", "--help")
        yield Row(
            "`import treecomb`, with Python's own start",
            seconds(lambda: run("bare", "-c", "import treecomb")),
        )
        for kind, family, share in (("binary", "similar", 0), ("unrelated multi-way", "random", 0.3)):
            for side, linkage in enumerate(inputs.pair(family, 100)):
                (folder / f"{side}.nwk").write_text(inputs.collapsed(linkage, share, side))

            def untangle(cache: str = family) -> None:
                run(cache, "-m", "treecomb", "untangle", "--json", "0.nwk", "1.nwk")

            job = f"`treecomb untangle --json`, {kind} trees of 100 leaves"
            yield Row(f"{job}, cold cache", seconds(untangle, budget=0))
            bare = seconds(lambda: run("bare", "bare.py"), 4)
            yield Row(
                f"{job}, warm cache", seconds(untangle, 4), "`import numba` and one cached kernel", bare
            )
