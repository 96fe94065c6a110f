"""Reading the station file that a description names, whatever its format."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from orfpub.errors import InputError, Notice
from orfpub.formats.assembly import assemble
from orfpub.formats.layouts import read_velocity_table
from orfpub.formats.records import Records
from orfpub.formats.ssc import is_ssc, read_ssc
from orfpub.formats.statements import check_epoch, check_frame, dated
from orfpub.formats.table import sheet_table, text_table
from orfpub.formats.text import decode, read_bytes
from orfpub.formats.units import convert_units
from orfpub.formats.workbook import is_workbook
from orfpub.network.description import Description
from orfpub.network.solutions import Solutions
from orfpub.network.source_settings import Source


@dataclass(frozen=True)
class SourceFile:
    """A station file as it was understood. `frame` is the one that it states, if it does."""

    solutions: Solutions
    format: str
    frame: str | None
    units: str
    encoding: str
    notices: tuple[Notice, ...]


def read_source(description: Description, folder: Path) -> SourceFile:
    source, known = description.source, description.catalogue()
    records = _records(source, folder)
    check_frame(records, source.frame, known)
    check_epoch(records, source.epoch, "source.epoch")
    global_frame = known[source.frame].kind in ("itrf", "igs")
    units = convert_units(records, source.units, global_frame, "source.")
    solutions = dated(assemble(records), source.epoch)
    if np.isnan(solutions.speed_mm_yr).all():
        raise InputError(f"{records.path}: it holds no velocities.")
    return SourceFile(
        solutions, records.format, records.frame, units, records.encoding, tuple(records.notices)
    )


def stated_frame(path: Path) -> str | None:
    """The frame that a station file names, in the catalogue's spelling if it is known."""
    return _records(Source(file=path.name, frame="unknown"), path.parent).frame


def input_files(description: Description, folder: Path) -> list[Path]:
    """Every file that reading the source touches, the station file first."""
    return [folder / description.source.file]


def with_files(source: Source, moved: dict[Path, str], folder: Path) -> Source:
    """The same source with new paths. `moved` has one for each of `input_files`."""
    return source.model_copy(update={"file": moved[folder / source.file]})


def _records(source: Source, folder: Path) -> Records:
    path = folder / source.file
    data = read_bytes(path)
    if is_workbook(data):
        table = sheet_table(data, path, source.decimal, source.sheet, "source.")
        return read_velocity_table(table, source.format, source.columns)
    text = decode(data, path, source.encoding)
    if is_ssc(text):
        return read_ssc(text)
    return read_velocity_table(text_table(text, source.decimal), source.format, source.columns)
