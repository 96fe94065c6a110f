"""Realize and publish an Optimal Reference Frame."""
