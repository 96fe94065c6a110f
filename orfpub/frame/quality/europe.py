"""Whether a network is one for which ETRF2000 is the natural comparison."""

import numpy as np

from orfpub.geodesy.angles import wrap_longitude
from orfpub.geodesy.arrays import Floats

# West, east, south, north. The southern boxes keep clear of Africa and the Levant.
_EUROPE = (
    (-25, 45, 37.5, 82),
    (-10, -1, 35.95, 37.5),
    (11.8, 35, 34.5, 37.5),
    (35, 45, 36, 37.5),
)


def is_european(lon_deg: Floats, lat_deg: Floats) -> bool:
    """Whether more than two thirds of the stations lie in Europe, Iceland and Turkey included."""
    lon, lat = wrap_longitude(lon_deg), np.asarray(lat_deg)
    inside = np.zeros(lon.shape, dtype=bool)
    for west, east, south, north in _EUROPE:
        inside |= (west <= lon) & (lon <= east) & (south <= lat) & (lat <= north)
    return bool(3 * inside.sum() > 2 * inside.size)
