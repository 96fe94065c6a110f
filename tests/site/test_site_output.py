"""The output folder, and the same bytes from the same sources."""

import os
import shutil
import subprocess
import sys

import pytest
from building import small_project, tree
from networks import orfpub as run
from networks import write_project

import orfpub
from orfpub.site import output


def test_a_folder_that_orfpub_did_not_make_is_left_alone(tmp_path):
    small_project(tmp_path)
    (tmp_path / "thesis").mkdir()
    (tmp_path / "thesis/index.html").write_text("mine")
    before = tree(tmp_path)
    for target in ("thesis", "thesis/index.html", ".", "site_src"):
        with pytest.raises(orfpub.InputError, match="Choose another folder"):
            orfpub.build(tmp_path, tmp_path / target)
    assert tree(tmp_path) == before


@pytest.mark.parametrize("in_one_step", [True, False])
def test_a_rebuild_drops_stale_pages_and_keeps_what_others_added(
    tmp_path, monkeypatch, in_one_step
):
    if not in_one_step:
        monkeypatch.setattr(output, "_exchanged", lambda *_: False)
    pages = small_project(tmp_path).parent / "pages"
    pages.mkdir()
    (pages / "old.md").write_text("# Old")
    site = orfpub.build(tmp_path).folder
    (site / ".git").mkdir()
    for name in ("CNAME", ".git/HEAD"):
        (site / name).write_text("kept")
    (pages / "old.md").unlink()
    orfpub.build(tmp_path)
    assert not (site / "old").exists()
    assert (site / "CNAME").read_text() == (site / ".git/HEAD").read_text() == "kept"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["site", "site_src"]


def test_a_build_that_fails_late_leaves_the_previous_site(tmp_path):
    templates = small_project(tmp_path).parent / "templates"
    before = tree(orfpub.build(tmp_path).folder)
    templates.mkdir()
    (templates / "station.html").write_text("fine\n{{ no_such_name }}")
    with pytest.raises(orfpub.InputError, match=r"station\.html, line 2: 'no_such_name'"):
        orfpub.build(tmp_path)
    assert tree(tmp_path / "site") == before
    assert sorted(path.name for path in tmp_path.iterdir()) == ["site", "site_src"]


def test_a_killed_build_leaves_the_previous_site(tmp_path):
    small_project(tmp_path)
    before = tree(orfpub.build(tmp_path).folder)
    small_project(tmp_path, version="2.0")
    killed_while_writing = (
        "import os, orfpub; from orfpub.progress import reporting_to\n"
        "with reporting_to(lambda stage: 'station pages' in stage and os._exit(9)):\n"
        "    orfpub.build()"
    )
    assert (
        subprocess.run([sys.executable, "-c", killed_while_writing], cwd=tmp_path).returncode == 9
    )
    assert tree(tmp_path / "site") == before
    assert tree(orfpub.build(tmp_path).folder) != before


def test_the_same_sources_give_the_same_bytes_anywhere_and_under_mkdocs(tmp_path):
    here, there = tmp_path / "a", tmp_path / "deeper" / "φάκελος b"
    orfpub.init(here)
    write_project(here, title="Πλαίσιο", url="https://example.org/")
    shutil.copytree(here, there)
    assert run("build", here, env={**os.environ, "PYTHONHASHSEED": "1"}).returncode == 0
    elsewhere = {"TZ": "Pacific/Kiritimati", "LC_ALL": "C", "PYTHONHASHSEED": "2"}
    elsewhere["OPENBLAS_NUM_THREADS"] = "1"
    command = [sys.executable, "-m", "mkdocs", "build", "--strict"]
    subprocess.run(command, cwd=there, env={**os.environ, **elsewhere}, check=True)
    first, second = tree(here / "site"), tree(there / "site")
    assert [name for name in first | second if first.get(name) != second.get(name)] == []
    assert not any(str(tmp_path).encode() in data for data in first.values())
