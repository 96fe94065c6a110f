"""Euler poles and rotation rates (Bitharis et al. 2017, Eq. 12)."""

import math
from dataclasses import dataclass

import numpy as np

from orfpub.geodesy.arrays import Floats
from orfpub.geodesy.ellipsoid import enu_axes, unit_vectors

_MAS_YR_PER_DEG_MYR = 3.6


@dataclass(frozen=True)
class EulerPole:
    """An anticlockwise rotation about the pole. Sigmas are NaN where they cannot be told."""

    lat_deg: float
    lon_deg: float
    rate_deg_myr: float
    sigma_lat_deg: float = math.nan
    sigma_lon_deg: float = math.nan
    sigma_rate_deg_myr: float = math.nan

    def rotation_mas_yr(self) -> Floats:
        return unit_vectors(self.lon_deg, self.lat_deg) * self.rate_deg_myr * _MAS_YR_PER_DEG_MYR


def euler_pole(rotation_mas_yr: Floats, covariance: Floats) -> EulerPole:
    """The pole of a body that turns at these rates, with first-order sigmas."""
    x, y, z = rotation_mas_yr.tolist()
    axial, rate = math.hypot(x, y), math.hypot(x, y, z)
    lon_deg, lat_deg = math.degrees(math.atan2(y, x)), math.degrees(math.atan2(z, axial))
    axes = enu_axes(lon_deg, lat_deg)
    east, north, along = np.sqrt(np.maximum(np.diag(axes @ covariance @ axes.T), 0)).tolist()
    return EulerPole(
        lat_deg,
        lon_deg,
        rate / _MAS_YR_PER_DEG_MYR,
        math.degrees(north / rate) if rate else math.nan,
        math.degrees(east / axial) if axial else math.nan,
        along / _MAS_YR_PER_DEG_MYR,
    )
