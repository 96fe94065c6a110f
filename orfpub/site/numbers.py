"""Numbers as the pages print them.

In every language they keep the decimal point and the keyboard's minus, so that they can be copied
into other software.
"""

import math

UNKNOWN = "–"


def fixed(value: float | None, decimals: int) -> str:
    return UNKNOWN if value is None or math.isnan(value) else f"{value:z.{decimals}f}"


def grouped(value: float, separator: str) -> str:
    """A count or a large sum, in groups of three digits."""
    return f"{value:z,.0f}".replace(",", separator)


def brief(value: float | None) -> str:
    """For a sentence: two significant digits, or one decimal if that shows more."""
    if not value or math.isnan(value):
        return fixed(value, 0)
    return fixed(value, min(max(1, 1 - math.floor(math.log10(abs(value)))), 4))


def percent(value: float) -> str:
    """Whole, unless that would pass a part off as all or nothing."""
    decimals = next((n for n in range(4) if 0 < round(value, n) < 100), 0)
    return fixed(value, decimals)


def round_number(value: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten that does not exceed a positive value."""
    power = 10.0 ** math.floor(math.log10(value))
    return round(max(step for step in (1, 2, 5) if step * power <= value * (1 + 1e-9)) * power, 12)
