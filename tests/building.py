"""Reading a built site."""

import csv
import html
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

from networks import simulated, write_project

ROOT = Path(__file__).resolve().parents[1]
HOSTILE = ["=1+1", "<b>x</b>", "{{ 7*7 }}", "a|b", "../x", "Αθήνα", "NO", "1E10", "index.html"]


def small_project(folder, **changes):
    """A project that builds quickly. Gives its description."""
    return write_project(folder, simulated(8), **{"model": {"enabled": False}, **changes})


def tree(folder):
    """Every file's bytes, by its path."""
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def text_of(page):
    """What a visitor reads on a page, as one line."""
    markup = re.sub(r"<(script|style|template).*?</\1>", "", page.read_text("utf-8"), flags=re.S)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def rows_of(table):
    with Path(table).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def broken_links(site):
    """Each link, script, style or image that is not relative, or leads to no file of the site."""
    broken, known = [], {}
    for page in site.rglob("*.html"):
        for link in re.findall(r' (?:href|src|action)="([^"#]+)', page.read_text("utf-8")):
            parts = urlsplit(html.unescape(link))
            if parts.scheme:
                continue
            key = (page.parent.parent, parts.path) if link.startswith("../") else (page, link)
            if key not in known:
                path = (page.parent / unquote(parts.path)).resolve()
                path = path / "index.html" if path.is_dir() else path
                known[key] = path.is_file() and path.is_relative_to(site.resolve())
            if not known[key]:
                broken.append((page.relative_to(site).as_posix(), link))
    return broken
