"""What a comment above a table with no header may say of it."""

import pytest

from orfpub.errors import InputError
from orfpub.project import load_network, open_project

ROWS = "".join(f"2{n}.5 3{n}.5 2{n}.1 1{n}.2 0.2 0.3 0 S00{n}\n" for n in range(4))


def read(tmp_path, text):
    (tmp_path / "a.txt").write_text(text)
    return load_network(open_project(tmp_path / "a.txt", "ITRF2014", 2020))[0]


@pytest.mark.parametrize(
    "header", ["Breite Laenge vN vO sN sO Korr Punkt", "Latitud Longitud Vnorte Veste a b c Punto"]
)
def test_a_foreign_header_that_puts_north_first_is_refused(tmp_path, header):
    with pytest.raises(InputError, match=r"source\.columns"):
        read(tmp_path, f"# {header}\n{ROWS}")


@pytest.mark.parametrize(
    ("comment", "kind"),
    [("aa bb cc dd ee ff gg hh", "unknown_header"), ("Ours", "assumed_columns")],
)
def test_a_comment_with_a_word_for_each_column_draws_a_warning(tmp_path, comment, kind):
    assert [notice.kind for notice in read(tmp_path, f"# {comment}\n{ROWS}").notices] == [kind]


def test_a_stated_unit_replaces_the_layout_s(tmp_path):
    assert read(tmp_path, f"# Units: cm/yr\n{ROWS}").solutions.velocity_mm_yr[0, 0] == 201


def test_globk_s_closing_statistics_are_no_row(tmp_path):
    rows = "".join(f"2{n}.5 3{n}.5 23 13 0 0 0.2 0.3 0 1 0 0.8 S00{n}_GPS\n" for n in range(4))
    closing = "VEL STATISTICS: For 4 RefSites WRMS ENU 0.2 0.3 0.9 mm/yr NRMS ENU 1.0 1.1 1.2\n"
    assert len(read(tmp_path, rows + closing).solutions) == 4
