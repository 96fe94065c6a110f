"""What the commands on releases accept as their source."""

from pathlib import Path

from orfpub.errors import InputError
from orfpub.project import PathName, Project, open_project
from orfpub.releases.frozen import DOWNLOADS, INPUTS
from orfpub.releases.manifest import MANIFEST


def open_described(source: PathName, purpose: str) -> Project:
    """A project or a description. A bare station file has no version, and so no releases."""
    path = Path(source)
    if path.is_file() and path.suffix.lower() not in (".yml", ".yaml"):
        raise InputError(
            f"{path}: only a project or a description can be {purpose}. Make a project of a "
            "station file with `orfpub init DIR --from FILE --frame NAME --epoch T`."
        )
    return open_project(path)


def is_release_folder(source: PathName) -> bool:
    """Whether this is one release by itself, as when it was fetched from a site."""
    path = Path(source)
    return sum((path / name).exists() for name in (MANIFEST, INPUTS, DOWNLOADS)) >= 2
