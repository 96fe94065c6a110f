"""Velocity tables: those with a header, and the fixed layouts of GLOBK, psvelo and others."""

import re
from dataclasses import dataclass, replace

import numpy as np

from orfpub.errors import Faults, InputError, Notice
from orfpub.formats.columns import Column, find_columns, meaning, unread_columns
from orfpub.formats.globk import split_site_names
from orfpub.formats.numbers import number_column
from orfpub.formats.records import Records, records_of, require_count
from orfpub.formats.stand_ins import restore
from orfpub.formats.statements import note_statements
from orfpub.formats.table import BLANKS, Table, squared
from orfpub.formats.text import excerpt
from orfpub.network.source_settings import Columns


@dataclass(frozen=True)
class Layout:
    """`fields` has a dash for a column that is not read. Rows have at least `least` columns."""

    title: str
    fields: tuple[str, ...]
    least: int
    unit: str = "mm/yr"

    def columns(self, width: int) -> dict[str, Column]:
        return {
            name: Column(index, self.unit if re.fullmatch(r"(sigma_)?v[enu]", name) else "")
            for index, name in enumerate(self.fields[:width])
            if name != "-"
        }


def _layout(title: str, fields: str, least: int, unit: str = "mm/yr") -> Layout:
    return Layout(title, tuple(fields.split()), least, unit)


LAYOUTS = {
    "globk": _layout(
        "GLOBK", "lon lat ve vn - - sigma_ve sigma_vn corr_ve_vn vu - sigma_vu code", 13
    ),
    "psvelo": _layout("GMT psvelo", "lon lat ve vn sigma_ve sigma_vn corr_ve_vn code", 7),
    "straintool": _layout("StrainTool", "code lon lat ve vn sigma_ve sigma_vn - years", 9),
    "midas": _layout(
        "NGL MIDAS",
        "code - valid_from valid_to years - - - ve vn vu sigma_ve sigma_vn sigma_vu"
        + " -" * 10
        + " lat lon h",
        27,
        "m/yr",
    ),
}
_SAMPLE = 200


def read_velocity_table(table: Table, named: str | None, declared: Columns | None) -> Records:
    """By the declared columns; else by the header; else by the exact columns of a known layout."""
    require_count(table.path, len(table.rows))
    columns = find_columns(table, declared)
    if declared:
        layout = named if named in LAYOUTS else None
        if layout and not isinstance(declared, tuple):
            columns = {**LAYOUTS[layout].columns(table.width), **columns}
    else:
        layout = named if named in LAYOUTS else None if named else _recognized(table, columns)
    if layout and not declared:
        table, columns = _in_layout(table, LAYOUTS[layout], columns, told=layout == named)
    else:
        _require_fields(table, columns)
        table = squared(table, len(table.header) or table.width)
        if not declared:
            table = replace(table, notices=(*table.notices, *unread_columns(table, columns)))
    records = records_of(table, columns)
    records.format = layout or ("csv" if table.separator else "xlsx")
    note_statements(records, table.above)
    if layout == "globk":
        split_site_names(records)
    restore(records, table.above)
    return records


def _recognized(table: Table, columns: dict[str, Column]) -> str | None:
    """A header must confirm the order of position and velocity, and contradict nothing."""
    for name, layout in LAYOUTS.items():
        if table.width < layout.least:
            continue
        expected = layout.columns(table.width)
        placed = {column.index: field for field, column in expected.items()}
        if table.header:
            agreed = all(placed.get(c.index, f) == f for f, c in columns.items() if f != "name")
            essential = ("lon", "lat", "ve", "vn", "sigma_ve", "sigma_vn")
            same = all(
                f in columns and columns[f].index == expected[f].index for f in essential[:4]
            )
            extra = any(f not in expected and f != "corr_ve_vn" for f in columns)
            if not (agreed and same) or extra or table.separator != BLANKS:
                continue
        elif _other_order(table.above):
            return None
        if _fits(table, layout):
            return name
    return None


def _other_order(above: str) -> bool:
    """Whether a line of headings that could not be matched to columns puts north first."""
    for line in above.split("\n")[-3:]:
        fields = [meaning(word)[0] for word in re.split(r"[\s,;]+", line[:2000])]
        for east, north in (("lon", "lat"), ("ve", "vn")):
            if east in fields and north in fields[: fields.index(east)]:
                return True
    return False


