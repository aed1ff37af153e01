"""`python -m paperabc`."""

import sys

from paperabc.cli import main

if __name__ == "__main__":
    sys.exit(main())
