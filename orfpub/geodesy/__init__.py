"""Ellipsoid, epochs, angles, Helmert transformations and frames. No I/O."""
