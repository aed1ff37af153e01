"""Rebuilds the executed notebooks, figures/reference and the generated tables from the shipped runs."""

import json
import os
import sys

import nbformat

from paperabc.commands.execution import execute
from paperabc.papers import generated_docs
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
for page in generated_docs.TABLES if len(sys.argv) == 1 else ():
    (ROOT / page).write_text(generated_docs.refreshed(page, (ROOT / page).read_text("utf-8")), "utf-8")
