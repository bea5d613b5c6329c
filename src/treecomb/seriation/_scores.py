from treecomb_kernels.jit import Floats

from .._clustering import scaling
from .._formats.distances import as_distances
from .._model.checks import whole_number


def mds(distances: object, *, dimensions: int = 2) -> Floats:
    """Classical multidimensional scaling of a square or condensed distance matrix: one row an object."""
    whole_number("dimensions", dimensions, 1)
    return scaling.principal_coordinates(as_distances(distances).condensed, dimensions)
