"""The publisher's accent colour, made readable as text in both colour schemes."""

import numpy as np

from orfpub.geodesy.arrays import Floats

# The least favourable ground that the accent is set on in each scheme: --shade in site.css.
_LIGHT_GROUND, _DARK_GROUND = "#f2f4f6", "#1e252c"
# WCAG 2.2 asks 4.5 of text at level AA.
_CONTRAST = 4.6


def readable_accents(accent: str) -> dict[str, str]:
    """The colour, darkened for the light scheme and lightened for the dark, no more than needed."""
    return {
        "light": _shifted(accent, _LIGHT_GROUND, 0),
        "dark": _shifted(accent, _DARK_GROUND, 255),
    }


def _shifted(colour: str, ground: str, extreme: int) -> str:
    start, behind = _channels(colour), _luminance(_channels(ground)) + 0.05
    for share in np.linspace(0, 1, 51):
        mixed = np.round(start + share * (extreme - start))
        ratio = (_luminance(mixed) + 0.05) / behind
        if max(ratio, 1 / ratio) >= _CONTRAST:
            break
    return "#" + bytes(int(channel) for channel in mixed).hex()


def _channels(colour: str) -> Floats:
    digits = colour[1:] if len(colour) == 7 else "".join(digit * 2 for digit in colour[1:])
    return np.array(list(bytes.fromhex(digits)), dtype=float)


def _luminance(channels: Floats) -> float:
    """WCAG's relative luminance."""
    level = channels / 255
    linear = np.where(level <= 0.04045, level / 12.92, ((level + 0.055) / 1.055) ** 2.4)
    return float(linear @ [0.2126, 0.7152, 0.0722])
