"""`orfpub release`, `verify` and `diff`."""
