"""The releases that lie beside a description."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from orfpub.errors import InputError
from orfpub.formats.json_file import Json
from orfpub.products.publication import Publication
from orfpub.project import Project
from orfpub.releases.manifest import MANIFEST, RESTORE, Manifest, read_manifest, sha256

RELEASES = "releases"
INPUTS = "inputs"
DOWNLOADS = "downloads"
CHANGES = "changes.json"

# macOS leaves this in any folder that someone looks at.
_LITTER = ".DS_Store"


@dataclass(frozen=True, eq=False)
class FrozenRelease:
    """A release's folder. `sealed` tells whether the manifest agrees with its own checksum."""

    folder: Path
    manifest: Manifest
    sealed: bool

    @property
    def version(self) -> str:
        return self.manifest.version

    @cached_property
    def publication(self) -> Publication:
        return Publication(_FrozenDownloads(self))

    @property
    def changes(self) -> Json | None:
        return dict(json.loads(self.read(CHANGES))) if CHANGES in self.manifest.files else None

    def read(self, name: str) -> bytes:
        """A file of the manifest. No byte leaves a release without its checksum being checked."""
        path = self.folder / name
        if name not in self.manifest.files:
            raise InputError(f"{self.folder / MANIFEST}: it does not list {name}. {RESTORE}")
        if any((self.folder / part).is_symlink() for part in (Path(name), *Path(name).parents)):
            raise InputError(f"{path}: a symbolic link stands in for the frozen file. {RESTORE}")
        if not path.is_file():
            raise InputError(f"{path}: missing. {RESTORE}")
        data, expected = path.read_bytes(), self.manifest.files[name]
        if sha256(data) == expected:
            return data
        unix = data.replace(b"\r\n", b"\n")
        if expected in (sha256(unix), sha256(unix.replace(b"\n", b"\r\n"))):
            raise InputError(
                f"{path}: its line endings were converted, so its checksum is wrong. Commit "
                f"`* -text` in {RELEASES}/.gitattributes, and restore the file as it was released."
            )
        raise InputError(f"{path}: changed since it was released (wrong checksum). {RESTORE}")

    def damage(self) -> Iterator[str]:
        """A fault for each file that is no longer as it was released, the manifest among them."""
        if not self.sealed:
            yield f"{self.folder / MANIFEST}: changed since it was released. {RESTORE}"
        yield from self.damaged_files()

    def damaged_files(self) -> Iterator[str]:
        for name in self.manifest.files:
            try:
                self.read(name)
            except InputError as error:
                yield from error.faults

    def require_intact(self) -> None:
        if faults := list(self.damage()):
            raise InputError(*faults)

    def extra_files(self) -> list[Path]:
        """What lies in the folder and was not released."""
        known = {self.folder / name for name in (MANIFEST, *self.manifest.files)}
        found = (path for path in self.folder.rglob("*") if path.is_symlink() or not path.is_dir())
        return sorted(path for path in found if path not in known and path.name != _LITTER)


class _FrozenDownloads(Mapping[str, bytes]):
    """Read on demand, so that many releases need not fit in memory together."""

    def __init__(self, release: FrozenRelease) -> None:
        self._release, prefix = release, f"{DOWNLOADS}/"
        paths = release.manifest.files
        self._paths = {path.removeprefix(prefix): path for path in paths if path.startswith(prefix)}

    def __getitem__(self, name: str) -> bytes:
        return self._release.read(self._paths[name])

    def __contains__(self, name: object) -> bool:
        return name in self._paths

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)


def open_release(folder: Path) -> FrozenRelease:
    return FrozenRelease(folder, *read_manifest(folder / MANIFEST))


def all_releases(project: Project) -> list[FrozenRelease]:
    """Every release beside the description, whichever frame it belongs to."""
    root = project.beside(RELEASES)
    entries = sorted(root.iterdir()) if root else []
    releases = [open_release(path) for path in entries if path.is_dir() and path.name[0] != "."]
    for release in releases:
        if not release.sealed and release.manifest.id != project.description.id:
            release.require_intact()  # or a slip in its id would hide it
        if release.folder.name != release.version:
            raise InputError(
                f"{release.folder / MANIFEST}: it names version {release.version}, and its folder "
                "does not. Restore the folder's name and its manifest from version control."
            )
    return releases


def find_releases(project: Project) -> list[FrozenRelease]:
    """The releases of the description's frame, oldest first."""
    own = (r for r in all_releases(project) if r.manifest.id == project.description.id)
    releases = sorted(own, key=lambda release: release.manifest.sequence)
    for first, second in pairwise(releases):
        if first.manifest.sequence == second.manifest.sequence:
            raise InputError(
                f"{first.folder / MANIFEST} and {second.folder / MANIFEST}: both claim the same "
                "place in the order of releases, as after a merge of two branches. Delete the "
                "release that was never published, and release it again."
            )
    return releases


def released(project: Project) -> FrozenRelease | None:
    """The release that the description names, if it has been made."""
    version = project.description.version
    return next((r for r in find_releases(project) if r.version == version), None)
