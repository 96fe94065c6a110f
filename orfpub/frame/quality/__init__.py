"""Whether a frame can be trusted. Importing this package does not import SciPy."""

from orfpub.frame.quality.acceptance import unaccepted
from orfpub.frame.quality.europe import is_european
from orfpub.frame.quality.notices import suspect_notices

__all__ = ["is_european", "suspect_notices", "unaccepted"]
