"""The warnings that a description has accepted, under `quality.accept`."""

import re
from collections.abc import Iterable

from orfpub.errors import Notice
from orfpub.network.description import Description

_GLOBK_SUFFIX = re.compile(r"_\wps$")


def unaccepted(notices: Iterable[Notice], description: Description) -> list[Notice]:
    """The warnings that `quality.accept` does not cover. Notes need no acceptance.

    An entry that lists stations covers a warning only if every station in it is listed.
    """
    return [
        notice
        for notice in notices
        if notice.level == "warning" and not _is_covered(notice, description)
    ]


def accepted_names(kind: str, description: Description) -> list[str] | None:
    """The stations for which a kind of warning is accepted; None if it is accepted for all."""
    entries = [entry for entry in description.quality.accept if entry.warning == kind]
    if any(not entry.stations for entry in entries):
        return None
    return [name for entry in entries for name in entry.stations]


def _is_covered(notice: Notice, description: Description) -> bool:
    names = accepted_names(notice.kind, description)
    if names is None:
        return True
    # As elsewhere in a description: any case, GLOBK's spelling, or a namesake's code in the file.
    spellings = {name.casefold() for name in names}
    spellings |= {_GLOBK_SUFFIX.sub("", name) for name in spellings}
    codes = [code.casefold() for code in notice.stations]
    return bool(codes) and all({code, code.rpartition("~")[0]} & spellings for code in codes)
