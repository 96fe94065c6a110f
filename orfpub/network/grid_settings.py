"""The `grids` part of a description: transverse Mercator map grids."""

from collections.abc import Sequence
from typing import Any

from orfpub.errors import located
from orfpub.geodesy.catalogue import Catalogue
from orfpub.network.settings import Name, Settings, Text


class DeclaredGrid(Settings):
    name: Name
    frame: Text

    def as_json(self) -> dict[str, Any]:
        """The grid as frame.json lists it."""
        return self.model_dump()


def check_grids(grids: Sequence[DeclaredGrid], known: Catalogue, orf_id: str) -> None:
    """Each grid must lie on a known frame, or on the realized one."""
    for index, grid in enumerate(grids):
        with located(f"grids[{index}].frame"):
            if grid.frame.casefold() not in (orf_id.casefold(), "orf"):
                known[grid.frame]
