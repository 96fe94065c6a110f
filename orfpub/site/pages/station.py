"""A page for each station, which prints as its datasheet."""

import numpy as np

from orfpub.geodesy.ellipsoid import arc_km, unit_vectors
from orfpub.geodesy.epochs import to_datetime
from orfpub.geodesy.neighbours import nearest_others
from orfpub.progress import stage
from orfpub.site.cells import solution_cells
from orfpub.site.maps import picture
from orfpub.site.maps.figure import network_viewport, station_pixels
from orfpub.site.numbers import fixed
from orfpub.site.view import File, Files, View

_NEIGHBOURS = 5
# The small map counts against each page's budget of 30 kB: it gets this many characters of path.
_LOCATOR_CHARACTERS = 24_000


class Datasheets:
    """The pages of an edition's stations."""

    def __init__(self, view: View) -> None:
        self._view, self._stations = view, view.publication.orf
        rows = self._stations.solutions
        self._orf = [
            {**cells, "start": _date(start), "end": _date(end)}
            for cells, start, end in zip(view.orf_cells, rows.start, rows.end, strict=True)
        ]
        self._source = solution_cells(view.publication.source_table)
        self._in_force = view.rows_in_force.tolist()
        self._outside = self._stations.outside_span(view.rows_in_force, view.frame["epoch"])
        self._years, self._neighbours = self._stations.years, _neighbours(view)
        self._locator, self._spots = _locator(view), np.round(station_pixels(view)).astype(int)

    def files(self) -> Files:
        """Every page, without waiting for the quality findings."""
        yield self._view.page("data/locator.svg", "locator.svg", backdrop=self._locator)
        for station in range(len(self._stations)):
            if station % 500 == 0:
                stage(f"Writing station pages: {station:,} of {len(self._stations):,}")
            yield self._page(station, [])

    def files_of_suspects(self) -> Files:
        """The pages of the few suspect stations again, now with their warnings."""
        for code, suspicions in _suspicions(self._view).items():
            yield self._page(self._stations.find(code)[0], suspicions)

    def _page(self, station: int, suspicions: list[tuple[str, float]]) -> File:
        view, stations, row = self._view, self._stations, self._in_force[station]
        rows, years = stations.solutions, self._years[station]
        return view.page(
            f"stations/{view.slugs[station]}/index.html",
            "station.html",
            code=rows.code[row],
            name=rows.name[row],
            domes=rows.domes[row],
            operator=rows.operator[row],
            years=fixed(years, 1) if years > 0 else "",
            reason=view.reason(station),
            suspicions=suspicions,
            orf=self._orf[row],
            source=self._source[row],
            outside_span=self._outside[station],
            solutions=self._orf[stations.first[station] : stations.last[station] + 1],
            neighbours=[
                (stations.code[other], distance, self._orf[self._in_force[other]])
                for other, distance in self._neighbours[station]
            ],
            links=view.links,
            locator=self._locator,
            spot=self._spots[station].tolist(),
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
    nearest = nearest_others(points, _NEIGHBOURS)
    distance_km = arc_km(np.linalg.norm(points[nearest] - points[:, None], axis=2))
    return [
        [(other, fixed(km, 1)) for other, km in zip(others, distances, strict=True)]
        for others, distances in zip(nearest.tolist(), distance_km.tolist(), strict=True)
    ]


def _locator(view: View) -> picture.Backdrop:
    for detail in (500, 350, 250, 150, 80):
        backdrop = picture.backdrop(network_viewport(view), detail)
        if len(backdrop.land) <= _LOCATOR_CHARACTERS:
            break
    return backdrop
