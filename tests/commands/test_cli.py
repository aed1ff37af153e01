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


def test_copying_the_notebooks_overwrites_nothing(tmp_path):
    (tmp_path / "ael.ipynb").write_text("my edits")
    assert main(["notebooks", str(tmp_path)]) == 0
    assert (tmp_path / "ael.ipynb").read_text() == "my edits"
    assert (tmp_path / "sdabc.ipynb").read_bytes() == (NOTEBOOKS / "sdabc.ipynb").read_bytes()


def test_data_says_where_each_set_came_from(capsys, no_data):
    pytest.importorskip("minionpy")
    assert main(["data", "cec2014", "pwp201"]) == 0
    first, second = capsys.readouterr().out.splitlines()
    assert "from the minionpy package" in first
    assert "from a stand-in" in second
