"""A box of longitude and latitude, which may cross the antimeridian."""

from typing import Self

import numpy as np
from pydantic import model_validator

from orfpub.geodesy.arrays import Flags, Floats
from orfpub.network.settings import Latitude, Longitude, Settings

# Keeps a station on an edge inside, whatever rounding its longitude met on the way.
_EDGE_DEG = 1e-9


class Region(Settings):
    """From `west` eastward to `east`, edges included."""

    west: Longitude
    east: Longitude
    south: Latitude
    north: Latitude

    @model_validator(mode="after")
    def _has_an_area(self) -> Self:
        if self.south >= self.north or self.west == self.east:
            raise ValueError("the box is empty. Put south below north, and west apart from east.")
        return self

    def holds(self, lon_deg: Floats, lat_deg: Floats) -> Flags:
        width = (self.east - self.west) % 360 or 360
        along = (lon_deg - self.west + _EDGE_DEG) % 360 <= width + 2 * _EDGE_DEG
        across = (lat_deg >= self.south - _EDGE_DEG) & (lat_deg <= self.north + _EDGE_DEG)
        return np.asarray(along & across)
