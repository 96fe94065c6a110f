"""`orfpub convert`."""
