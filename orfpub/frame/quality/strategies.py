"""The frames that Bitharis et al. (2017, Table 7) compare with the ORF."""

import numpy as np

from orfpub.frame.fit import Fit, estimate
from orfpub.frame.quality.europe import is_european
from orfpub.frame.realization import Realization
from orfpub.geodesy.arrays import Floats, Ints
from orfpub.geodesy.ellipsoid import to_enu

EUROPEAN_FRAME = "ETRF2000"


def source_itrf(realization: Realization) -> str | None:
    """The station file's frame if that is global, or else the ITRF that it derives from."""
    frame = realization.frames[realization.description.source.frame]
    while frame.kind not in ("itrf", "igs"):
        if frame.parent is None:
            return None
        frame = realization.frames[frame.parent]
    return frame.name


def plate_frame(realization: Realization) -> str | None:
    """The plate-fixed frame that the description names, or ETRF2000 for a European network."""
    frames, defining = realization.frames, realization.source.defining
    if named := realization.description.quality.plate_frame:
        return frames[named].name
    european = EUROPEAN_FRAME in frames and is_european(defining.lon_deg, defining.lat_deg)
    return frames[EUROPEAN_FRAME].name if european else None


def velocity_in_mm_yr(realization: Realization, frame: str) -> Floats:
    """East, north and up at the stations that define the ORF, in any frame of the catalogue."""
    defining, base = realization.source.defining, realization.description.base_frame
    change = realization.frames.velocity_change_mm_yr(defining.xyz_m, base, frame)
    return defining.velocity_mm_yr + to_enu(change, defining.lon_deg, defining.lat_deg)


def stable_stations(realization: Realization) -> Ints | None:
    """Those of the defining stations that `quality.stable` names; None if it is not set."""
    stations, stable = realization.source, realization.description.quality.stable
    if stable is None:
        return None
    chosen = stations.named(stable.stations)[stations.used]
    if stable.region is not None:
        chosen |= stable.region.holds(stations.defining.lon_deg, stations.defining.lat_deg)
    return np.flatnonzero(chosen)


def fit_local_pole(realization: Realization, stable: Ints) -> Fit:
    """The rotation that brings the stable stations to rest, under the frame's own weighting."""
    horizontal = {"dimensions": 2, "parameters": "rotation"}
    method = realization.description.realization.model_copy(update=horizontal)
    return estimate(realization.source.defining.take(stable), method)
