"""`python -m odmts_core` is the `odmts` command."""

import sys

from odmts_core.cli import main

if __name__ == "__main__":
    sys.exit(main())
