"""The `source` part of a description: the station file and how to read it."""

from orfpub.network.settings import Epoch, Settings, Text


class Source(Settings):
    file: Text
    frame: Text
    format: Text | None = None
    epoch: Epoch | None = None
    credit: str = ""
