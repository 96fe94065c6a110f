"""The functions beneath the commands. `orfpub/__init__.py` names those that are public."""
