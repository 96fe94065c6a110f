"""The publisher's Markdown pages, which may quote the frame's values."""

import re
from dataclasses import dataclass
from pathlib import Path

import jinja2
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from orfpub.formats.json_file import Json
from orfpub.site.numbers import fixed
from orfpub.site.theme import faults_in

_REMEDY = (
    "Between {{ and }} name a key of frame.json, as in {{ frame.epoch }}; to show the braces "
    "themselves, put the text between {% raw %} and {% endraw %}."
)


@dataclass(frozen=True)
class OwnPage:
    """A page that MkDocs has rendered. `url` is relative to the site, and empty for the index."""

    title: str
    url: str
    html: Markup


def quote_values(markdown: str, frame: Json, path: Path) -> str:
    """Fill `{{ frame.epoch }}` and the like, where `frame` holds the keys of frame.json."""
    env = SandboxedEnvironment(
        undefined=jinja2.StrictUndefined,
        finalize=_as_text,
        # Jinja's own comment opens with "{#", which in Markdown sets a heading's id.
        comment_start_string="{##",
        comment_end_string="##}",
        loader=jinja2.FunctionLoader(lambda _: (markdown, str(path), None)),
    )
    env.filters["fixed"] = fixed
    with faults_in(path.parent, _REMEDY):
        return env.get_template(path.name).render(frame=frame)


def _as_text(value: object) -> object:
    """Quoted text stays text: neither Markdown nor HTML reads anything into a character entity."""
    if not isinstance(value, str | list | dict):
        return value
    text = ", ".join(map(str, value)) if isinstance(value, list) else str(value)
    return re.sub(r"[<>&\"'*`\[\]{}|\\#]|(?<![^\W_])_|_(?![^\W_])", _entity, text)


def _entity(sign: re.Match[str]) -> str:
    return f"&#{ord(sign[0])};"
