"""The stations nearest to each station."""

import numpy as np

from orfpub.geodesy.arrays import Floats, Ints

# Up to this many points, comparing every pair takes less time than importing SciPy.
_FEW = 800


def nearest_others(points: Floats, count: int) -> Ints:
    """For each point of the unit sphere the `count` nearest others, or all; nearest first."""
    found_count = min(count + 1, len(points))
    if len(points) <= _FEW:
        squares = sum((axis[:, None] - axis) ** 2 for axis in points.T)
        found = np.argsort(squares, axis=1, kind="stable")[:, :found_count]
    else:
        from scipy.spatial import KDTree

        found = KDTree(points).query(points, found_count)[1]
    # Among coincident stations a station need not come first in its own list, or at all.
    is_self = found == np.arange(len(points))[:, None]
    return np.take_along_axis(found, np.argsort(is_self, axis=1, kind="stable"), axis=1)[:, :-1]
