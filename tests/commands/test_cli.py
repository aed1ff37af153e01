import importlib.util
import io
import sys

import nbformat
import pytest

from paperabc.cli import main
from paperabc.commands import execution
from paperabc.resources import NOTEBOOKS


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["abcsme"], "did you mean 'abcmse'"),
        (["-p", "rnus", "5"], "did you mean 'runs'"),
        (["ael", "-p", "dims", "20"], "dim must be 10 or 30"),
        (["abcmse", "ael", "-p", "functions", "sphere"], "unknown function 'sphere'"),
        (["--scale", "smoke", "-p", "scale", "paper"], "given twice"),
    ],
)
def test_a_mistake_is_one_line_before_any_kernel(arguments, message, tmp_path, capsys):
    assert main(["reproduce", *arguments, "--out", str(tmp_path / "out")]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not (tmp_path / "out").exists()


def test_a_dry_run_says_only_the_cost(tmp_path, capsys):
    chosen = ["-p", "functions", "f7", "-p", "algorithms", "gabc", "-p", "runs", "6"]
    assert main(["reproduce", "abcmse", "--dry-run", "--out", str(tmp_path / "out"), *chosen]) == 0
    (line,) = capsys.readouterr().out.splitlines()
    assert line.startswith("abcmse: 6 runs need 900,000 evaluations: about")
    assert not list(tmp_path.iterdir())


def test_a_failing_notebook_fails_the_command_and_spares_the_others(tmp_path, monkeypatch, capsys):
    for name, source in {"ael": "raise RuntimeError('broken')", "arena": "done = True"}.items():
        cell = nbformat.v4.new_code_cell(source)
        notebook = nbformat.v4.new_notebook(
            cells=[cell], metadata=nbformat.read(NOTEBOOKS / "ael.ipynb", 4).metadata
        )
        nbformat.write(notebook, tmp_path / f"{name}.ipynb")
    monkeypatch.setattr(execution, "NOTEBOOKS", tmp_path)
    assert main(["reproduce", "ael", "arena", "--out", str(tmp_path)]) == 1
    assert "ael: failed: RuntimeError: broken" in capsys.readouterr().err
    assert (tmp_path / "quick" / "arena" / "arena.html").exists()
    assert (tmp_path / "quick" / "index.html").read_text("utf-8").count("stopped before its end") == 1


def test_reproduce_ends_with_a_plain_line_and_the_page_to_open(tmp_path, capsys):
    chosen = ["-p", "functions", "f1,f11", "-p", "dims", "30", "--scale", "reference"]
    assert main(["reproduce", "abcmse", "--out", str(tmp_path), *chosen]) == 0
    *_, line, _, last = capsys.readouterr().out.splitlines()
    page = tmp_path / "reference" / "index.html"
    assert line == "ABCMSE reproduces: our runs agree with the paper on 2 of 2 results."
    assert last == f"Open {page}"
    assert line in page.read_text("utf-8")


def test_a_folder_outside_the_code_page_does_not_stop_the_work(tmp_path, monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    folder = tmp_path / "结果"
    assert main(["notebooks", str(folder)]) == 0
    assert len(list(folder.iterdir())) == len(list(NOTEBOOKS.glob("*.ipynb")))

    tiny = nbformat.read(folder / "arena.ipynb", 4)
    tiny.cells = [nbformat.v4.new_code_cell("done = True")]
    nbformat.write(tiny, folder / "arena.ipynb")
    monkeypatch.setattr(execution, "NOTEBOOKS", folder)
    console.reconfigure(errors="strict")
    assert main(["reproduce", "arena", "--out", str(folder)]) == 0
    assert (folder / "quick" / "index.html").as_uri().encode() in console.buffer.getvalue()


def test_copying_the_notebooks_overwrites_nothing(tmp_path):
    (tmp_path / "ael.ipynb").write_text("my edits")
    assert main(["notebooks", str(tmp_path)]) == 0
    assert (tmp_path / "ael.ipynb").read_text() == "my edits"
    assert (tmp_path / "sdabc.ipynb").read_bytes() == (NOTEBOOKS / "sdabc.ipynb").read_bytes()


def test_data_says_where_each_set_came_from(capsys, no_data):
    if not importlib.util.find_spec("minionpy"):  # not imported, as that can break Matplotlib
        pytest.skip("needs minionpy")
    assert main(["data", "cec2014", "pwp201"]) == 0
    first, second = capsys.readouterr().out.splitlines()
    assert "from the minionpy package" in first
    assert "from a stand-in" in second
