"""One module for each part of the site. Each gives its files, as paths and bytes."""
