"""Comparing two versions, projects or descriptions."""

from dataclasses import dataclass
from pathlib import Path

from orfpub.errors import InputError, listed, located
from orfpub.formats.json_file import Json
from orfpub.geodesy.epochs import parse_epoch
from orfpub.products.downloads import Downloads
from orfpub.products.publication import Publication
from orfpub.project import EpochLike, PathName, Project
from orfpub.releases.changes import changes_between
from orfpub.releases.changes_text import as_markdown, as_text
from orfpub.releases.current import realize_project
from orfpub.releases.frozen import FrozenRelease, find_releases, open_release, released
from orfpub.releases.inputs import changed_inputs
from orfpub.releases.opening import is_release_folder, open_described


@dataclass(frozen=True)
class Diff:
    """What changed, new minus old: as a JSON document, as plain text and as Markdown."""

    document: Json

    @property
    def text(self) -> str:
        return as_text(self.document)

    @property
    def markdown(self) -> str:
        return as_markdown(self.document)


def diff(
    old: PathName, new: PathName, *, source: PathName = ".", epoch: EpochLike | None = None
) -> Diff:
    """Each side is a project, a description, a release's folder, or a version of `source`.

    Coordinates are compared as each side prints them, at its own epoch; or both at `epoch`.
    """
    with located("--epoch"):
        at = None if epoch is None else parse_epoch(epoch)
    return Diff(changes_between(_side(old, source), _side(new, source), at))


def _side(name: PathName, source: PathName) -> Publication:
    if is_release_folder(name):
        return _intact(open_release(Path(name)))
    if not Path(name).exists():
        return _version(str(name), source)
    return _as_it_stands(open_described(name, "compared"))


def _version(version: str, source: PathName) -> Publication:
    try:
        project = open_described(source, "compared")
    except InputError as error:
        raise InputError(
            f"{version}: no such file or folder. To read it as a version, run the command in a "
            "project, or name one with --source.",
            *error.faults,
        ) from None
    releases = {release.version: release for release in find_releases(project)}
    versions = list(dict.fromkeys([*releases, project.description.version]))
    for name in (version, version.removeprefix("v")):
        if name in versions:
            return _intact(releases[name]) if name in releases else _as_it_stands(project)
    raise InputError(
        f"{version}: no such file or folder, and no version of {project.description.id}. Name a "
        f"project, a description, or one of the versions {listed(versions[::-1])}."
    )


def _as_it_stands(project: Project) -> Publication:
    """Inputs that changed under a released version are computed: that is what is being asked."""
    if release := released(project):
        frozen = _intact(release)
        if not changed_inputs(project, release):
            return frozen
    return Publication(Downloads(realize_project(project)))


def _intact(release: FrozenRelease) -> Publication:
    release.require_intact()
    return release.publication


def require_within(found: Diff, shift_mm: float | None, change_mm_yr: float | None) -> None:
    """Hold a difference to the limits that are given. One that cannot be tested is not passed."""
    shift, change = found.document["largest_shift"], found.document["largest_velocity_change"]
    faults = []
    if shift_mm is not None and shift is None:
        faults.append(
            "--max-shift: no station has a precise position in both versions, so no shift is "
            "known. Limit the velocities instead, with --max-velocity-change."
        )
    elif shift_mm is not None and shift["mm"] > shift_mm:
        faults.append(
            f"--max-shift: {shift['code']} shifts by {shift['mm']:.2f} mm, more than {shift_mm:g}. "
            "Check its data, or raise the limit."
        )
    if change_mm_yr is not None and change is None:
        faults.append(
            "--max-velocity-change: no station has a velocity in both versions. Check that they "
            "describe the same network."
        )
    elif change_mm_yr is not None and change["mm_yr"] > change_mm_yr:
        faults.append(
            f"--max-velocity-change: the velocity of {change['code']} changes by "
            f"{change['mm_yr']:.3f} mm/yr, more than {change_mm_yr:g}. Check its data, keep the "
            "earlier rates with realization.hold, or raise the limit."
        )
    if faults:
        raise InputError(*faults)
