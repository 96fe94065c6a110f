"""Estimation, statistics, the velocity model and conversion. No I/O."""
