"""`python -m assoctherm` is the command `assoctherm`."""

import sys

from assoctherm.cli import main

if __name__ == "__main__":
    sys.exit(main())
