"""The objects to cluster: points under a metric, or just their distances."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from treecomb_kernels.jit import Bools, Floats

from .._formats.distances import as_distances
from .._formats.tables import Table, as_table
from .._model import names
from .._model.checks import choice
from .._model.errors import InputError, warn
from .._model.limits import require_memory
from .._model.names import Label
from . import scaling

Metric = str | Callable[[Floats, Floats], float]

_BINARY = ("dice", "jaccard", "rogerstanimoto", "russellrao", "sokalsneath", "yule")
METRICS = (
    *("euclidean", "precomputed", "manhattan", "correlation", "cosine", "hamming", "braycurtis", "canberra"),
    *("chebyshev", "cityblock", "jensenshannon", "mahalanobis", "minkowski", "seuclidean", "sqeuclidean"),
    *_BINARY,
)


class Observations:
    """Checked objects. ``points`` is None if only distances were given, ``labels`` if they have no names."""

    def __init__(
        self, labels: tuple[Label, ...] | None, values: Floats, metric: Metric, noun: str = "row"
    ) -> None:
        given = metric == "precomputed"
        self.labels, self.metric, self.noun = labels, metric, noun
        self.points = None if given else values
        self._condensed = values if given else None
        self._count = scaling.count_objects(values) if given else len(values)

    def __len__(self) -> int:
        return self._count

    def condensed(self) -> Floats:
        """The distances in SciPy's condensed form: finite, not negative, computed once. Never write to it."""
        if self._condensed is None:
            self._condensed = self._measure()
        return self._condensed

    def coordinates(self, dimensions: int = 2) -> Floats:
        """The classical scaling of the distances. For Euclidean points it needs no distance matrix."""
        if self.points is not None and self.metric == "euclidean":
            return scaling.principal_components(self.points, dimensions)
        return scaling.principal_coordinates(self.condensed(), dimensions)

    def _measure(self) -> Floats:
        from scipy.spatial.distance import pdist

        n = len(self)
        require_memory(4 * n * n, f"the distance matrix of {n:,} {self.noun}s", "use a sample")
        if n == 1:
            return np.empty(0)
        try:
            with np.errstate(all="ignore"):
                distances = pdist(self.points, "cityblock" if self.metric == "manhattan" else self.metric)
        except (ValueError, np.linalg.LinAlgError) as error:
            raise InputError(f"the metric {self.metric!r} fails on these {self.noun}s: {error}") from error
        if not (distances.min() >= 0 and distances.max() < np.inf):
            at = int(np.argmin((distances >= 0) & (distances < np.inf)))
            a, b = ((self.labels or range(n))[index] for index in scaling.pair_at(at, n))
            raise InputError(
                f"the metric {self.metric!r} gives {distances[at]} for {self.noun}s {a!r} and {b!r}, "
                "but distances must be finite and not negative"
            )
        return distances


class Axis(NamedTuple):
    """The rows or the columns of a table, as messages name them."""

    noun: str
    labels: Sequence[Label]

    def refuse(self, faulty: Bools | np.bool_, fault: str) -> None:
        """Raise ``fault``, with the names of the faulty ones in place of ``{}``, if there are any."""
        if faulty.any():
            culprits = [self.labels[at] for at in np.flatnonzero(faulty).tolist()]
            raise InputError(
                fault.format(f"{self.noun}{'s' * (len(culprits) > 1)} {names.listing(culprits)}")
            )


def observe(
    data: object,
    *,
    metric: Metric = "euclidean",
    labels: Iterable[object] | None = None,
    standardize: bool = False,
) -> Observations:
    """The rows of a table, or with ``metric="precomputed"`` the objects of a distance matrix."""
    if metric == "precomputed":
        if standardize:
            raise InputError("standardize applies to raw data, not to precomputed distances")
        distances = as_distances(data, labels=labels)
        return Observations(distances.labels, distances.condensed, metric)
    table = as_table(data, labels=labels)
    return of_points(
        prepared(table, standardize), metric, Axis("row", table.rows), Axis("column", table.columns)
    )


def prepared(table: Table, standardize: bool) -> Floats:
    """The values of a table whose rows are about to be taken as observations."""
    if looks_like_distances(table.values):
        warn(
            "the table looks like a distance matrix, but its rows are taken as observations; "
            "if it is one, set metric to 'precomputed'"
        )
    return standardized(table.values, Axis("column", table.columns)) if standardize else table.values


def of_points(points: Floats, metric: Metric, objects: Axis, variables: Axis) -> Observations:
    """Finite points, refused by name where the metric is not defined on them."""
    if not callable(metric):
        choice("metric", metric, METRICS)
    if metric == "correlation":
        objects.refuse(np.ptp(points, axis=1) == 0, "correlation is not defined for the constant {}")
    elif metric in ("cosine", "jensenshannon"):
        objects.refuse(~points.any(axis=1), f"{metric} is not defined for the all-zero {{}}")
    elif metric in ("seuclidean", "mahalanobis") and len(points) > 1:
        variables.refuse(np.ptp(points, axis=0) == 0, f"{metric} is not defined with the constant {{}}")
    elif metric in _BINARY:
        other = ((points != 0) & (points != 1)).any(axis=0)
        variables.refuse(other, f"{metric} is for data of 0 and 1, but there are other values in {{}}")
    numbered = tuple(objects.labels) == tuple(range(len(points)))
    return Observations(None if numbered else tuple(objects.labels), points, metric, objects.noun)


def standardized(values: Floats, columns: Axis) -> Floats:
    """Each column with mean 0 and standard deviation 1, by the divisor n."""
    spread = np.ptp(values, axis=0)
    columns.refuse(spread == 0, "cannot standardise the constant {}")
    centred = (values - values.mean(axis=0)) / spread
    return centred / centred.std(axis=0)


def looks_like_distances(values: Floats) -> bool:
    """Whether a table of more than two rows is symmetric, not negative, and zero on its diagonal."""
    square = len(values) == values.shape[1] > 2 and not values.diagonal().any()
    return bool(square and values.min() >= 0 and values.any() and np.allclose(values, values.T))
