"""A solution's numbers as the table and the station pages print them."""

from typing import Any

import numpy as np

from orfpub.geodesy.angles import format_dms
from orfpub.geodesy.arrays import Floats
from orfpub.geodesy.ellipsoid import from_enu
from orfpub.network.solutions import Solutions
from orfpub.site.numbers import UNKNOWN, fixed

# A tenth of a millimetre in each form.
_DEGREE_DECIMALS, _METRE_DECIMALS = 9, 4
_FIGURE_SPACE = "\u2007"


def given_decimals(rows: Solutions) -> dict[str, int]:
    """The decimals that the source gave to approximate positions, which are shown as given."""
    rough = ~rows.precise
    return {
        "degrees": _decimals(np.r_[rows.lon_deg[rough], rows.lat_deg[rough]], _DEGREE_DECIMALS),
        "metres": _decimals(rows.h_m[rough], _METRE_DECIMALS),
    }


def _decimals(values: Floats, most: int) -> int:
    known = values[np.isfinite(values)]
    exact = (n for n in range(1, most) if (np.abs(np.round(known, n) - known) < 1e-11).all())
    return next(exact, most)


def solution_cells(rows: Solutions) -> list[dict[str, Any]]:
    """For each solution, its cells by name; vectors are triples of cells."""
    given, precise = given_decimals(rows), rows.precise.tolist()

    def coordinate(values: Floats, full: int, rough: int) -> list[str]:
        # Figure spaces keep a short value's decimal point in line with the others'.
        padding = _FIGURE_SPACE * (full - rough) if any(precise) else ""
        return [
            fixed(value, full) if exact else fixed(value, rough) + padding
            for value, exact in zip(values.tolist(), precise, strict=True)
        ]

    def dms(values: Floats) -> list[str]:
        pairs = zip(values.tolist(), precise, strict=True)
        return [format_dms(value) if exact else UNKNOWN for value, exact in pairs]

    columns = {
        "precise": precise,
        "lat": coordinate(rows.lat_deg, _DEGREE_DECIMALS, given["degrees"]),
        "lon": coordinate(rows.lon_deg, _DEGREE_DECIMALS, given["degrees"]),
        "h": coordinate(rows.h_m, _METRE_DECIMALS, given["metres"]),
        "lat_dms": dms(rows.lat_deg),
        "lon_dms": dms(rows.lon_deg),
        "xyz": _triples(np.where(rows.precise[:, None], rows.xyz_m, np.nan), _METRE_DECIMALS),
        "sigma_position": _triples(rows.sigma[:, :3], 1),
        "velocity": _triples(rows.velocity_mm_yr, 2),
        "sigma_velocity": _triples(rows.sigma[:, 3:], 2),
        "velocity_xyz": _triples(from_enu(rows.velocity_mm_yr, rows.lon_deg, rows.lat_deg), 2),
        "speed": [fixed(value, 2) for value in rows.speed_mm_yr.tolist()],
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _triples(values: Floats, decimals: int) -> list[list[str]]:
    return [[fixed(value, decimals) for value in row] for row in values.tolist()]
