"""Clustering, leaf orders and their criteria, scores, matrix orders, and the figures of all these."""

import io

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import pdist

import treecomb as tc
from treecomb import seriation

from .inputs import pair, points
from .sizes import sizes


class Cluster:
    params = (sizes(300, 3_000), ["single", "average", "ward", "log_ward"])
    param_names = ["observations", "method"]

    def setup(self, n, method):
        self.data = points(n)
        tc.cluster(points(20), method=method)

    def time_cluster(self, n, method):
        tc.cluster(self.data, method=method)

    def peakmem_cluster(self, n, method):
        tc.cluster(self.data, method=method)


class OrderByTheTree:
    params = (
        sizes(2_000, 100_000, 1_000_000),
        ["molo", "molo_avg", "hclust", "ladderize", "mirror", "weights", "target"],
    )
    param_names = ["leaves", "method"]

    def setup(self, n, method):
        self.tree, other = map(tc.as_tree, pair("planar", n))
        reachable = tc.reorder(self.tree, "weights", weights=other.order)
        self.options = {"weights": {"weights": other.order}, "target": {"target": reachable}}.get(method, {})
        self.time_reorder(n, method)

    def time_reorder(self, n, method):
        tc.reorder(self.tree, method, **self.options)

    def peakmem_reorder(self, n, method):
        tc.reorder(self.tree, method, **self.options)


class OrderByDistances:
    params = (sizes(300, 2_000, 5_000), ["olo", "gw"], ["average", "single", "ward"])
    param_names = ["leaves", "method", "linkage"]

    def setup(self, n, method, rule):
        self.distances = pdist(points(n))
        self.tree = tc.as_tree(linkage(self.distances, rule))
        tc.reorder("((a,b),(c,d));", method, distances=np.arange(6.0))

    def time_reorder(self, n, method, rule):
        tc.reorder(self.tree, method, distances=self.distances)

    def peakmem_reorder(self, n, method, rule):
        tc.reorder(self.tree, method, distances=self.distances)

    def track_path_length(self, n, method, rule):
        return seriation.path_length(tc.reorder(self.tree, method, distances=self.distances), self.distances)

    track_path_length.unit = "distance"


class Criteria:
    params = (
        sizes(300, 3_000),
        ["line_length", "path_length", "anti_robinson", "inversions", "cluster_order", "cut"],
    )
    param_names = ["leaves", "function"]

    def setup(self, n, function):
        data = points(n)
        tree, distances = tc.cluster(data), pdist(data)
        second = {"inversions": [range(n)], "cluster_order": [data[:, 0]], "line_length": [], "cut": [8]}
        self.function = getattr(tc.Tree if function == "cut" else seriation, function)
        self.arguments = (tree, *second.get(function, [distances]))
        self.time_call(n, function)

    def time_call(self, n, function):
        self.function(*self.arguments)


class Scores:
    params = (sizes(300, 3_000), ["pca", "local_pca", "correspondence", "discriminant", "mds"])
    param_names = ["observations", "function"]

    def setup(self, n, function):
        data = np.abs(points(n, 30))
        classes = [np.arange(n) % 8] * (function in ("local_pca", "discriminant"))
        self.arguments = (pdist(data) if function == "mds" else data, *classes)
        self.time_scores(n, function)

    def time_scores(self, n, function):
        getattr(seriation, function)(*self.arguments)


class MatrixOrders:
    params = (sizes(100, 1_000), ["totals", "moments", "bonds"])
    param_names = ["rows", "by"]

    def setup(self, n, by):
        self.table, self.function = np.abs(points(n, n // 2)), getattr(seriation, f"order_by_{by}")
        self.function(self.table[:9, :9])

    def time_order(self, n, by):
        self.function(self.table)

    def track_bond_energy_gain(self, n, by):
        return self.function(self.table).bond_energy / seriation.bond_energy(self.table)

    track_bond_energy_gain.unit = "ratio"


class Figures:
    params = (
        sizes(100, 2_000),
        [
            *("dendrogram", "dendrogram_3d", "skyline", "nested_sets"),
            *("heatmap", "shaded_matrix", "projection", "distance_preservation"),
        ],
    )
    param_names = ["leaves", "figure"]

    def setup(self, n, figure):
        data = points(n)
        tree = tc.cluster(data)
        of_trees = dict.fromkeys(("dendrogram", "skyline", "nested_sets"), (tree,))
        self.arguments = {**of_trees, "dendrogram_3d": (tree, data)}.get(figure, (data,))
        self.time_png(n, figure)

    def time_png(self, n, figure):
        getattr(tc.plot, figure)(*self.arguments).savefig(io.BytesIO(), format="png")
