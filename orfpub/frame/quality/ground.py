"""What rates amount to on the ground, at the stations. `design` is E in east, north and up."""

import numpy as np

from orfpub.geodesy.arrays import Floats


def largest_motion_mm_yr(design: Floats, rates: Floats) -> dict[str, float]:
    east, north, up = (design @ rates).T
    return {"horizontal": float(np.hypot(east, north).max()), "vertical": float(np.abs(up).max())}


def rms_motion_mm_yr(design: Floats, rates: Floats) -> Floats:
    """The RMS horizontal motion for each row of rates, in time linear in both."""
    _, root = np.linalg.qr(design[:, :2].reshape(-1, design.shape[-1]))
    return np.asarray(np.linalg.norm(rates @ root.T, axis=-1) / np.sqrt(len(design)))


def motion_sigma_mm_yr(design: Floats, covariance: Floats) -> dict[str, float]:
    """The sigma of the frame's own motion. The horizontal one is the root of both variances."""
    variance = np.maximum(np.sum(design @ covariance * design, axis=2), 0)
    horizontal = variance[:, 0] + variance[:, 1]
    return {
        "horizontal_rms": float(np.sqrt(horizontal.mean())),
        "horizontal_max": float(np.sqrt(horizontal.max())),
        "vertical_max": float(np.sqrt(variance[:, 2].max())),
    }
