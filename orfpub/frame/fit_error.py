"""Why some stations cannot give a set of rates."""

from typing import Literal

from orfpub.errors import InputError

# The codes are published in quality.json.
Obstacle = Literal[
    "too_few_stations", "bad_geometry", "singular_covariance", "no_vertical", "no_sigmas"
]


class FitError(InputError):
    """The data cannot support a fit. `reason` says why, as a code."""

    def __init__(self, message: str, reason: Obstacle) -> None:
        super().__init__(message)
        self.reason = reason

    def __reduce__(self) -> tuple[type["FitError"], tuple[str, Obstacle]]:
        return type(self), (self.faults[0], self.reason)
