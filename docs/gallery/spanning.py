"""The gallery's figures of spanning trees."""

import numpy as np

import treecomb as tc


def figures():
    """Three groups in four dimensions, two of them chained together by one observation."""
    rng = np.random.default_rng(3)
    centers = np.array([[0, 0, 0, 0], [7, 1, 1, 0], [2, 7, 0, 1]])
    points = np.vstack(
        [np.repeat(centers, 18, axis=0) + rng.normal(0, 0.8, (54, 4)), centers[:2].mean(axis=0)]
    )
    yield (
        "spanning-map",
        "The spanning tree on the MDS map: solid within clusters, dashed between them.",
        tc.plot.spanning_map(points, k=3, method="average"),
    )
    yield (
        "edge-lengths",
        "The spanning tree's edge lengths, sorted and as a histogram.",
        tc.plot.edge_lengths(points, threshold=2.5),
    )
    yield (
        "threshold-graph",
        "All pairs within a threshold, coloured by connected component.",
        tc.plot.threshold_graph(points, 2.5),
    )
