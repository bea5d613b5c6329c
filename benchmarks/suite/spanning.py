"""Spanning trees, what is read from them, and the explorer page."""

import numpy as np
from scipy.spatial.distance import pdist

import treecomb as tc

from .inputs import points
from .sizes import sizes


class MinimumSpanningTree:
    params = (sizes(1_000, 10_000), ["euclidean", "cosine", "precomputed"])
    param_names = ["observations", "metric"]

    def setup(self, n, metric):
        prepare = pdist if metric == "precomputed" else np.asarray
        self.data = prepare(points(n))
        tc.spanning.minimum_spanning_tree(prepare(points(20)), metric=metric)

    def time_tree(self, n, metric):
        tc.spanning.minimum_spanning_tree(self.data, metric=metric)

    def peakmem_tree(self, n, metric):
        tc.spanning.minimum_spanning_tree(self.data, metric=metric)


class ReadingTheTree:
    params = sizes(1_000, 20_000)
    param_names = ["observations"]

    def setup(self, n):
        self.tree = tc.spanning.minimum_spanning_tree(points(n))
        self.time_partitions(n)
        self.time_unusual_edges(n)

    def time_partitions(self, n):
        self.tree.single_linkage()
        self.tree.components(2.5)
        self.tree.degrees(2.5)

    def time_unusual_edges(self, n):
        self.tree.inconsistent_edges()
        self.tree.outliers()


class FromPoints:
    params = sizes(1_000, 10_000)
    param_names = ["observations"]

    def setup(self, n):
        self.points = points(n)
        self.sides = self.points[:, 0] > 0
        self.records = (self.points > 0).astype(np.uint8)
        tc.spanning.modified_spanning_tree(self.points[:20], self.sides[:20])

    def time_modified_tree(self, n):
        tc.spanning.modified_spanning_tree(self.points, self.sides)

    def time_threshold_graph(self, n):
        tc.spanning.threshold_graph(self.points, 2.5)

    def time_single_pass(self, n):
        tc.spanning.single_pass(self.points, 5)

    def time_relocate(self, n):
        tc.spanning.relocate(self.points, self.sides)

    def time_compress_and_decode(self, n):
        tc.spanning.compress(self.records).decode()


class Influence:
    params = (sizes(100, 500), ["single", "average", "centroid"], sizes(1, 2))
    param_names = ["observations", "method", "threads"]

    def setup(self, n, method, threads):
        self.points = points(n)
        tc.spanning.influence(self.points[:20], 8, method=method)

    def time_all_observations(self, n, method, threads):
        tc.spanning.influence(self.points, 8, method=method, threads=threads)


class Figures:
    params = sizes(100, 2_000)
    param_names = ["observations"]

    def setup(self, n):
        self.points = points(n)
        tc.plot.spanning_map(self.points[:20], k=2).draw_without_rendering()

    def time_spanning_map(self, n):
        tc.plot.spanning_map(self.points, k=8).canvas.draw()

    def time_threshold_graph(self, n):
        tc.plot.threshold_graph(self.points, 2.5).canvas.draw()

    def time_edge_lengths(self, n):
        tc.plot.edge_lengths(self.points).canvas.draw()


class Explorer:
    params = sizes(100, 2_000)
    param_names = ["observations"]

    def setup(self, n):
        self.points = points(n)
        tc.explore(self.points[:20])

    def time_page(self, n):
        tc.explore(self.points)

    def track_page_size(self, n):
        return len(tc.explore(self.points).html)

    track_page_size.unit = "bytes"
