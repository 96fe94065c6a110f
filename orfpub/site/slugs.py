"""The folder of a station's page."""

import hashlib
import re
from collections import Counter
from collections.abc import Sequence

_PLAIN = re.compile(r"\w([\w.~+-]{0,58}\w)?")
_RESERVED = re.compile(r".*\.html|con|prn|aux|nul", re.IGNORECASE)


def station_slugs(codes: Sequence[str]) -> list[str]:
    """The code itself where that is a safe name; otherwise its letters and a digest of it.

    Codes that differ only in letter case would share a folder on Windows and macOS: of those, only
    one in capitals keeps its name.
    """
    alike = Counter(code.casefold() for code in codes)
    return [
        code
        if _PLAIN.fullmatch(code)
        and not _RESERVED.fullmatch(code)
        and (alike[code.casefold()] == 1 or code == code.upper())
        else _digested(code)
        for code in codes
    ]


def _digested(code: str) -> str:
    letters = re.findall(r"\w+", code[:40])
    return "-".join([*letters, hashlib.sha256(code.encode()).hexdigest()[:8]])
