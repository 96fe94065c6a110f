"""The website, rendered from published files alone."""
