"""Longitudes and latitudes as people write them."""

import re
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from orfpub.errors import InputError
from orfpub.geodesy.arrays import Floats

Axis = Literal["longitude", "latitude"]

_HEMISPHERES = {"longitude": "EW", "latitude": "NS"}
_LIMIT_DEG = {"longitude": 720, "latitude": 90}
_NUMBER = r"([0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
# A unit's mark may follow only its own part: 38°31.2" must not pass for 31.2 minutes.
_SECONDS = rf"[\s'′’:]+{_NUMBER}\s*(?:[\"″”]|['′’]{{2}})?"
_MINUTES = rf"[\s°º:]+{_NUMBER}(?:{_SECONDS}|\s*['′’])?"
_ANGLE = re.compile(rf"([NSEW]?)\s*([+-]?){_NUMBER}(?:{_MINUTES}|\s*[°º])?\s*([NSEW]?)")


def wrap_longitude(lon_deg: ArrayLike) -> Floats:
    """Longitudes from -180 to 180. Those already there keep their digits exactly."""
    lon = np.asarray(lon_deg, dtype=float)
    return np.where(np.abs(lon) <= 180, lon, np.round((lon + 180) % 360 - 180, 12))


def longitude_span(lon_deg: Floats) -> tuple[float, float]:
    """The shortest span that holds all the longitudes. Its east may exceed 180."""
    ordered = np.sort(wrap_longitude(lon_deg))
    gaps = np.diff(ordered, prepend=ordered[-1] - 360)
    first = int(np.argmax(gaps))
    return float(ordered[first]), float(ordered[first - 1] + (360 if first else 0))


def parse_angle(text: str, axis: Axis) -> float:
    """Read decimal degrees or degrees, minutes and seconds, with a sign or a hemisphere."""
    match = _ANGLE.fullmatch(text.strip().upper().replace("−", "-").replace(",", "."))
    if not match:
        raise InputError(f"'{text}' is not a {axis}. Write 38.0753, 38 04 31.2 or 38°04'31.2\".")
    before, sign, degrees, minutes, seconds, after = match.groups()
    hemisphere = before + after
    if hemisphere and (sign or hemisphere not in tuple(_HEMISPHERES[axis])):
        allowed = " or ".join(_HEMISPHERES[axis])
        raise InputError(f"'{text}' is not a {axis}. Give either a sign or one of {allowed}.")
    parts = [part for part in (degrees, minutes, seconds) if part]
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        raise InputError(
            f"'{text}' is not a {axis}. Minutes and seconds must be below 60, and only the last "
            "part may have decimals."
        )
    angle: float = sum(float(part) / 60**place for place, part in enumerate(parts))
    if angle > _LIMIT_DEG[axis]:
        raise InputError(f"'{text}' is not a {axis}: it is beyond ±{_LIMIT_DEG[axis]}°.")
    return -angle if sign == "-" or hemisphere in ("S", "W") else angle


def format_dms(angle_deg: float, decimals: int = 5) -> str:
    """Signed degrees, minutes and seconds, such as `-0 44 34.80000`."""
    per_second = 10**decimals
    ticks = round(abs(angle_deg) * 3600 * per_second)
    minutes, rest = divmod(ticks, 60 * per_second)
    sign = "-" if angle_deg < 0 and ticks else ""
    seconds = f"{rest / per_second:0{decimals + 3 if decimals else 2}.{decimals}f}"
    return f"{sign}{minutes // 60} {minutes % 60:02d} {seconds}"
