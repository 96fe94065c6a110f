"""Running MkDocs on a project, whether or not it has an mkdocs.yml."""

import io
import logging
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mkdocs.commands.build import build as run_mkdocs
from mkdocs.config import load_config
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import MkDocsException

from orfpub.errors import InputError, Notice
from orfpub.frame.notices import open_notices
from orfpub.project import Project
from orfpub.second_process import SecondProcess
from orfpub.site.output import replacing, require_replaceable
from orfpub.site.plugin import FramePlugin
from orfpub.site.theme import TEMPLATES
from orfpub.site.website import prepare_website


def build_site(
    project: Project,
    output: Path,
    second: SecondProcess | None = None,
    *,
    live_reload: bool = False,
) -> list[Notice]:
    """Build the site in place of `output`, and give what the publisher should know."""
    require_replaceable(output)
    website = prepare_website(project, second)
    website.top.env.globals["live_reload"] = live_reload
    with replacing(output) as fresh, tempfile.TemporaryDirectory() as no_pages, _log() as log:
        try:
            config = _configuration(project, fresh, no_pages)
            plugin = config.plugins.get("orfpub")
            if not isinstance(plugin, FramePlugin):
                raise InputError(f"{config.config_file_path}: add `orfpub` under `plugins`.")
            plugin.prepared = website
            run_mkdocs(config)
        except (MkDocsException, UnicodeDecodeError) as error:
            raise _explained(error, log) from None
    return [
        *open_notices(website.history.realization),
        *(Notice("pages", record.getMessage()) for record in log),
    ]


def _configuration(project: Project, site_dir: Path, no_pages: str) -> MkDocsConfig:
    """The project's own mkdocs.yml, or else the one that `orfpub init` would write."""
    own = project.root / "mkdocs.yml" if project.root else None
    pages = project.beside("pages")
    docs_dir = str(pages.resolve()) if pages else no_pages
    if own and own.is_file():
        return load_config(str(own), site_dir=str(site_dir), docs_dir=None if pages else docs_dir)
    standard = io.BytesIO((TEMPLATES / "scaffold" / "mkdocs.yml").read_bytes())
    return load_config(standard, site_dir=str(site_dir), docs_dir=docs_dir)


def _explained(error: Exception, log: list[logging.LogRecord]) -> InputError:
    """MkDocs logs the cause, and then raises an error that only says that it stopped."""
    for cause in (error.__cause__, error.__context__ and error.__context__.__cause__):
        if isinstance(cause, InputError):
            return cause
    logged = [record.getMessage() for record in log]
    if isinstance(error, UnicodeDecodeError):
        return InputError(f"{logged[0] if logged else error}. Save the page as UTF-8.")
    return InputError(*(logged or [f"mkdocs.yml: {error}"]))


@contextmanager
def _log() -> Iterator[list[logging.LogRecord]]:
    """Gather MkDocs' warnings and errors, since the library does not print."""
    records: list[logging.LogRecord] = []
    handler, logger = logging.Handler(logging.WARNING), logging.getLogger("mkdocs")
    handler.emit = records.append  # type: ignore[method-assign, assignment]
    logger.addHandler(handler)
    try:
        yield records
    finally:
        logger.removeHandler(handler)
