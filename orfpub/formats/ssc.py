"""SSC tables of the ITRF and the EPN: a line for a position, and one for its velocity."""

import re

from orfpub.errors import Faults
from orfpub.formats.columns import find_columns
from orfpub.formats.records import Records, records_of
from orfpub.formats.stand_ins import restore
from orfpub.formats.statements import NAME, epoch_in, frame_in, frame_name
from orfpub.formats.table import Table, require_size
from orfpub.formats.text import Text, excerpt

_HEADER = [
    *("domes", "name", "code", "x_m", "y_m", "z_m", "sigma_x_m", "sigma_y_m", "sigma_z_m"),
    *("solution", "valid_from", "valid_to", "epoch", "vx_m_yr", "vy_m_yr", "vz_m_yr"),
    *("sigma_vx_m_yr", "sigma_vy_m_yr", "sigma_vz_m_yr"),
]
_COLUMNS = re.compile(r"^\W{0,3}DOMES.{0,80}X/Vx.*", re.IGNORECASE | re.MULTILINE)
_TITLE = re.compile(rf"{NAME} +STATION POSITIONS", re.IGNORECASE)
_COORDINATE = re.compile(r"[-+]?\d*\.\d+")
_TECHNIQUE = re.compile(r"(^| )(GNSS|GPS|VLBI|SLR|LLR|DORIS)$", re.IGNORECASE)


def is_ssc(text: Text) -> bool:
    return "x/vx" in text.content[:20_000_000].lower() and bool(_COLUMNS.search(text.content))


def read_ssc(text: Text) -> Records:
    require_size(text)
    content = text.content.replace("−", "-")
    columns = _COLUMNS.search(content)
    above = content[: columns.end()] if columns else ""
    lines = [
        (number, words)
        for number, line in enumerate(content[len(above) :].split("\n"), above.count("\n") + 1)
        if (words := line.split()) and not re.match(r"[*#]|\W*$|\s*(CLASS\s+)?-{3,}m", line, re.I)
    ]
    rows, starts, faults, index = [], [], Faults(), 0
    while index < len(lines):
        number, words = lines[index]
        position = _position(words)
        rates = lines[index + 1][1] if index + 1 < len(lines) else []
        paired = len(rates) in (7, 8) and rates[0] == words[0] and len(words) > 8
        if position and paired:
            rows.append(position + rates[-6:])
            starts.append(number)
        else:
            faults.add(
                "broken solution",
                f"{text.path}, line {number}: {excerpt(' '.join(words))} does not start a whole "
                "solution. Each has a line with DOMES number, name, code, X, Y, Z and sigmas, and "
                "then one with the DOMES number, velocities and sigmas. Mend it, or copy the file "
                "anew.",
            )
        index += 2 if paired else 1
    faults.raise_if_any()
    table = Table(text.path, _HEADER, rows, starts, encoding=text.encoding, notices=text.notices)
    records = records_of(table, find_columns(table))
    epochs = records.numbers["epoch"]
    epochs[epochs != epochs] = epoch_in(above, text.path)
    title = _TITLE.search(above[:2000])
    named = frame_name(title[1]) if title and re.search(r"\d", title[1]) else None
    records.format, records.frame = "ssc", frame_in(above) or named
    restore(records, above)
    return records


def _position(words: list[str]) -> list[str] | None:
    """Read from the right, because a name may hold blanks and digits."""
    dates = sum(":" in word for word in words[-3:])
    end = len(words) - dates - (words[-dates - 1].isdecimal() if len(words) > dates else 0)
    if end < 8 or dates == 1 or not _COORDINATE.fullmatch(words[end - 6].replace(",", ".")):
        return None
    name = _TECHNIQUE.sub("", " ".join(words[1 : end - 7]))
    solution = words[end : len(words) - dates] or [""]
    periods = words[len(words) - dates :] + [""] * (3 - dates)
    return [words[0].strip("-"), name, *words[end - 7 : end], *solution, *periods]
