import csv
import io
import shutil

import numpy as np
import pytest
from networks import simulated
from published_projects import describe, edit_stations, nudge, publication, small_project
from pyproj import Transformer

from orfpub.errors import InputError
from orfpub.releases.diff import diff
from orfpub.releases.release import release
from orfpub.releases.verify import verify

POINT = (4595220.0, 2039434.0, 3912626.0, 2031.0)
SEVEN_RATES = {"dimensions": 3, "parameters": "rotation+translation+scale"}


def local_frame(shift_mm):
    link = {
        "convention": "position_vector",
        "epoch": 2000.0,
        "translation_mm": [shift_mm, 70_000, -200_000],
        "rotation_mas": [90, -200, 300],
        "rotation_rate_mas_yr": [0.1, 0.5, -0.7],
    }
    return [{"name": "LOCAL", "base": "ITRF2014", "from_base": link}]


def through(pipeline, point=POINT):
    return Transformer.from_pipeline(pipeline).transform(*point)


def rows(published, name="stations.csv"):
    reader = csv.DictReader(io.StringIO(published.files[name].decode()))
    return {row["code"]: row for row in reader}


@pytest.mark.parametrize("method", [{}, SEVEN_RATES])
def test_held_rates_keep_the_coordinates_of_unchanged_stations(tmp_path, method):
    project = small_project(tmp_path, realization=method)
    release(project)
    first = publication(project)
    edit_stations(project, lambda stations: stations.pop("S000"))
    nudge(project, "S001", "ve_mm_yr", 5)
    describe(project, version="1.1", realization={"hold": "1.0"})
    held = publication(project)
    for key in first.frame:
        if "_rate_" in key or key == "proj":
            assert held.frame[key] == first.frame[key]
    assert np.allclose(held.frame["rate_correlation"], first.frame["rate_correlation"], atol=1e-9)
    for column in ("x_m", "y_m", "z_m", "ve_mm_yr", "vn_mm_yr"):
        assert rows(held)["S002"][column] == rows(first)["S002"][column]
    # Held rates are constants, so a velocity keeps the sigma of its source.
    source = rows(held, "solutions_source.csv")
    assert rows(held)["S002"]["sigma_ve_mm_yr"] == source["S002"]["sigma_ve_mm_yr"]
    describe(project, realization={"hold": None})
    assert publication(project).frame["proj"] != first.frame["proj"]


def test_rates_without_sigmas_can_be_held(tmp_path):
    unknown = simulated(8, covariance=None)
    project = small_project(tmp_path, unknown, realization={"weights": "equal"})
    release(project)
    describe(project, version="1.1", realization={"hold": "1.0"})
    assert publication(project).frame["rotation_rate_sigma_mas_yr"] == [None] * 3


@pytest.mark.parametrize(
    ("method", "remedy"),
    [
        ({"epoch": 2021.0}, "Write `epoch: 2020.0`"),
        ({"frame": "ETRF2000"}, "Write `frame: ITRF2014`"),
        (SEVEN_RATES, "Write `parameters: rotation`"),
        ({"hold": "0.9"}, "Name one of 1.0"),
        ({"hold": "1.1"}, "not an earlier release"),
    ],
)
def test_holding_on_other_terms_says_what_to_write(tmp_path, method, remedy):
    project = small_project(tmp_path)
    release(project)
    describe(project, version="1.1", realization={"hold": "1.0", **method})
    with pytest.raises(InputError, match=remedy):
        publication(project)


def test_rates_cannot_be_held_on_a_redefined_base(tmp_path):
    project = small_project(tmp_path, frames=local_frame(10), realization={"frame": "LOCAL"})
    release(project)
    describe(project, version="1.1", realization={"hold": "1.0"})
    assert [f.name for f in publication(project).frames if ":" in f.name] == ["SIM-ORF:1.0"]
    describe(project, frames=local_frame(11))
    with pytest.raises(InputError, match="LOCAL is not declared as it was"):
        publication(project)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({}, {}),
        ({}, {"realization": {"frame": "ETRF2000", "epoch": 2025.0}}),
        ({"realization": {"frame": "ETRF2000"}}, {"realization": {"frame": "ITRF2020"}}),
        ({"realization": {"frame": "LOCAL"}}, {"frames": local_frame(500)}),
        ({"realization": {"frame": "LOCAL"}}, {"frames": [], "realization": {"frame": None}}),
    ],
)
def test_an_earlier_release_is_the_frame_that_it_published_as_proj_sees_it(tmp_path, first, second):
    project = small_project(tmp_path, frames=local_frame(10), **first)
    release(project)
    old = publication(project)
    edit_stations(project, lambda stations: stations.pop("S000"))
    describe(project, version="2.0", **second)
    new = publication(project)
    in_old, in_new = (through(p.frames.proj("ITRF2014", "ORF")) for p in (old, new))
    assert np.abs(np.subtract(in_old, in_new)).max() > 1e-3
    (listed,) = (t for t in new.frame["transformations"] if t["from"] == "SIM-ORF:1.0")
    compared = diff("1.0", "2.0", source=project).document["transformation"]
    for transformation in (listed, compared):
        assert through(transformation["proj"], in_old) == pytest.approx(in_new, abs=1e-4, rel=0)
    assert new.frames["orf:1.0"].kind == "release"


def test_a_release_on_an_unlinked_frame_gets_no_invented_link(tmp_path):
    project = small_project(tmp_path, source={"frame": "OWN"}, frames=[{"name": "OWN"}])
    release(project)
    describe(project, version="1.1")
    assert "ORF:1.0" in publication(project).frames
    describe(project, source={"frame": "ITRF2014"}, frames=[])
    assert "ORF:1.0" not in publication(project).frames
    found = diff("1.0", "1.1", source=project)
    assert found.document["transformation"] is found.document["rate_change"] is None
    assert "Nothing links" in found.text


def test_a_release_that_holds_another_stands_alone(tmp_path):
    project = small_project(tmp_path / "frame")
    release(project)
    nudge(project, "S001", "ve_mm_yr", 5)
    describe(project, version="1.1", realization={"hold": "1.0"})
    alone = release(project).folder.rename(tmp_path / "fetched")
    shutil.rmtree(project)
    assert verify(alone).verified == ("1.1",)
    again = publication(alone / "inputs").files["frame.json"]
    assert again == (alone / "downloads/frame.json").read_bytes()
