import numpy as np
import pytest
from pyproj import Transformer
from station_files import LAYOUTS, kinds, read, refusal

GLOBK = LAYOUTS["globk"]
XYZ = Transformer.from_pipeline("+proj=cart +ellps=GRS80").transform(21.2504, 38.4997, 321.0)
PLACE = "code,x_m,y_m,z_m,sigma_u_m\nAAAA,{:.4f},{:.4f},{:.4f},0.002\nBBBB,,,,\n".format(*XYZ)


def table(folder, text, **keys):
    (folder / "more.csv").write_text(text, encoding="utf-8")
    return {"details": {"file": "more.csv", **keys}}


def test_texts_are_added_by_code_in_either_spelling(tmp_path):
    text = "Site;Name;DOMES;Agency\nbbbb;Αθήνα;90002M001;\nCCCC_GPS;Third;;Survey\nZZZZ;Gone;;\n"
    source = read(tmp_path, GLOBK, format="globk", **table(tmp_path, text))
    rows = source.solutions
    assert (rows.name.tolist(), rows.domes[1], rows.operator[2]) == (
        ["", "Αθήνα", "Third"],
        "90002M001",
        "Survey",
    )
    assert (kinds(source), source.notices[0].stations) == (["unmatched_details"], ("ZZZZ",))


def test_precise_coordinates_go_to_the_latest_solution(tmp_path):
    later = GLOBK.splitlines()[0].replace("_GPS", "_2PS")
    rows = read(tmp_path, GLOBK + later, **table(tmp_path, PLACE, epoch=2018.5)).solutions
    assert rows.precise.tolist() == [False, False, False, True]
    np.testing.assert_allclose(rows.xyz_m[3], XYZ, atol=1e-4, rtol=0)
    np.testing.assert_allclose(rows.sigma[3], [np.nan, np.nan, 2, 0.4, 0.3, 2])
    assert (rows.epoch[3], rows.velocity_mm_yr[3, 0]) == (2018.5, 15.1)


@pytest.mark.parametrize(
    ("text", "keys", "expected"),
    [
        (PLACE, {}, "line 2, station AAAA: precise coordinates with no epoch"),
        (PLACE.replace("AAAA", "CCCC"), {"epoch": 2018}, "line 2, station CCCC: over 2 km"),
        (PLACE.replace("BBBB", "AAAA"), {"epoch": 2018}, "line 3, station AAAA: a second row"),
        (PLACE.replace("BBBB,", "BBBB,5"), {"epoch": 2018}, "half a position"),
        ("Frame: ETRF2000\n" + PLACE, {"epoch": 2018}, "it is in ETRF2000"),
        ("AAAA,First\nBBBB,Second\n", {}, "source.details.columns"),
    ],
)
def test_faults_of_the_second_table(tmp_path, text, keys, expected):
    assert expected in refusal(tmp_path, GLOBK, **table(tmp_path, text, **keys))


def test_declared_columns_of_a_table_with_no_header_and_no_numbers(tmp_path):
    keys = table(tmp_path, "AAAA,First\nBBBB,Second\n", columns=["code", "name"])
    assert read(tmp_path, GLOBK, **keys).solutions.name.tolist() == ["First", "Second", ""]
