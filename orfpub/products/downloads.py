"""The set of downloads of a realization."""

import hashlib
from collections.abc import Iterator, Mapping

from orfpub.formats.json_file import write_json
from orfpub.frame.realization import Realization
from orfpub.products.frame_json import frame_document
from orfpub.products.geojson import write_geojson
from orfpub.products.station_tables import solution_table, station_table, write_table

CHECKSUMS = "SHA256SUMS"


class Downloads(Mapping[str, bytes]):
    """Files by name, each made when it is first needed: frame.json does not wait for the model."""

    def __init__(self, realization: Realization) -> None:
        self._made: dict[str, bytes] = {}
        self._pending = _files(realization, self._made)

    def __getitem__(self, name: str) -> bytes:
        while name not in self._made and (more := next(self._pending, None)) is not None:
            self._made.update(more)
        return self._made[name]

    def __iter__(self) -> Iterator[str]:
        self[CHECKSUMS]
        return iter(self._made)

    def __len__(self) -> int:
        return len(list(iter(self)))


def checksums(files: Mapping[str, bytes]) -> bytes:
    """As `sha256sum` writes them."""
    lines = (f"{hashlib.sha256(files[name]).hexdigest()}  {name}\n" for name in sorted(files))
    return "".join(lines).encode()


def _files(realization: Realization, made: dict[str, bytes]) -> Iterator[dict[str, bytes]]:
    """The cheap files come first, and the modules of the costly ones are imported in their turn."""
    description, epoch = realization.description, realization.epoch
    yield {"frame.json": write_json(frame_document(realization))}

    orf = (realization.orf, description.id, epoch, description.version)
    source = (realization.source, description.base_frame, epoch, description.version)
    yield {"solutions.csv": write_table(solution_table(*orf))}
    table = station_table(*orf)
    yield {"stations.csv": write_table(table)}
    yield {"solutions_source.csv": write_table(solution_table(*source))}

    from orfpub.products.gis import gis_files

    yield gis_files(realization)

    from orfpub.products.quality_json import quality_document

    yield {"quality.json": write_json(quality_document(realization), compact=True)}

    from orfpub.products.exchange import exchange_files

    yield {"stations.geojson": write_geojson(table), **exchange_files(realization, table)}
    yield {CHECKSUMS: checksums(made)}
