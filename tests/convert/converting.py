"""A simulated frame with every kind of station, frame and map grid, and published examples."""

import csv
import io
from functools import cache

import numpy as np
from networks import TO_GDA94, realized, simulated

from orfpub.api.convert import convert_file, convert_points
from orfpub.products.downloads import Downloads
from orfpub.products.publication import Publication

# EUREF Technical Note 1, Appendix B: one station in ITRF2020 at 2010.0.
P = {"x_m": 4027893.6750, "y_m": 307045.9069, "z_m": 4919475.1721}
P_VELOCITY = {"vx_m_yr": -0.01361, "vy_m_yr": 0.01686, "vz_m_yr": 0.01024}

FRAMES = [
    # EPSG:11818
    {
        "name": "HTRS07",
        "base": "ITRF2005",
        "fixed_epoch": 2007.5,
        "to_base": {"translation_mm": [-384, 291, 236]},
    },
    {
        "name": "GDA94",
        "base": "ITRF2008",
        "from_base": TO_GDA94,
    },
    # GDA2020 Technical Manual
    {
        "name": "ATRF",
        "base": "ITRF2014",
        "plate": {"epoch": 2020.0, "rotation_rate_mas_yr": [1.50379, 1.18346, 1.20716]},
    },
    # Made up, with parameters as large as those of a classical datum.
    {
        "name": "OLD+1",
        "base": "ETRF2000",
        "to_base": {
            "convention": "position_vector",
            "translation_mm": [-200_000, 75_000, 247_000],
            "rotation_mas": [900, -2500, 4000],
            "scale_ppb": 12_000,
        },
    },
]
TM07 = {
    "name": "TM07",
    "frame": "HTRS07",
    "central_meridian_deg": 24,
    "scale_factor": 0.9996,
    "false_easting_m": 500_000,
    "false_northing_m": -2_000_000,
}
GRIDS = [
    TM07,
    {"name": "UTM34", "frame": "ORF", "epsg": 25834},
    {**TM07, "name": "LOCAL", "frame": "ETRF2000", "origin_latitude_deg": 36.5},
]
DECLARED = {"frames": FRAMES, "grids": GRIDS}


def stations():
    """JUMP has two solutions with a gap between, and moves 5 cm up and 3 mm/yr east at the jump.
    ROUGH has no height, FLAT no vertical rate, and STILL no velocity."""
    rows = simulated(40)
    fields = {key: getattr(rows, key).copy() for key in ("code", "lon_deg", "lat_deg", "h_m")}
    velocity = rows.velocity_mm_yr.copy()
    start, end = np.full((2, len(rows)), np.nan)
    fields["code"][:5] = ["JUMP", "JUMP", "ROUGH", "FLAT", "STILL"]
    for values in (fields["lon_deg"], fields["lat_deg"], fields["h_m"], velocity):
        values[1] = values[0]
    fields["h_m"][1] += 0.05
    velocity[1, 0] += 3
    start[:2], end[:2] = (2005, 2015.5), (2015, 2024)
    fields["h_m"][2] = velocity[3, 2] = velocity[4] = np.nan
    precise = np.arange(len(rows)) != 2
    return simulated(40, **fields, velocity_mm_yr=velocity, start=start, end=end, precise=precise)


@cache
def publication():
    return Publication(Downloads(realized(stations(), **DECLARED)))


def convert(from_frame, to_frame, published=None, **columns):
    return convert_points(
        published or publication(), from_frame=from_frame, to_frame=to_frame, **columns
    )


def convert_text(folder, content, from_frame="ITRF2020@2026", to_frame="ORF@2020", **options):
    path = folder / "points.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return convert_file(publication(), path, from_frame=from_frame, to_frame=to_frame, **options)


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode() if isinstance(data, bytes) else data)))


def stack(points, pattern="{}_m", axes="xyz"):
    """Three columns as an (n, 3) array."""
    return np.column_stack([points[pattern.format(axis)] for axis in axes])


def scattered(count, seed=3, radius_deg=2.0):
    """Points among the stations."""
    x, y, z = np.random.default_rng(seed).uniform(-1, 1, (3, count))
    return {"lon_deg": 23 + radius_deg * x, "lat_deg": 38 + radius_deg * y, "h_m": 1000 + 999 * z}


CLEAN = """name,lon_deg,lat_deg,h_m,epoch
Αθήνα,23.7275,37.9838,-12.5,2026.0
"B, 2",22.5,38.25,1100.125,
"""
_SEMICOLONS = """name;lon_deg;lat_deg;h_m;epoch
Αθήνα;23,7275;37,9838;-12,5;2026.0
B, 2;22,5;38,25;1100,125;
"""
# The same two points as people save them.
SAVED = {
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "windows-1253": CLEAN.replace("\n", "\r\n").encode("cp1253"),
    "carriage returns": CLEAN.replace("\n", "\r").encode(),
    "semicolons and decimal commas": _SEMICOLONS.encode(),
    "grouped thousands": _SEMICOLONS.replace("1100,", "1.100,").encode(),
    "tabs": _SEMICOLONS.replace(";", "\t").encode(),
    "title and empty rows": f"Station list, epoch 2026\n\n{CLEAN},,,,\n\n# the end\n".encode(),
    "a blank before a quote": CLEAN.replace(",22.5", ', "22.5"').encode(),
    "trailing separators": CLEAN.replace("\n", ",,\n").encode(),
    "letter case and units": CLEAN.replace(
        "lon_deg,lat_deg,h_m", "Longitude, LAT (deg),H [m]"
    ).encode(),
    "unicode minus": CLEAN.replace("-", "−").encode(),
    "degrees and minutes": CLEAN.replace("22.5,38.25", "22 30 00,38°15′N").encode(),
    "blanks": CLEAN.replace("125,", '125 ""').replace(",", "  ").replace("B   2", "B, 2").encode(),
}
