"""Small simulated projects, and the edits that their publishers make between releases."""

import csv
import json

import yaml
from networks import simulated, write_project

from orfpub.project import open_project
from orfpub.releases.current import current_publication
from orfpub.releases.manifest import Manifest, sha256, write_manifest

NO_MODEL = {"enabled": False}


def small_project(folder, solutions=None, **changes):
    rows = simulated(8) if solutions is None else solutions
    write_project(folder, rows, **{"model": NO_MODEL, **changes})
    return folder


def describe(project, **changes):
    """Edit the description. A dict is merged into that part."""
    path = project / "site_src/network.yml"
    values = yaml.safe_load(path.read_text(encoding="utf-8"))
    for key, value in changes.items():
        values[key] = {**values.get(key, {}), **value} if isinstance(value, dict) else value
    path.write_text(yaml.safe_dump(values, sort_keys=False), encoding="utf-8")


def edit_stations(project, edit):
    """`edit` changes the rows of the station file, which it is given by code."""
    path = project / "site_src/stations.csv"
    with path.open(newline="", encoding="utf-8") as file:
        reader = csv.DictReader(file)
        rows = {row["code"]: row for row in reader}
    edit(rows)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, reader.fieldnames)
        writer.writeheader()
        writer.writerows(rows.values())


def nudge(project, code, column, amount):
    def edit(rows):
        rows[code][column] = f"{float(rows[code][column]) + amount:.5f}"

    edit_stations(project, edit)


def publication(project):
    return current_publication(open_project(project))[0]


def tree(folder):
    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def reseal(folder, **changes):
    """Make a release's checksums agree with its files, as if an orfpub had written it so."""
    sums = folder / "downloads/SHA256SUMS"
    listed = {name: data for name, data in tree(sums.parent).items() if name != sums.name}
    sums.write_bytes("".join(f"{sha256(listed[n])}  {n}\n" for n in sorted(listed)).encode())
    files = {name: sha256(data) for name, data in tree(folder).items() if name != "manifest.json"}
    values = json.loads((folder / "manifest.json").read_bytes())
    manifest = Manifest.model_validate({**values, "files": files, **changes})
    (folder / "manifest.json").write_bytes(write_manifest(manifest))
