"""The cells that readers are invited to change: the plain ABC of `start`, and each paper's Explore."""

import matplotlib
import nbformat
import pytest
from scipy.stats import mannwhitneyu

from paperabc import Reproduction
from paperabc.cli import main
from paperabc.papers import overview
from paperabc.resources import NOTEBOOKS

matplotlib.use("agg")


def code_cells(name, after=""):
    cells = nbformat.read(NOTEBOOKS / f"{name}.ipynb", 4).cells
    first = next(k for k, cell in enumerate(cells) if cell.source.startswith(after))
    return [cell.source for cell in cells[first:] if cell.cell_type == "code"]


@pytest.mark.parametrize(
    ("edit", "differs"),
    [("value = f(v)", False), ("v *= 0.5; value = f(v)", True)],
    ids=["as is", "the trap"],
)
def test_the_check_of_the_plain_abc_passes_and_can_fail(edit, differs, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for cell in code_cells("start"):
        exec(cell.replace("value = f(v)", edit), namespace)
        if "check" in namespace:
            break
    for _, results in namespace["check"].groupby("function"):
        plain, compiled = (results.best[which == results.ABC] for which in ("plain", "compiled"))
        assert (mannwhitneyu(plain, compiled).pvalue < 0.01) == differs
        assert not differs or plain.median() < compiled.median() / 10


def test_start_names_the_parameters_that_it_has_no_use_for(capsys):
    assert (
        main(["reproduce", "Start.ipynb", "-p", "functions", "F30", "--dry-run", "--scale", "reference"]) == 0
    )
    assert capsys.readouterr().err == "start: has no use for functions\n"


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
