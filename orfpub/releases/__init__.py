"""Frozen releases: making, reading, verifying and comparing them."""
