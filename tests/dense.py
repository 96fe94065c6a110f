"""The paper's equations with whole matrices, as a reference. It shares no code with the fit."""

from dataclasses import replace

import numpy as np
from networks import simulated
from pyproj import Transformer
from scipy.linalg import block_diag

RAD_PER_MAS = np.radians(1 / 3_600_000)
TO_XYZ = Transformer.from_pipeline("+proj=cart +ellps=GRS80")
RATES = {
    "rotation": [4, 5, 6],
    "rotation+translation": [0, 1, 2, 4, 5, 6],
    "rotation+translation+scale": [0, 1, 2, 3, 4, 5, 6],
}
METHODS = [
    {"dimensions": dimensions, "parameters": parameters, "weights": weights}
    for dimensions, parameters in [(2, "rotation"), *((3, rates) for rates in RATES)]
    for weights in ("covariance", "equal", "area")
]


def method_name(method):
    return "-".join(map(str, method.values()))


def local_axes(lon_deg, lat_deg):
    """East, north and up as rows. Up is found from the height's effect on PROJ's coordinates."""
    up = np.subtract(*(TO_XYZ.transform(lon_deg, lat_deg, h) for h in (1e6, 0))) / 1e6
    east = np.cross([0, 0, 1], up)
    east /= np.linalg.norm(east)
    return np.array([east, np.cross(up, east), up])


def design(rows):
    """(n, 3, 7): east, north and up in mm/yr, for rates in mm/yr, ppb/yr and mas/yr."""
    blocks = []
    for lon, lat, h in zip(rows.lon_deg, rows.lat_deg, np.nan_to_num(rows.h_m), strict=True):
        x, y, z = xyz_mm = np.array(TO_XYZ.transform(lon, lat, h)) * 1000
        turn = np.array([[0, z, -y], [-z, 0, x], [y, -x, 0]]) * RAD_PER_MAS
        blocks.append(local_axes(lon, lat) @ np.column_stack([np.eye(3), xyz_mm * 1e-9, turn]))
    return np.array(blocks)


def whole_covariance(rows):
    if rows.joint_covariance is None:
        return block_diag(*rows.covariance)
    return rows.joint_covariance.reshape(6 * len(rows), -1)


def solve(rows, fitted, method, area=None):
    """Rates, their covariance, and every row's ORF velocity and 6 × 6 covariance."""
    size, columns, count = method["dimensions"], RATES[method["parameters"]], len(rows)
    covariance = whole_covariance(rows)
    whole = np.concatenate([np.zeros((count, 3, 7)), design(rows)], axis=1).reshape(-1, 7)
    picked = (6 * np.asarray(fitted)[:, None] + 3 + np.arange(size)).ravel()
    if method["weights"] == "covariance":
        weight = np.linalg.inv(covariance[np.ix_(picked, picked)])
    else:
        weight = np.diag(np.repeat(np.ones(len(fitted)) if area is None else area, size))
    part = whole[np.ix_(picked, columns)]
    gain = np.zeros((7, 6 * count))
    gain[np.ix_(columns, picked)] = np.linalg.solve(part.T @ weight @ part, part.T @ weight)
    state = np.hstack([np.zeros((count, 3)), rows.velocity_mm_yr]).ravel()
    projector = np.eye(6 * count) - whole @ gain
    propagated = (projector @ covariance @ projector.T).reshape(count, 6, count, 6)
    return (
        -gain @ state,
        gain @ covariance @ gain.T,
        (projector @ state).reshape(count, 6)[:, 3:],
        propagated[np.arange(count), :, np.arange(count)],
    )


def correlated(count=14, joint=False, seed=5, **fields):
    """Simulated stations with every correlation set: within each, and between them if `joint`."""
    rng = np.random.default_rng(seed)
    rows = simulated(count, seed, **fields)
    mixing = rng.normal(size=(6 * count, 9 * count)) + rng.normal(size=(1, 9 * count))
    mixing *= (rows.sigma.ravel() / np.linalg.norm(mixing, axis=1))[:, None]
    whole = (mixing @ mixing.T).reshape(count, 6, count, 6)
    blocks = whole[np.arange(count), :, np.arange(count)]
    return replace(rows, covariance=blocks, joint_covariance=whole if joint else None)
