"""The cells that readers are invited to change: each paper's Explore."""

import matplotlib
import nbformat
import pytest

from paperabc import Reproduction
from paperabc.papers import overview
from paperabc.resources import NOTEBOOKS

matplotlib.use("agg")


def code_cells(name, after=""):
    cells = nbformat.read(NOTEBOOKS / f"{name}.ipynb", 4).cells
    first = next(k for k, cell in enumerate(cells) if cell.source.startswith(after))
    return [cell.source for cell in cells[first:] if cell.cell_type == "code"]


@pytest.mark.parametrize(
    ("paper", "narrowed"),
    [
        ("ael", {"algorithms": "GABC", "functions": "F1", "dims": 30}),
    ],
)
def test_the_answer_and_explore_cope_with_few_runs(paper, narrowed, no_data):
    rep = Reproduction(paper, **narrowed)
    assert rep.forecast().startswith("0 evaluations")
    assert ("cannot tell" in overview.answer(rep).data) == ("algorithms" in narrowed)
    imports = code_cells(paper)[2].split("\nrep = ")[0]
    namespace = {"rep": rep}
    for cell in [imports, *code_cells(paper, after="## Explore")]:
        exec(cell, namespace)
    assert set(namespace["main"].part) <= {"main"}
