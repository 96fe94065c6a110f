"""The station list in the formats of other programs."""

from orfpub.formats.globk import write_globk, write_psvelo
from orfpub.frame.realization import Realization
from orfpub.geodesy.epochs import format_epoch
from orfpub.products.station_tables import Table


def exchange_files(realization: Realization, table: Table) -> dict[str, bytes]:
    """`table` is the station table in the ORF."""
    description = realization.description
    heading = [
        f"Reference frame: {description.id}",
        f"Epoch: {format_epoch(realization.epoch)}",
        f"Version: {description.version}",
    ]
    return {
        "stations.vel": write_globk(table, heading),
        "stations.psvelo": write_psvelo(table, heading),
    }
