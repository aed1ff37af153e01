"""`paperabc notebooks`."""

from argparse import Namespace

from paperabc import checks
from paperabc.files import write_atomically
from paperabc.resources import NOTEBOOKS


def run(arguments: Namespace) -> int:
    folder = checks.folder("DIR", arguments.folder)
    for notebook in sorted(NOTEBOOKS.glob("*.ipynb")):
        copy = folder / notebook.name
        if copy.exists() or copy.is_symlink():
            print(f"kept    {copy} (it exists already)")
        else:
            write_atomically(copy, notebook.read_bytes())
            print(f"copied  {copy}")
    return 0
