"""What orfpub owns of a site: its theme, pages, messages and the project scaffold."""
