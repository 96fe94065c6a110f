"""The statistics by which Bitharis et al. (2017) compare velocity fields."""

import numpy as np

from orfpub.geodesy.arrays import Floats


def kinetic_energy(velocity_mm_yr: Floats) -> float:
    """The plain sum of squared horizontal speeds in (mm/yr)², with no ½ and no weights."""
    return float(np.sum(velocity_mm_yr[:, :2] ** 2))


def rms_speed_mm_yr(velocity_mm_yr: Floats) -> float:
    return float(np.sqrt(kinetic_energy(velocity_mm_yr) / len(velocity_mm_yr)))


def field_statistics(velocity_mm_yr: Floats) -> dict[str, dict[str, float]]:
    """Six measures of the horizontal speed and of its components. `std` divides by n − 1."""
    east, north = velocity_mm_yr[:, 0], velocity_mm_yr[:, 1]
    return {
        name: {
            "min": float(values.min()),
            "max": float(values.max()),
            "std": float(values.std(ddof=1)),
            "mean": float(values.mean()),
            "rms": float(np.sqrt(np.mean(values**2))),
            "median": float(np.median(values)),
        }
        for name, values in (("speed", np.hypot(east, north)), ("east", east), ("north", north))
    }
