"""The output folder: replaced whole or not at all, and only if orfpub made it."""

import ctypes
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from orfpub.errors import InputError

# Marks a folder as orfpub's, and lists the entries at its top that a build made.
MARKER = ".orfpub-site"

_AT_FDCWD, _RENAME_EXCHANGE = -100, 2


def write_files(folder: Path, files: Iterable[tuple[str, bytes]]) -> None:
    """Write the files of a site, and then mark the folder."""
    for name, data in files:
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    entries = sorted(entry.name for entry in folder.iterdir() if not entry.name.startswith("."))
    (folder / MARKER).write_bytes("".join(f"{name}\n" for name in entries).encode())


def require_replaceable(folder: Path) -> None:
    if not folder.exists() or (folder / MARKER).is_file():
        return
    if not folder.is_dir() or any(folder.iterdir()):
        raise InputError(
            f"{folder}: this is neither an empty folder nor a site that orfpub built, so it is "
            "left as it is. Choose another folder with -o, or empty this one yourself."
        )


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """Give an empty folder to build in, which takes the place of `folder` if all goes well."""
    require_replaceable(folder)
    folder = folder.resolve()
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=f".{folder.name}.build-", dir=folder.parent) as work:
        fresh = Path(work) / "new"
        fresh.mkdir()
        yield fresh
        require_replaceable(folder)
        if not folder.exists():
            fresh.rename(folder)
            return
        _copy_additions(folder, fresh)
        if not _exchanged(fresh, folder):
            previous = folder.rename(Path(work) / "previous")
            try:
                fresh.rename(folder)
            except BaseException:
                previous.rename(folder)
                raise


def _copy_additions(old: Path, fresh: Path) -> None:
    """Keep what someone put at the top of the previous site, such as CNAME or .git."""
    marker = old / MARKER
    ours = marker.read_text(encoding="utf-8").splitlines() if marker.is_file() else []
    for entry in old.iterdir():
        if entry.name in ours or (fresh / entry.name).exists():
            continue
        if entry.is_dir() and not entry.is_symlink():
            shutil.copytree(entry, fresh / entry.name, symlinks=True)
        else:
            shutil.copy2(entry, fresh / entry.name, follow_symlinks=False)


def _exchanged(one: Path, other: Path) -> bool:
    """Swap two folders in one step, which no kill can split. Only Linux offers it."""
    swap = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    paths = (_AT_FDCWD, os.fsencode(one), _AT_FDCWD, os.fsencode(other))
    return swap is not None and bool(swap(*paths, _RENAME_EXCHANGE) == 0)
