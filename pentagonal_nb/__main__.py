"""`python -m pentagonal_nb` is the `pentagonal` command."""

from .ui.cli.commands import main

if __name__ == "__main__":
    raise SystemExit(main())
