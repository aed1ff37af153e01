"""With changed parameters, a notebook shows the reader's own results first, and nothing that is empty."""

import nbformat
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display
from IPython.utils.capture import capture_output

from paperabc import Reproduction
from paperabc.papers.notebook import Fold, folds, what_was_run
from paperabc.resources import NOTEBOOKS

OWN_RUNS = {"algorithm", "race", "trial"}  # the tags of the cells that no parameter reaches
# A notebook, its parameters, and a function that the first table must show.
NARROWED = [
    ("arena", {"functions": "F17", "algorithms": "sdABC, CMA-ES"}, "Hybrid"),
    ("abcmse", {"dims": 10, "functions": "f2", "max_evals": 500}, "Elliptic"),
    ("abcmse", {"algorithms": "GABC", "functions": "f7"}, "Step"),
    ("abcpw", {"functions": "FM"}, "FM"),
    ("abcpw", {"options": "choice=random", "functions": "f3", "dims": 15, "max_evals": 500}, "Sum"),
    ("sdabc", {"functions": "SDM"}, "single-diode"),
    ("sdabc", {"algorithms": "ABC", "functions": "f1", "dims": 30}, "Sphere"),
    ("psabc", {"algorithms": "OXDE", "functions": "f2", "dims": 60}, "cigar"),
    ("psabc", {"options": "clamp=0.1", "functions": "f8", "dims": 10, "max_evals": 500}, "Rastrigin"),
    ("ael", {"algorithms": "GABC", "functions": "F1", "dims": 30}, "Elliptic"),
]


def shown(name, parameters):
    """What each cell of a notebook shows, from the one after its parameters."""
    shell, outputs = InteractiveShell.instance(), []
    shell.display_trap.hook = lambda value: value is None or display(value)  # to capture a cell's last value
    for cell in nbformat.read(NOTEBOOKS / f"{name}.ipynb", 4).cells:
        tags = set(cell.metadata.get("tags", ()))
        if cell.cell_type == "code" and not tags & OWN_RUNS:
            with capture_output() as captured:
                shell.run_cell(cell.source).raise_error()
            outputs += [output.data for output in captured.outputs]
        if "parameters" in tags:
            shell.push(parameters)
    return [data for data in outputs if "application/vnd.jupyter.widget-view+json" not in data]


@pytest.fixture
def shell():
    yield
    InteractiveShell.clear_instance()


@pytest.mark.parametrize(("name", "parameters", "function"), NARROWED)
def test_the_readers_results_come_first(name, parameters, function, tmp_path, no_data, shell):
    outputs = shown(name, parameters | {"output_dir": str(tmp_path), "workers": 1})
    line, table = outputs[0]["text/markdown"], outputs[1]["text/html"]
    assert all(f"`{parameter}`" in line for parameter in parameters)
    assert "the text speaks of the shipped runs" in line
    assert function in table
    pages = [data.get("text/html", "") for data in outputs]
    assert any("Not run with these parameters" in page for page in pages)
    assert not [
        page
        for page in pages
        if "<tbody></tbody>" in page or ("<details" in page and ": not run with" in page)
    ]


def test_the_line_says_how_the_runs_came_out(no_data):
    assert "ship with the project" in what_was_run(Reproduction("abcmse", workers=1, seed=0))
    line = what_was_run(Reproduction("abcmse", functions="f1,f4", dims=30, algorithms="ABCMSE"))
    assert "1 algorithm on 2 functions. Your runs reproduce 1 of the paper's 2 results for ABCMSE" in line
    line = what_was_run(Reproduction("abcmse", functions="f1", runs=2))
    assert "At D = 30, the best mean rank goes to ABCMSE. Your runs cannot be compared" in line


def test_a_fold_keeps_its_remark_only_for_the_shipped_runs(tmp_path, no_data):
    rep = Reproduction("abcmse", functions="f1", output_dir=tmp_path)
    listed = [Fold(f"Table {number}", "It <wins>.", rep.table(number), "A sentence.") for number in (3, 4, 5)]
    page = folds(rep, *listed).data
    assert (page.count("<summary"), "wins" in page) == (1, False)
    assert "Not run with these parameters: Table 4; Table 5." in page
    assert "It &lt;wins&gt;." in folds(Reproduction("abcmse"), *listed).data
