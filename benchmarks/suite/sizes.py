"""Problem sizes, which shrink to the smallest when the suite is only being checked."""

import os


def sizes(*values: int) -> list[int]:
    """All the values, or only the first if ``TREECOMB_BENCH_QUICK`` is set."""
    return list(values[:1] if os.environ.get("TREECOMB_BENCH_QUICK") else values)
