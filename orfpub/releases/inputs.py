"""The inputs of a release: what is frozen, and whether a project still agrees with it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from orfpub.errors import InputError, listed
from orfpub.formats.description_file import read_description
from orfpub.formats.source import input_files
from orfpub.network.description import Description
from orfpub.project import DESCRIPTION, Project
from orfpub.releases.frozen import INPUTS, FrozenRelease
from orfpub.releases.manifest import is_inner_path

EARLIER = "earlier_releases.json"

_PRESENTATION = {"site", "language"}


def frozen_inputs(project: Project) -> dict[str, bytes]:
    """The description and its station files, by their paths under `inputs/`."""
    description, paths = _gathered(project)
    if description == project.description:
        text = project.path.read_bytes()
    else:
        values = description.model_dump(mode="json", by_alias=True, exclude_unset=True)
        text = yaml.safe_dump(values, sort_keys=False, allow_unicode=True).encode()
    return {DESCRIPTION: text, **{name: path.read_bytes() for name, path in paths.items()}}


def frozen_project(release: FrozenRelease) -> Project:
    path = release.folder / INPUTS / DESCRIPTION
    return Project(read_description(path)[0], path)


def changed_inputs(project: Project, release: FrozenRelease) -> list[str]:
    """The keys of the description, and the station files, that differ from the frozen ones.

    Both descriptions are read by this orfpub, so a key added since has its default in both.
    """
    description, paths = _gathered(project)
    then, now = (
        each.model_dump(mode="json", by_alias=True, exclude=_PRESENTATION)
        for each in (frozen_project(release).description, description)
    )
    files = [
        name
        for name, path in paths.items()
        if f"{INPUTS}/{name}" in release.manifest.files
        and _unix(path.read_bytes()) != _unix(release.read(f"{INPUTS}/{name}"))
    ]
    return [*_changed_keys(then, now, ()), *files]


def require_unchanged(project: Project, release: FrozenRelease) -> None:
    if changed := changed_inputs(project, release):
        raise InputError(
            f"{project.path}: version {release.version} is released, and its inputs have changed "
            f"since: {listed(changed)}. A release never changes: raise the version, or undo the "
            "change."
        )


def _gathered(project: Project) -> tuple[Description, dict[str, Path]]:
    """The station files by their frozen paths, and the description that points at those.

    A file below the description keeps its path, and any other goes to `data/`.
    """
    written = project.description.source.file
    (path,) = input_files(project.description, project.folder)
    name = written if is_inner_path(written) else f"data/{path.name}"
    source = project.description.source.model_copy(update={"file": name})
    return project.description.model_copy(update={"source": source}), {name: path}


def _changed_keys(then: Any, now: Any, place: tuple[str, ...]) -> Iterator[str]:
    if isinstance(then, dict) and isinstance(now, dict):
        for key in {**then, **now}:
            yield from _changed_keys(then.get(key), now.get(key), (*place, key))
    elif then != now:
        yield ".".join(place)


def _unix(data: bytes) -> bytes:
    """A checkout may convert the line endings of a working copy, which changes no number."""
    return data.replace(b"\r\n", b"\n")
