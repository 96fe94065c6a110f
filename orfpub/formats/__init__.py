"""File formats, one to a module, reader beside writer."""
