import json
import math
from dataclasses import replace
from xml.etree import ElementTree

import markdown
import numpy as np
import pytest
from networks import orfpub, simulated
from published_projects import describe, edit_stations, nudge, publication, small_project

from orfpub.errors import InputError
from orfpub.releases.diff import diff, require_within
from orfpub.releases.release import release


@pytest.fixture
def old(tmp_path):
    return small_project(tmp_path / "old")


@pytest.fixture
def new(tmp_path):
    return small_project(tmp_path / "new", version="1.1")


def station(document, code):
    return next(row for row in document["stations"] if row["code"] == code)


def test_nothing_changed(old, new):
    found = diff(old, new)
    assert [found.document[key] for key in ("added", "removed", "changed", "settings")] == [[]] * 4
    assert found.document["rate_change"]["rotation_rate_mas_yr"] == [0, 0, 0]
    require_within(found, 0, 0)


def test_stations_added_removed_and_changed(old, new):
    def edit(rows):
        rows["S000"]["code"] = "NEW1"
        rows["S004"]["name"] = "Renamed"

    edit_stations(new, edit)
    nudge(new, "S001", "h_m", 0.025)
    nudge(new, "S002", "ve_mm_yr", 2)
    nudge(new, "S005", "sigma_vn_mm_yr", 0.1)
    describe(new, selection={"exclude": [{"stations": ["S003"], "reason": "Landslide"}]})
    found = diff(old, new).document
    assert (found["added"], found["removed"]) == (["NEW1"], ["S000"])
    assert {entry["code"]: entry["what"] for entry in found["changed"]} == {
        "S001": ["position"],
        "S002": ["position", "velocity"],
        "S003": ["used"],
        "S004": ["names"],
        "S005": ["sigma"],
    }
    assert [setting["key"] for setting in found["settings"]] == ["selection.exclude"]
    assert found["largest_shift"] == {"code": "S001", "mm": 25.0}
    assert station(found, "S001")["shift_mm"] == [0, 0, 25]
    # 2 mm/yr for the five years from the file's epoch to the frame's.
    assert station(found, "S002")["shift_mm"] == [10, 0, 0]
    before, after = (publication(side).frame["rotation_rate_mas_yr"] for side in (old, new))
    change = found["rate_change"]["rotation_rate_mas_yr"]
    assert change == pytest.approx(np.subtract(after, before), abs=1e-9)


def test_a_new_solution_is_a_change(old, new):
    def split(rows):
        rows["later"] = {**rows["S001"], "valid_from": "2022.0"}
        rows["S001"]["valid_to"] = "2022.0"

    edit_stations(new, split)
    assert diff(old, new).document["changed"] == [{"code": "S001", "what": ["solutions"]}]


def test_new_rates_move_coordinates_only_away_from_the_epoch(old, new):
    edit_stations(new, lambda rows: rows.pop("S000"))
    assert diff(old, new).document["largest_shift"]["mm"] == 0
    later = diff(old, new, epoch="2030-01-01").document
    assert later["largest_shift"]["mm"] > 1
    for row in later["stations"]:
        ten_years = np.multiply(row["velocity_change_mm_yr"], 10)
        assert row["shift_mm"] == pytest.approx(ten_years, abs=0.011)


def test_a_new_epoch_shifts_the_printed_coordinates_and_changes_no_station(old, new):
    describe(new, realization={"epoch": 2025.0})
    found = diff(old, new)
    assert found.document["changed"] == []
    assert "from epoch 2020.0 to epoch 2025.0" in found.text
    travel = publication(old).source.solutions.velocity_mm_yr[0] * 5
    assert station(found.document, "S000")["shift_mm"] == pytest.approx(travel, abs=0.01)


def test_a_new_base_frame_changes_no_station_and_no_rotation_of_the_frame(old, new):
    describe(old, realization={"frame": "ETRF2014"})  # ITRF2014, turned and nothing else
    found = diff(old, new).document
    assert found["changed"] == []
    assert found["old"]["rotation_rate_mas_yr"] != found["new"]["rotation_rate_mas_yr"]
    assert found["rate_change"]["rotation_rate_mas_yr"] == pytest.approx([0, 0, 0], abs=1e-6)


def test_approximate_positions_have_no_shift_and_cannot_pass_a_limit_on_it(tmp_path):
    rows = simulated(8, h_m=math.nan, epoch=math.nan, precise=False)
    rows = replace(rows, velocity_mm_yr=rows.velocity_mm_yr * [1, 1, math.nan])
    old, new = (small_project(tmp_path / name, rows) for name in ("old", "new"))
    nudge(new, "S001", "vn_mm_yr", 3)
    found = diff(old, new)
    assert found.document["largest_shift"] is station(found.document, "S001")["shift_mm"] is None
    assert station(found.document, "S001")["velocity_change_mm_yr"][2] is None
    assert found.document["largest_velocity_change"]["code"] == "S001"
    with pytest.raises(InputError, match="no shift is known"):
        require_within(found, 1000, None)
    with pytest.raises(InputError, match="velocity of S001 changes"):
        require_within(found, None, 1)
    require_within(found, None, 3)


def test_networks_with_no_common_station(old, tmp_path):
    other = small_project(tmp_path / "other", simulated(5, code=list("ABCDE")))
    found = diff(old, other)
    assert (found.document["stations"], found.document["added"]) == ([], list("ABCDE"))
    assert "unknown" in found.markdown
    with pytest.raises(InputError, match="no station has a velocity in both"):
        require_within(found, None, 1000)


def test_versions_folders_and_descriptions_name_the_same_things(old):
    folder = release(old).folder
    nudge(old, "S001", "h_m", 0.004)  # before the version is raised
    sides = [("1.0", old), ("v1.0", old / "site_src/network.yml"), (folder, old)]
    for pair in sides:
        assert diff(*pair, source=old).document["largest_shift"] == {"code": "S001", "mm": 4.0}
    with pytest.raises(InputError, match=r"one of the versions 1\.0"):
        diff("0.9", "1.0", source=old)
    with pytest.raises(InputError, match="--source"):
        diff("1.0", old, source=old.parent)


@pytest.mark.parametrize("code", ["<b>x</b>", "a|b", "[a](b)", "*x*_y_", "`x`&amp;"])
def test_codes_stay_text_in_markdown(tmp_path, code):
    rows = simulated(4, code=[code, "B", "C", "D"])
    old, new = (small_project(tmp_path / name, rows) for name in ("old", "new"))
    nudge(new, code, "h_m", 0.01)
    html = markdown.markdown(diff(old, new).markdown, extensions=["tables"])
    assert code in [cell.text for cell in ElementTree.fromstring(f"<p>{html}</p>").iter("td")]


def test_the_command_prints_the_report_and_fails_over_the_limit(old, new):
    nudge(new, "S001", "h_m", 0.025)
    within = orfpub("diff", old, new, "--max-shift", "25")
    assert within.returncode == 0
    assert "Largest shift of a coordinate: 25.00 mm at S001 (epoch 2020.0)" in within.stdout
    over = orfpub("diff", old, new, "--max-shift", "24.9", "--format", "json")
    assert over.returncode == 1
    assert "S001 shifts by 25.00 mm" in over.stderr
    assert json.loads(over.stdout)["largest_shift"]["mm"] == 25
    assert orfpub("diff", old, new, "--max-shift", "nan").returncode == 2
