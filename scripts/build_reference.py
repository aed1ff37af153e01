"""Rebuilds the executed notebooks, figures/reference and the README's table from the shipped runs."""

import json
import os
import sys

import nbformat

from paperabc.commands.execution import execute
from paperabc.papers.headline import with_headline
from paperabc.resources import NOTEBOOKS, ROOT

os.chdir(ROOT)
for name in sys.argv[1:] or sorted(path.stem for path in NOTEBOOKS.glob("*.ipynb")):
    executed = nbformat.read(execute(name, {}, ROOT / "figures" / "reference" / name), 4)
    # What papermill adds would hold paths and times, and change with every build.
    executed.metadata = nbformat.read(NOTEBOOKS / f"{name}.ipynb", 4).metadata
    for cell in executed.cells:
        cell.metadata = {"tags": cell.metadata.tags} if cell.metadata.get("tags") else {}
    if str(ROOT) in json.dumps(executed):
        sys.exit(f"{name}: an output holds a path of this machine")
    nbformat.write(executed, NOTEBOOKS / f"{name}.ipynb")
    print(f"{name}: rebuilt")
readme = ROOT / "README.md"
readme.write_text(with_headline(readme.read_text("utf-8")), "utf-8")
