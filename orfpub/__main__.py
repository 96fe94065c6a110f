"""`python -m orfpub` is the `orfpub` command."""

from orfpub.cli import main

main()
