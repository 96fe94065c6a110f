"""stations.geojson: the station table as points."""

from typing import Any

from orfpub.formats.json_file import write_json
from orfpub.products.station_tables import FLAG_COLUMNS, TEXT_COLUMNS, Table


def write_geojson(table: Table) -> bytes:
    """Points carry longitude and latitude only: a height may be missing, and is a property."""
    columns = [_typed(name, cells) for name, cells in table.items()]
    rows = (dict(zip(table, values, strict=True)) for values in zip(*columns, strict=True))
    features = [
        {
            "type": "Feature",
            "id": row["code"],
            "geometry": {"type": "Point", "coordinates": [row["lon_deg"], row["lat_deg"]]},
            "properties": row,
        }
        for row in rows
    ]
    return write_json({"type": "FeatureCollection", "features": features}, compact=True)


def _typed(name: str, cells: list[str]) -> list[Any]:
    if name in TEXT_COLUMNS:
        return [cell or None for cell in cells]
    if name in FLAG_COLUMNS:
        return [cell == "true" for cell in cells]
    number = int if name == "solution" else float
    return [number(cell) if cell else None for cell in cells]
