"""Times Run All of a notebook on the shipped runs, in a new kernel."""

import os
from datetime import datetime
from pathlib import Path

import nbformat
from nbclient import NotebookClient


def _seconds(cell: nbformat.NotebookNode) -> float:
    times = cell.metadata.execution
    start, end = (datetime.fromisoformat(times[f"iopub.status.{state}"]) for state in ("busy", "idle"))
    return (end - start).total_seconds()


def run_all(checkout: Path, name: str, scratch: Path) -> float:
    """The seconds that its cells take, without the one that races the editable algorithm."""
    notebook = nbformat.read(checkout / "notebooks" / f"{name}.ipynb", as_version=4)
    notebook.cells = [cell for cell in notebook.cells if "race" not in cell.metadata.get("tags", [])]
    variables = os.environ | {"PYTHONPATH": str(checkout)}
    NotebookClient(notebook).execute(env=variables, cwd=scratch)
    return sum(_seconds(cell) for cell in notebook.cells if cell.cell_type == "code")
