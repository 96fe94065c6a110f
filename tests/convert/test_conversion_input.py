"""What the array API refuses, and what it takes."""

from dataclasses import FrozenInstanceError
from datetime import date

import numpy as np
import pytest
from converting import P_VELOCITY, P, convert

from orfpub.errors import InputError

HERE = {"lon_deg": 23.0, "lat_deg": 38.0}


@pytest.mark.parametrize("only", [False, True])
@pytest.mark.parametrize(
    ("source", "target", "columns", "message"),
    [
        ("ITRF2020", "ETRF2000@2010", P, "epoch of the points is not given"),
        ("ITRF2020@2010", "ETRF2000", P, "epoch to convert to is not given"),
        ("ITRF2020@2010", "ORF@2010", {**P, "epoch": 2011}, r"is 2011\.0, .* ITRF2020@2010\.0"),
        ("ITRF2020", "ORF@2010", {**P, "epoch": [2010, np.nan]}, "point 1: epoch is empty"),
        ("ITRF2020", "ORF@2010", {**P, "epoch": 10}, "not a year between"),
        ("ITRF2020@2010", "TM07@2010", P, r"TM07 is static: .* 2007\.5, and not to 2010\.0"),
        ("HTRS07", "ORF@2010", {**HERE, "epoch": 2010}, r"HTRS07 is static, at 2007\.5"),
        ("ITRF2021@2010", "ORF@2010", P, "Did you mean ITRF2020"),
        ("ORF@soon", "ORF@2010", P, "'soon' is not an epoch"),
        ("ORF@2010", "ORF@2010", {**P, "z_m": 4919.475}, "km from the Earth's centre"),
        ("ORF@2010", "ORF@2010", {**P, "y_m": np.nan}, "y_m is empty"),
        ("ORF@2010", "ORF@2010", {**P, "y_m": np.inf}, "y_m: a value is infinite"),
        ("ORF@2010", "ORF@2010", {**P, "y_m": "east"}, "y_m: .*Give numbers"),
        ("ORF@2010", "ORF@2010", {"x_m": 1, "y_m": 2}, "Add z_m"),
        ("ORF@2010", "ORF@2010", {"lon_deg": 38, "lat_deg": 123}, "lat_deg is beyond ±90"),
        ("ORF@2010", "ORF@2010", {**HERE, "h_m": 1e6}, "h_m is beyond"),
        ("ORF@2010", "ORF@2010", {"lon_deg": [1, 2], "lat_deg": [1, 2, 3]}, "differ in length"),
        ("ORF@2010", "ORF@2010", {"lon_deg": [[1, 2]], "lat_deg": 1}, "several axes"),
        ("ORF@2010", "ORF@2010", {"lon": 1}, "'lon' is not a column"),
        ("ORF@2010", "ORF@2010", {}, "no points"),
        ("HTRS07", "TM07", {"easting_m": 5e5, "northing_m": 2e6}, "need a map grid"),
        ("TM07", "HTRS07", {"easting_m": 5e5, "northing_m": 4.2e7}, "central meridian of TM07"),
        ("HTRS07", "TM07", {"lon_deg": -156, "lat_deg": 38}, "central meridian of TM07"),
        ("ORF@2010", "ORF@2020", {**P, **P_VELOCITY, "vx_m_yr": -13.6}, "millimetres per year"),
        ("IGS20@2010", "ORF@2020", {**P, "ve_mm_yr": 0.02, "vn_mm_yr": 0.01}, "metres per year"),
        ("HTRS07", "ORF@2020", {**P, **P_VELOCITY}, "takes its velocity in ITRF2005"),
        ("ORF@2010", "TM07", {**P, **P_VELOCITY, "velocity_frame": "Eurasia"}, "in SIM-ORF"),
        ("ORF@2010", "ORF@2020", {**HERE, "vu_mm_yr": 1}, "vu_mm_yr is given without"),
        ("ORF@2010", "ORF@2020", {"station": "JUMP", **P_VELOCITY}, "velocity is given with no"),
        ("ORF@2010", "ORF@2020", {**HERE, "sigma_n_m": -1}, "sigma_n_m is negative"),
        ("ORF@2010", "ORF@2020", {**HERE, "frame": "TM07"}, "frame is TM07, but .* SIM-ORF"),
    ],
)
def test_bad_input_is_refused_with_its_cause(source, target, columns, message, only):
    with pytest.raises(InputError, match=message):
        convert(source, target, **columns, positions_only=only)


@pytest.mark.parametrize(
    "epoch",
    [2020.5, "2020-07-02", date(2020, 7, 2), np.datetime64("2020-07-02T00:00:00.000000000")],
)
def test_epochs_come_in_any_form(epoch):
    points = convert("IGS14", "ORF@2020.5", **P, epoch=epoch, frame="ITRF2014")
    assert points["velocity_origin"].tolist() == ["none"]


@pytest.mark.parametrize("only", [False, True])
def test_the_result_is_frozen_and_the_input_is_not(only):
    given = {name: np.array([value]) for name, value in P.items()}
    points = convert("ORF@2010", "ORF@2010", **given, positions_only=only)
    with pytest.raises(ValueError, match="read-only"):
        points["x_m"][0] = 0
    with pytest.raises(FrozenInstanceError):
        points.epoch = 0
    given["x_m"][0] = 0
    assert points["x_m"][0] == P["x_m"]


@pytest.mark.parametrize("only", [False, True])
def test_no_points_give_no_points(only):
    assert len(convert("ORF@2010", "TM07", lon_deg=[], lat_deg=[], positions_only=only)["h_m"]) == 0
