"""The workflow that `orfpub init` writes: its schema, and its shell steps on real clones."""

import json
import os
import subprocess
import sys
from pathlib import Path
from tempfile import mkdtemp

import pytest
import yaml
from published_projects import describe, nudge, small_project, tree

from orfpub.releases.release import release

PATH = Path(__file__).parents[2] / "templates/scaffold/workflow.yml"
WORKFLOW = yaml.safe_load(PATH.read_text(encoding="utf-8"))
INSTALL, *STEPS = (step for step in WORKFLOW["jobs"]["frame"]["steps"] if "run" in step)
ON_TAG = "github.ref_type == 'tag'"
ON_PULL_REQUEST = "github.event_name == 'pull_request'"

ENVIRONMENT = {
    **{key: value for key, value in os.environ.items() if not key.startswith("GIT_")},
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    "GIT_CONFIG_GLOBAL": os.devnull,
    "GIT_CONFIG_NOSYSTEM": "1",
    **{f"GIT_{role}_NAME": "Publisher" for role in ("AUTHOR", "COMMITTER")},
    **{f"GIT_{role}_EMAIL": "publisher@example.org" for role in ("AUTHOR", "COMMITTER")},
}


def git(folder, *arguments):
    command = ["git", "-C", folder, *arguments]
    return subprocess.check_output(command, env=ENVIRONMENT, text=True).strip()


def commit(folder):
    git(folder, "add", "--all")
    git(folder, "commit", "--quiet", "--allow-empty", "--message", "Change the frame")
    return git(folder, "rev-parse", "HEAD")


def shell(step, folder, **variables):
    """Run a step as the hosted runner runs `shell: bash`."""
    command = ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]]
    environment = {**ENVIRONMENT, **variables}
    options = {"capture_output": True, "text": True, "check": False}
    return subprocess.run(command, cwd=folder, env=environment, **options)


def job(origin, *, tag=None, base=None):
    """Run an event's steps in a fresh clone, whose git converts line endings as on Windows.

    Gives the output of the step that failed, or None; and the runner's temporary folder.
    """
    temp = Path(mkdtemp(dir=origin.parent))
    git(temp, "clone", "--quiet", "--config", "core.autocrlf=true", origin, "clone")
    applies = {None: True, ON_TAG: tag is not None, ON_PULL_REQUEST: base is not None}
    contexts = {"${{ github.event.pull_request.base.sha }}": base}
    runner = {
        "RUNNER_TEMP": str(temp),
        "GITHUB_STEP_SUMMARY": str(temp / "summary"),
        "GITHUB_REF_NAME": tag or "1/merge",
    }
    for step in STEPS:
        if applies[step.get("if")]:
            own = {name: contexts[value] for name, value in step.get("env", {}).items()}
            run = shell(step, temp / "clone", **runner, **own)
            if run.returncode:
                return run.stdout + run.stderr, temp
    return None, temp


@pytest.fixture
def origin(tmp_path):
    """A repository whose settings would drop or convert frozen files, if they could."""
    git(tmp_path, "init", "--quiet", "--initial-branch=main", "origin")
    git(tmp_path / "origin", "config", "core.autocrlf", "input")
    git(tmp_path / "origin", "config", "core.safecrlf", "false")
    (tmp_path / "origin/.gitignore").write_text("downloads/\n*.tif\n")
    return tmp_path / "origin"


def test_it_meets_the_schema_of_github_actions():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "github-workflows"]
    run = subprocess.run([*check, PATH], capture_output=True, check=False)
    assert run.returncode == 0, run.stdout


def test_only_a_verified_tag_deploys_and_only_that_job_may_write():
    frame, deploy = WORKFLOW["jobs"]["frame"], WORKFLOW["jobs"]["deploy"]
    assert (deploy["if"], deploy["needs"]) == (ON_TAG, "frame")
    assert WORKFLOW["permissions"] == {"contents": "read"}
    assert "permissions" not in frame
    assert deploy["permissions"] == {"pages": "write", "id-token": "write"}
    assert not any("${{" in step["run"] for step in (INSTALL, *STEPS))


def test_installing_takes_the_setting_and_has_no_default(tmp_path):
    (tmp_path / "python").write_text('#!/bin/sh\nprintf "%s\\n" "$@"\n')
    (tmp_path / "python").chmod(0o755)
    path = f"{tmp_path}{os.pathsep}{os.environ['PATH']}"
    unset = shell(INSTALL, tmp_path, PATH=path, ORFPUB_INSTALL="")
    assert (unset.returncode, "ORFPUB_INSTALL" in unset.stdout) == (1, True)
    given = shell(INSTALL, tmp_path, PATH=path, ORFPUB_INSTALL="my tools/orfpub.whl")
    assert given.stdout.splitlines() == ["-m", "pip", "install", "--", "my tools/orfpub.whl"]


def test_two_releases_from_fresh_clones(origin, tmp_path):
    empty = commit(origin)
    small_project(origin)
    commit(origin)
    failure, temp = job(origin, base=empty)
    assert failure is None
    assert "no frame yet" in (temp / "summary").read_text()
    failure, temp = job(origin, tag="v1.0")
    assert "a draft is never published" in failure
    assert not (temp / "site").exists()

    first = tree(release(origin).folder)
    base = commit(origin)
    failure, temp = job(origin, tag="v1.0")
    assert failure is None
    assert first.items() <= tree(temp / "site/releases/1.0").items()

    git(tmp_path, "clone", "--quiet", origin, "later")
    later = tmp_path / "later"
    nudge(later, "S001", "h_m", 0.025)
    describe(later, version="1.1")
    second = tree(release(later).folder)
    commit(later)
    failure, temp = job(later, base=base)
    assert failure is None
    assert "25.00 mm at S001" in (temp / "summary").read_text()
    failure, temp = job(later, tag="1.1")
    assert failure is None
    site = temp / "site"
    assert first.items() <= tree(site / "releases/1.0").items()
    assert second.items() <= tree(site / "releases/1.1").items()
    assert (site / "downloads/stations.csv").read_bytes() == second["downloads/stations.csv"]
    assert json.loads((site / "releases.json").read_bytes())["latest"] == "1.1"
    assert not any(path.is_symlink() for path in site.rglob("*"))


def test_a_pull_request_cannot_make_a_release_again(origin):
    folder = release(small_project(origin)).folder
    base = commit(origin)
    git(origin, "rm", "--quiet", "-r", folder)
    nudge(origin, "S001", "h_m", 0.025)
    release(origin)
    commit(origin)
    failure, _ = job(origin, base=base)
    assert "A release never changes" in failure
    assert "releases/1.0/downloads/stations.csv" in failure
