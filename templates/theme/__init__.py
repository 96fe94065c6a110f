"""The MkDocs theme."""
