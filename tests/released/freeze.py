"""Records what the users of a release hold: its names, its notebooks' code, pickled studies and a store.

Run it once for a release, with that release's checkout first on the path and without benchmark data:

    PAPERABC_OFFLINE=1 PYTHONPATH=CHECKOUT python tests/released/freeze.py tests/released/COMMIT
"""

import ast
import gzip
import json
import pickle
import sys
import tempfile
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd

import paperabc
from paperabc.resources import NOTEBOOKS


def code_cells(path):
    cells = nbformat.read(path, 4).cells
    return [cell.source.splitlines() for cell in cells if cell.cell_type == "code"]


def defined_names(package):
    """The public functions, classes and constants of each module, by its import path."""
    found = {}
    for path in sorted(package.rglob("*.py")):
        module = ".".join(path.relative_to(package).with_suffix("").parts).removesuffix(".__init__")
        names = []
        for node in ast.parse(path.read_text("utf-8")).body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                names.append(node.name)
            elif isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
                names.append(node.targets[0].id)
        found[module] = " ".join(name for name in names if not name.startswith("_"))
    return found


def bowl(x):
    return float(x @ x)


def compared(store):
    methods = {"abc": "abc", "Mine [c=1]": ("gabc", {"colony_size": 10}), "sdabc": "sdabc"}
    problems = {
        "Ackley": "ackley",
        "cec2015/1": "cec2015/1",  # a stand-in
        "bowl": paperabc.problem(bowl, bounds=[(-1, 1)] * 3, optimum=0),
    }
    return paperabc.compare(methods, problems, dim=30, runs=3, max_evals=60, store_dir=store, workers=1)


def read():
    """Made-up results: one method's as the CEC competitions ask, and another's as a rounded table."""
    rng = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder:
        for k in (1, 2):
            np.savetxt(f"{folder}/Alpha_{k}_10.txt", np.sort(rng.random((14, 5)), axis=0)[::-1])
        rows = [("Beta", f"F{k}", 10, run, f"{rng.random():.2e}") for k in (1, 2) for run in range(1, 6)]
        table = pd.DataFrame(rows, columns=["algorithm", "function", "dim", "run", "error"])
        table.to_csv(f"{folder}/beta.csv", index=False)
        return paperabc.read_results(folder, suite="cec2014")


def main(folder):
    cells = {path.stem: code_cells(path) for path in sorted(NOTEBOOKS.glob("*.ipynb"))}
    (folder / "cells.json").write_text(json.dumps(cells, indent=1) + "\n", "utf-8")
    names = defined_names(Path(paperabc.__file__).parent)
    (folder / "names.json").write_text(json.dumps(names, indent=1) + "\n", "utf-8")
    for name, study in {"compared": compared(folder / "store"), "read": read()}.items():
        (folder / f"{name}.pickle.gz").write_bytes(gzip.compress(pickle.dumps(study)))
        study.runs.to_csv(folder / f"{name}_runs.csv", index=False)
        study.history.to_parquet(folder / f"{name}_history.parquet", compression="zstd")
        assert len(study.points)  # like `runs` and `history`, it is now cached in the study
        (folder / f"{name}_with_frames.pickle.gz").write_bytes(gzip.compress(pickle.dumps(study)))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
