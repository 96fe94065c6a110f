"""A page for each station, which prints as its datasheet."""

import numpy as np
from scipy.spatial import KDTree

from orfpub.geodesy.ellipsoid import arc_km, unit_vectors
from orfpub.geodesy.epochs import to_datetime
from orfpub.progress import stage
from orfpub.site.cells import solution_cells
from orfpub.site.maps import picture
from orfpub.site.maps.figure import network_viewport, station_pixels
from orfpub.site.numbers import fixed
from orfpub.site.view import Files, View

_NEIGHBOURS = 5
# The small map counts against each page's budget of 30 kB: it gets this many characters of path.
_LOCATOR_CHARACTERS = 24_000


def files(view: View) -> Files:
    stations, epoch = view.publication.orf, view.frame["epoch"]
    rows = stations.solutions
    source = solution_cells(view.publication.source_table)
    orf = [
        {**cells, "start": _date(start), "end": _date(end)}
        for cells, start, end in zip(view.orf_cells, rows.start, rows.end, strict=True)
    ]
    in_force = view.rows_in_force
    outside = stations.outside_span(in_force, epoch).tolist()
    locator, spots = _locator(view), np.round(station_pixels(view)).astype(int).tolist()
    years, neighbours, suspicions = stations.years.tolist(), _neighbours(view), _suspicions(view)
    yield view.page("data/locator.svg", "locator.svg", backdrop=locator)
    for station, row in enumerate(in_force.tolist()):
        if station % 500 == 0:
            stage(f"Writing station pages: {station:,} of {len(stations):,}")
        yield view.page(
            f"stations/{view.slugs[station]}/index.html",
            "station.html",
            code=rows.code[row],
            name=rows.name[row],
            domes=rows.domes[row],
            operator=rows.operator[row],
            years=fixed(years[station], 1) if years[station] > 0 else "",
            reason=view.reason(station),
            suspicions=suspicions.get(rows.code[row], ()),
            orf=orf[row],
            source=source[row],
            outside_span=outside[station],
            solutions=orf[stations.first[station] : stations.last[station] + 1],
            neighbours=[
                (rows.code[in_force[other]], distance, orf[in_force[other]])
                for other, distance in neighbours[station]
            ],
            links=view.links,
            locator=locator,
            spot=spots[station],
        )


def _date(epoch: float) -> str:
    return "" if np.isnan(epoch) else to_datetime(epoch).date().isoformat()


def _suspicions(view: View) -> dict[str, list[tuple[str, float]]]:
    """By code: each direction in which a station departs from its neighbours, and by how much."""
    found: dict[str, list[tuple[str, float]]] = {}
    for direction in ("horizontal", "vertical"):
        for suspect in view.publication.quality["suspects"][direction].get("stations", []):
            found.setdefault(suspect["code"], []).append((direction, suspect["departure_mm_yr"]))
    return found


def _neighbours(view: View) -> list[list[tuple[int, str]]]:
    """For each station the nearest others, with their distances in km."""
    points = unit_vectors(view.orf.lon_deg, view.orf.lat_deg)
    chords, nearest = KDTree(points).query(points, min(_NEIGHBOURS + 1, len(points)))
    return [
        [(other, fixed(km, 1)) for km, other in sorted(zip(*near, strict=True)) if other != own][
            :_NEIGHBOURS
        ]
        for own, near in enumerate(zip(arc_km(chords).tolist(), nearest.tolist(), strict=True))
    ]


def _locator(view: View) -> picture.Backdrop:
    for detail in (500, 350, 250, 150, 80):
        backdrop = picture.backdrop(network_viewport(view), detail)
        if len(backdrop.land) <= _LOCATOR_CHARACTERS:
            break
    return backdrop
