"""The downloadable files of a frame."""
