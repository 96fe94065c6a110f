"""The manual's examples run, and its links and lists are true."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer
import yaml
from building import ROOT, rows_of, small_project, text_of
from networks import settings

import orfpub
from orfpub.cli import app
from orfpub.formats.description_file import validate_description
from orfpub.network.description import Description

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def manual(name):
    return (ROOT / name).read_text("utf-8")


def blocks(name, *languages):
    found = re.findall(r"^```(\w*)\n(.*?)^```$", manual(name), re.S | re.M)
    return [(language, code) for language, code in found if language in languages]


def shell(script, folder):
    people = {
        f"GIT_{role}_{key}": "test" for role in ("AUTHOR", "COMMITTER") for key in ("NAME", "EMAIL")
    }
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, **people, "PATH": path}
    return subprocess.check_output(["sh", "-ec", script], cwd=folder, env=environment, text=True)


def test_the_tutorial(tmp_path):
    script = "".join(
        code if language == "sh" else f"cat >> site_src/network.yml <<'END'\n{code}END\n"
        for language, code in blocks("docs/tutorial.md", "sh", "yaml")
    )
    printed = shell(script, tmp_path)
    site = tmp_path / "my-frame/site"
    assert "Version 1.0 is superseded" in text_of(site / "releases/1.0/index.html")
    assert len(rows_of(site / "downloads/stations.csv")) == 150
    assert "Corner" in printed and "model" in printed.splitlines()[-1]


def test_the_readme_and_the_commands_page(tmp_path):
    # The README's first block runs make, which is what runs these tests.
    _, *readme = (code for _, code in blocks("README.md", "sh"))
    ours = [line for code in readme for line in code.splitlines() if line.startswith("orfpub")]
    stations = "python -m orfpub.simulation > stations.csv\n"
    shell(stations + "\n".join(ours), tmp_path)
    shell(blocks("docs/commands.md", "sh")[0][1], tmp_path)
    assert all((tmp_path / name / "index.html").is_file() for name in ("out", "quick-look"))


def test_the_commands_for_other_ci(tmp_path):
    for name in ("base", "change"):
        small_project(tmp_path / name)
    orfpub.release(tmp_path / "change")
    shell(
        "TAG=v1.0\n" + "".join(code for _, code in blocks("docs/releases.md", "sh")),
        tmp_path / "change",
    )
    assert (tmp_path / "change/public/releases/1.0/manifest.json").is_file()


def test_the_api_page(tmp_path):
    subprocess.run(
        [sys.executable, "-c", blocks("docs/api.md", "python")[0][1]], cwd=tmp_path, check=True
    )
    assert (tmp_path / "public/index.html").is_file()


def test_the_page_on_the_site(tmp_path):
    examples = dict(blocks("docs/site.md", "markdown", "yaml", "html"))
    sources = small_project(tmp_path, **yaml.safe_load(examples["yaml"])).parent
    files = {
        "pages/law.md": examples["markdown"],
        "templates/base.html": examples["html"],
        "logo.svg": "",
    }
    for name, text in files.items():
        (sources / name).parent.mkdir(exist_ok=True)
        (sources / name).write_text(text, "utf-8")
    built = orfpub.build(tmp_path)
    page = text_of(built.folder / "law/index.html")
    assert all(text in page for text in ("Λήψεις", "at epoch 2020.0", "SIM-ORF is the legal frame"))
    assert built.notices == ()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_descriptions_are_valid_and_links_lead_somewhere(page):
    for _, code in blocks(page, "yaml"):
        assert isinstance(validate_description(settings(**yaml.safe_load(code)), page), Description)
    prose = re.sub(r"^```.*?^```$", "", manual(page), flags=re.S | re.M)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", manual(target), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_every_flag_key_and_column_is_in_the_manual():
    text = "".join(map(manual, PAGES))
    commands = typer.main.get_command(app).commands.values()
    flags = [option.opts for command in commands for option in command.params]
    assert [opts for opts in flags if opts[0][0] == "-" and not any(o in text for o in opts)] == []
    schema = Description.model_json_schema()
    keys = {key for part in (schema, *schema["$defs"].values()) for key in part["properties"]}
    assert [key for key in sorted(keys) if not re.search(rf"\b{key}\b", text)] == []
    frame, reference = orfpub.realize(ROOT), manual("docs/published-files.md")
    assert [
        name for name in (*frame.summary, *frame.stations) if f"`{name}`" not in reference
    ] == []
