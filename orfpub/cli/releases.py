"""`orfpub release`, `verify` and `diff`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from orfpub.cli.app import app, progress_shown, show_notices
from orfpub.errors import InputError

_SIDE = "A version, a project folder, a network description, or a release's folder."

Described = Annotated[
    Path, typer.Argument(metavar="SOURCE", help="A project folder or a network description.")
]


class Format(StrEnum):
    text = "text"
    markdown = "markdown"
    json = "json"


def _limit(value: float | None) -> float | None:
    if value is not None and not value >= 0:
        raise typer.BadParameter("give a number that is zero or more.")
    return value


@app.command()
def release(source: Described = Path()) -> None:
    """Freeze the description's version, with its inputs and downloads."""
    from orfpub.releases.release import release

    with progress_shown():
        made = release(source)
    show_notices(made.notices)
    typer.echo(f"Released {made.version} on {made.date} in {made.folder}")
    typer.echo(f"Next: commit the folder {made.folder.parent}, and tag that commit v{made.version}")


@app.command()
def verify(
    source: Described = Path(),
    tag: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="Fail unless this git tag names the description's version, and that is released.",
        ),
    ] = None,
) -> None:
    """Check each release's checksums, and recompute it from its frozen inputs."""
    from orfpub.releases.verify import verify

    with progress_shown():
        result = verify(source, tag=tag)
    show_notices(result.notices)
    for version in result.verified:
        typer.echo(f"Verified {version}")
    if result.faults:
        raise InputError(*result.faults)
    if not result.verified and not result.notices:
        typer.echo("There are no releases to verify yet.")


@app.command()
def diff(
    old: Annotated[str, typer.Argument(metavar="OLD", help=_SIDE)],
    new: Annotated[str, typer.Argument(metavar="NEW", help=_SIDE)],
    source: Annotated[
        Path, typer.Option(metavar="PROJECT", help="The project whose versions are meant.")
    ] = Path(),
    epoch: Annotated[
        str | None,
        typer.Option(metavar="T", help="Compare coordinates at this epoch, not as published."),
    ] = None,
    layout: Annotated[Format, typer.Option("--format", help="What to print.")] = Format.text,
    max_shift: Annotated[
        float | None,
        typer.Option(metavar="MM", callback=_limit, help="Fail if a coordinate shifts by more."),
    ] = None,
    max_velocity_change: Annotated[
        float | None,
        typer.Option(metavar="MM/YR", callback=_limit, help="Fail if a velocity changes by more."),
    ] = None,
) -> None:
    """Show what changed between two versions: stations, rates and coordinates."""
    from orfpub.formats.json_file import write_json
    from orfpub.releases.diff import diff, require_within

    with progress_shown():
        found = diff(old, new, source=source, epoch=epoch)
    if layout is Format.json:
        typer.echo(write_json(found.document), nl=False)
    else:
        typer.echo(found.markdown.encode() if layout is Format.markdown else found.text, nl=False)
    require_within(found, max_shift, max_velocity_change)
