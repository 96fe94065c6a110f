"""`orfpub init`, `check`, `realize`, `build` and `serve`."""

from pathlib import Path
from typing import Annotated

import typer

from orfpub.cli.app import EpochOption, FrameOption, Source, app, show_notices


@app.command()
def realize(
    source: Source = Path(),
    frame: FrameOption = None,
    epoch: EpochOption = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print frame.json.")] = False,
) -> None:
    """Compute the frame and print its parameters."""
    from orfpub.project import open_project
    from orfpub.releases.current import current_publication

    publication, realization = current_publication(open_project(source, frame, epoch))
    show_notices(realization.notices if realization else ())
    typer.echo(publication.files["frame.json"], nl=False)


@app.command()
def check() -> None:
    """Check."""