def _fits(table: Table, layout: Layout) -> bool:
    """Most rows must make sense, so that a few bad ones are reported as faults of their own."""
    labelled = layout.least < len(layout.fields) and table.separator == BLANKS
    rows = [row for row in table.rows[:_SAMPLE] if len(row) >= layout.least]
    widths = [len(row) - (len(row) > layout.least and not row[-1].strip()) for row in rows]
    width = int(np.median(widths)) if rows else 0
    if 2 * len(rows) <= len(table.rows[:_SAMPLE]) or (width > len(layout.fields) and not labelled):
        return False
    sample = replace(table, header=[], rows=[[*row, ""] for row in rows])
    for name, column in layout.columns(width).items():
        values = number_column(sample, column.index, Faults())
        if name == "code":
            cells = sample.column(column.index)
            sound = np.isnan(values) | [cell.strip().isalnum() for cell in cells]
            if labelled and not table.header:  # an eighth column of numbers may be anything
                sound = np.isnan(values) | [bool(re.match(r"0\d", cell)) for cell in cells]
                sound |= sound.any()
        else:
            low = 0 if name.startswith(("sigma", "years")) else -np.inf
            most = {"lat": 90, "lon": 720, "corr_ve_vn": 1}.get(name, np.inf)
            sound = (values >= low) & (np.abs(values) <= most)
            if name not in ("lon", "lat"):
                sound |= [not cell.strip("*NnAa") for cell in sample.column(column.index)]
        if sound.mean() < 0.66:
            return False
    return True


def _in_layout(
    table: Table, layout: Layout, heard: dict[str, Column], *, told: bool
) -> tuple[Table, dict[str, Column]]:
    width, notices = len(layout.fields), table.notices
    rows = table.rows
    if layout.least < width:  # psvelo's label is optional, and runs to the end of the line
        rows = [[*r[: width - 1], " ".join(r[width - 1 :])] if r[width - 2 :] else r for r in rows]
    elif layout.title == "GLOBK":  # a star marks the sites that defined the frame
        rows = [row[:-1] if row[width:] == ["*"] else row for row in rows]
    columns = layout.columns(width)
    for name, column in heard.items():
        if name in columns and column.unit:
            columns[name] = Column(columns[name].index, column.unit)
    if "ve" in heard and heard["ve"].unit:
        for name in columns.keys() - {field for field in heard if heard[field].unit}:
            if columns[name].unit == layout.unit:
                columns[name] = Column(columns[name].index, heard["ve"].unit)
    if not told and not table.header:
        message = (
            f"{table.path.name}: its columns are those of {layout.title}, so from line "
            f"{table.lines[0]} they were read as {', '.join(columns)}, in {layout.unit}. To "
            "confirm this, set source.format; if the order is another, set source.columns."
        )
        notices = (*notices, Notice("assumed_columns", message, level="note"))
    named = replace(table, header=list(layout.fields), rows=rows, notices=notices)
    return squared(named, width), columns


def _require_fields(table: Table, columns: dict[str, Column]) -> None:
    placed = {"lon", "lat"} <= columns.keys() or {"x", "y", "z"} <= columns.keys()
    moving = {"ve", "vn"} <= columns.keys() or {"vx", "vy", "vz"} <= columns.keys()
    if placed and moving:
        return
    first = (
        f"The first row, on line {table.lines[0]}, is {excerpt(' | '.join(table.rows[0]), 200)}."
    )
    if not columns:
        cause = "the order of its columns cannot be told"
    elif placed:
        cause = "it holds no velocities that can be told by their headings (ve, vn or vx, vy, vz)"
    else:
        cause = "no headings tell the position (lon, lat or x, y, z)"
    header = f" The header is {excerpt(' | '.join(table.header), 200)}." if table.header else ""
    raise InputError(
        f"{table.path}: {cause}.{header} {first} Add a header such as code,lon_deg,lat_deg,"
        "ve_mm_yr,vn_mm_yr; or in a description list the columns in their order, like "
        "`source.columns: [code, lon, lat, ve, vn, skip]`, and set source.units."
    )
