import importlib.util
import json
import re
import shutil
import subprocess

import nbformat
import pandas as pd
import papermill
import pytest
from helpers import compile_latex
from page_checks import faults_of_pages
from papermill.cli import papermill as papermill_command

import paperabc
from paperabc.cli import main
from paperabc.commands import execution
from paperabc.papers.registry import PAPERS, PROTOCOLS
from paperabc.replication.parameters import DEFAULTS, SCALES, from_notebook
from paperabc.replication.results import SCORECARD_COLUMNS
from paperabc.resources import NOTEBOOKS, ROOT
from paperabc.studies.tutorial import START_PARAMETERS

NAMES = sorted(path.stem for path in NOTEBOOKS.glob("*.ipynb"))
# Tables and figures whose paths users rely on. A paper's tables of results are expected in any case.
OUTPUTS = {
    "abcmse": (range(1, 17), [2, "omega", "selection"]),
    "abcpw": (range(1, 16), [3, 4, "readings", "strategies"]),
    "ael": (range(1, 11), range(1, 7)),
    "sdabc": (range(1, 25), [3, 5, "fits", "ranks_05"]),
    "psabc": ([*range(1, 13), "shift"], [2, "phases", "shift"]),
    "arena": (
        ["errors", "kinds", "lshade", "centre_bias", "suite_ranks", "errors_cec2017"],
        ["ranks", "ecdf", "centre_bias"],
    ),
    "your_own": (["mine", "study", "files"], ["study"]),
}


NEED_NO_RUNS = {"ael": [1, 2, 5], "psabc": [1]}  # figures of single moves, and of the shipped timings


@pytest.mark.parametrize("name", NAMES)
def test_each_notebook_runs_and_exports(name, tmp_path, capsys, no_data):
    assert main(["reproduce", name, "--scale", "smoke", "--out", str(tmp_path)]) == 0
    folder = tmp_path / "smoke" / name
    assert str(folder) in capsys.readouterr().out
    tables, figures = OUTPUTS.get(name, ([], ["verdicts"]))
    if name in PAPERS:
        tables, figures = [*tables, *PAPERS[name].tables], [*figures, "verdicts"]
    for kind, names, extensions in [
        ("table", tables, ("csv", "md", "tex")),
        ("figure", figures, ("pdf", "png")),
    ]:
        for stem in (f"{kind}_{n:02}" if isinstance(n, int) else f"{kind}_{n}" for n in names):
            assert all((folder / f"{stem}.{extension}").stat().st_size for extension in extensions)
    assert "most recent call last" not in (folder / f"{name}.html").read_text("utf-8")
    assert faults_of_pages(folder.parent) == []
    cells = nbformat.read(folder / f"{name}.ipynb", 4).cells
    outputs = [o for cell in cells for o in cell.get("outputs", ())]
    assert "evals/s" not in json.dumps(outputs)
    assert not [o.text for o in outputs if o.get("name") == "stderr" and "stand-in" not in o.text]
    if name in PROTOCOLS:
        runs = pd.read_csv(folder / "runs.csv")
        assert runs.best.notna().all()
        assert runs.nfev.max() <= 800
        lacks_cec2014 = name in ("abcpw", "ael", "arena") and not importlib.util.find_spec("minionpy")
        assert runs.stand_in.any() == (name == "sdabc" or lacks_cec2014)
        assert json.loads((folder / "provenance.json").read_text())["parameters"]["scale"] == "smoke"
    if name in PAPERS:
        first = next(output for output in outputs if "data" in output)  # after any warning of stand-ins
        assert "runs cannot be compared" in first.data["text/markdown"]
        card = pd.read_csv(folder / "scorecard.csv")
        assert (list(card.columns), set(card.verdict), set(card.runs)) == (
            SCORECARD_COLUMNS,
            {"none"},
            {0, 3},
        )
        claims = pd.read_csv(folder / "claims.csv")
        assert set(claims[~claims.figure.isin(NEED_NO_RUNS.get(name, []))].verdict) == {"none"}
    if name != "start":
        compile_latex(tmp_path, sorted(folder.glob("*.tex")))


@pytest.mark.parametrize("name", NAMES)
def test_papermill_lists_every_parameter_with_its_help(name):
    found = papermill.inspect_notebook(NOTEBOOKS / f"{name}.ipynb")
    assert {key: parameter["default"].strip('"') for key, parameter in found.items()} == {
        k: str(v) for k, v in DEFAULTS.items() if name != "start" or k in START_PARAMETERS
    }
    assert all(parameter["help"] for parameter in found.values())


def test_plain_papermill_fails_on_a_misspelt_parameter(tmp_path):
    with pytest.raises(papermill.PapermillExecutionError, match="did you mean 'runs'"):
        papermill.execute_notebook(
            NOTEBOOKS / "abcmse.ipynb", tmp_path / "out.ipynb", {"rnus": 5}, progress_bar=False, cwd=tmp_path
        )


@pytest.mark.parametrize("name", ["output_dir", "store_dir"])
@pytest.mark.parametrize("typed", ["2026_10_01", "1.10"])
def test_plain_papermill_never_renames_a_folder(name, typed, monkeypatch):
    passed = {}
    monkeypatch.setattr("papermill.cli.execute_notebook", lambda **call: passed.update(call["parameters"]))

    def arrives(flag):
        papermill_command.main(["in.ipynb", "out.ipynb", flag, name, typed], standalone_mode=False)
        return from_notebook(DEFAULTS | passed)[name]

    assert arrives("-r") == typed
    with pytest.raises(ValueError, match=f"use -r {name} in place of -p"):
        arrives("-p")


def test_a_short_number_still_names_a_folder():
    with pytest.warns(UserWarning, match="use -r output_dir"):
        given = from_notebook(DEFAULTS | {"output_dir": 2026})
    assert paperabc.Reproduction("abcmse", **given).folder.parts[-3] == "2026"


@pytest.mark.parametrize("folder", ["{run}", "}a{"])
def test_a_brace_in_the_output_folder_is_plain_text(folder, tmp_path, monkeypatch):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("6 * 7")])
    notebook.metadata.language_info = {"name": "python"}
    (tmp_path / folder).mkdir()
    nbformat.write(notebook, tmp_path / folder / "tiny.ipynb")
    monkeypatch.setattr(execution, "NOTEBOOKS", tmp_path / folder)
    executed = execution.execute("tiny", {}, tmp_path / folder / "out")
    assert executed == tmp_path / folder / "out" / "tiny.ipynb"
    assert nbformat.read(executed, 4).cells[0].outputs[0].data["text/plain"] == "42"


@pytest.mark.parametrize("name", NAMES)
def test_links_lead_to_files_and_headings_that_exist(name):
    cells = nbformat.read(NOTEBOOKS / f"{name}.ipynb", 4).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    for target, anchor in re.findall(r"\]\(([\w./-]+)#?([\w-]*)\)", prose):
        page = (NOTEBOOKS / target).read_text("utf-8")
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in page.lower()


@pytest.mark.skipif(not (shutil.which("git") and (ROOT / ".git").exists()), reason="needs a git checkout")
def test_no_scale_writes_where_git_looks():
    outputs = [
        f"figures/{scale}/abcpw/{file}" for scale in SCALES for file in ("figure_03.png", "claims.csv")
    ]
    asked = ["git", "check-ignore", *outputs, "figures/gallery/abcpw/figure_03.png"]
    assert subprocess.run(asked, cwd=ROOT, capture_output=True, text=True).stdout.split() == outputs
