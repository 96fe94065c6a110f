"""The map page, and the data of its layers."""

import numpy as np

from orfpub.site.maps.velocities import surface_data, velocity_figure
from orfpub.site.view import Files, View


def files(view: View) -> Files:
    figure = velocity_figure(view)
    yield view.page(
        "map/index.html",
        "map.html",
        figure=figure,
        has_vertical=bool(np.isfinite(view.orf.velocity_mm_yr[:, 2]).any()),
        has_sigmas=bool(np.isfinite(view.orf.sigma[:, 3]).any()),
    )
    yield figure.data
    if view.frame["velocity_model"]:
        yield surface_data(view)
