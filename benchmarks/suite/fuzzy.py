"""Fuzzy relations: composition, closure, MATCH and square on matrices, and the rest."""

import numpy as np

import treecomb as tc
from treecomb import fuzzy

from .inputs import dendrograms
from .sizes import sizes


def relations(count, n, distinct=None, dtype="float64"):
    """Random square relations, with so many distinct grades or with next to no repeats."""
    rng, shape = np.random.default_rng(0), (count, n, n)
    return (rng.random(shape) if distinct is None else rng.choice(rng.random(distinct), shape)).astype(dtype)


def similarity(n):
    """A random relation that is reflexive and symmetric."""
    upper = np.triu(relations(1, n)[0], 1)
    return upper + upper.T + np.eye(n)


class Composition:
    params = (sizes(300, 1_500), ["float64", "float32"], [None, 1_000, 200], sizes(1, 2))
    param_names = ["order", "dtype", "distinct", "threads"]

    def setup(self, n, dtype, distinct, threads):
        self.factors = relations(2, n, distinct, dtype)
        fuzzy.compose(*self.factors)

    def time_compose(self, n, dtype, distinct, threads):
        fuzzy.compose(*self.factors, threads=threads)

    def peakmem_compose(self, n, dtype, distinct, threads):
        fuzzy.compose(*self.factors, threads=threads)


class Closure:
    params = (sizes(300, 1_000), ["auto", "square", "iterate"], sizes(1, 2))
    param_names = ["order", "method", "threads"]

    def setup(self, n, method, threads):
        (self.relation,) = relations(1, n)
        fuzzy.closure(self.relation[:300, :300], method=method)

    def time_closure(self, n, method, threads):
        fuzzy.closure(self.relation, method=method, threads=threads)


class Symmetric:
    params = sizes(500, 4_000)
    param_names = ["order"]

    def setup(self, n):
        self.relation = similarity(n)
        self.equivalence = fuzzy.closure(self.relation)
        self.distances = fuzzy.complement(self.equivalence)
        self.time_partition_tree(n)

    def time_closure(self, n):
        fuzzy.closure(self.relation)

    def peakmem_closure(self, n):
        fuzzy.closure(self.relation)

    def time_partition_tree(self, n):
        fuzzy.partition_tree(self.equivalence)

    def time_predicates(self, n):
        fuzzy.is_reflexive(self.equivalence)
        fuzzy.is_symmetric(self.equivalence)
        fuzzy.is_transitive(self.equivalence)
        fuzzy.is_ultrametric(self.distances)

    def time_set_operations(self, n):
        fuzzy.union(self.relation, self.equivalence)
        fuzzy.intersection(self.relation, self.equivalence)
        fuzzy.complement(self.relation)
        fuzzy.alpha_cut(self.relation, 0.5)


class MatchAgainstSquare:
    params = (sizes(100, 400), sizes(2, 16), ["match", "square"])
    param_names = ["order", "matrices", "method"]

    def setup(self, n, m, method):
        self.similarities = [1 - tc.describe(matrix) / matrix[-1, 2] for matrix in dendrograms(m, n)]
        self.time_consensus(n, m, method)

    def time_consensus(self, n, m, method):
        getattr(fuzzy, method)(self.similarities)

    def track_compositions(self, n, m, method):
        return getattr(fuzzy, method)(self.similarities).compositions

    track_compositions.unit = "compositions"
