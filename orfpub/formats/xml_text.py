"""Users' text inside XML."""

import html
import re

_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def escaped(text: str) -> str:
    """Control characters, which XML cannot hold at all, become the replacement character."""
    return _FORBIDDEN.sub("\ufffd", html.escape(text, quote=False))
