"""The home page."""

from markupsafe import Markup

from orfpub.formats.json_file import Json
from orfpub.site.maps.velocities import velocity_figure
from orfpub.site.view import Files, View


def files(view: View, introduction: Markup | None) -> Files:
    """`introduction` is the publisher's own index page."""
    yield view.page(
        "index.html",
        "home.html",
        figure=velocity_figure(view),
        introduction=introduction,
        dataset=_dataset(view),
    )


def _dataset(view: View) -> Json:
    """The frame as a schema.org Dataset, for search engines."""
    frame, extent = view.frame, view.frame["extent"]
    home = frame["url"] and frame["url"] + view.prefix
    box = " ".join(f"{extent[edge]:.3f}" for edge in ("south", "west", "north", "east"))
    description = view.t.text(
        "home.dataset", id=frame["id"], count=frame["stations_published"], epoch=frame["epoch"]
    )
    simulated = f" {view.t.text('site.simulated')}" if frame["simulated"] else ""
    dataset = {
        "@context": "https://schema.org",
        "@type": "Dataset",
        "name": view.title,
        "alternateName": frame["id"],
        "description": description + simulated,
        "version": frame["version"],
        "inLanguage": view.t.language,
        "url": home,
        "identifier": frame["doi"] and f"https://doi.org/{frame['doi']}",
        "license": frame["license"],
        "datePublished": view.edition.date,
        "creativeWorkStatus": "Published" if view.edition.date else "Draft",
        "creator": frame["publisher"] and {"@type": "Organization", "name": frame["publisher"]},
        "spatialCoverage": {"@type": "Place", "geo": {"@type": "GeoShape", "box": box}},
        "distribution": [
            {
                "@type": "DataDownload",
                "encodingFormat": media,
                "contentUrl": f"{home}downloads/{name}",
            }
            for name, media in (
                ("stations.csv", "text/csv"),
                ("frame.json", "application/json"),
                ("stations.geojson", "application/geo+json"),
            )
        ],
    }
    return {key: value for key, value in dataset.items() if value}
