"""The public names can be discovered: by completion, by Shift-Tab, by `help` and by a type checker."""

import doctest
import functools
import importlib.metadata
import inspect
import re
import subprocess
import sys

import numpy as np
import pytest
from numpydoc import validate

import paperabc
from paperabc.replication.parameters import DEFAULTS
from paperabc.resources import ROOT

EXPORTS = {name: getattr(paperabc, name) for name in paperabc.__all__ if name != "__version__"}
HANDED_OVER = ("Plot", "Problem", "Study", "Table")  # users get these, and need not construct them
ENTRY_POINTS = set(EXPORTS) - set(HANDED_OVER)
# numpydoc's codes: a docstring with known sections, a summary, every parameter, and what is returned.
SUMMARY = {"GL06", "GL07", "GL08", "SS01", "SS03"}
COMPLETE = SUMMARY | {"PR01", "PR02", "PR03", "PR04", "PR07", "PR10", "RT01", "RT03"}


def members(name, cls):
    for attribute, member in inspect.getmembers(cls):
        is_ours = inspect.isroutine(member) or isinstance(member, property)
        if is_ours and not attribute.startswith("_"):
            yield f"{name}.{attribute}", member


PUBLIC = EXPORTS | {
    path: member
    for name, cls in EXPORTS.items()
    if inspect.isclass(cls)
    for path, member in members(name, cls)
}


@pytest.mark.parametrize("name", PUBLIC)
def test_the_docstring_explains_every_parameter(name):
    is_attribute = isinstance(PUBLIC[name], property | functools.cached_property)
    wanted = SUMMARY if is_attribute or name in HANDED_OVER else COMPLETE
    assert inspect.getdoc(PUBLIC[name])
    faults = validate.validate(f"paperabc.{name}")["errors"]
    assert [message for code, message in faults if code in wanted] == []


@pytest.mark.filterwarnings("ignore:Using a stand-in")
@pytest.mark.parametrize(
    "name", [name for name, item in PUBLIC.items() if name in ENTRY_POINTS or ">>>" in (item.__doc__ or "")]
)
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"paperabc": paperabc, "np": np, "__name__": "__main__"}
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), names, name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert attempted
    assert not failed


@pytest.mark.parametrize("name", ["Reproduction", "paper_table"])
def test_the_signature_has_the_notebooks_parameters(name):
    parameters = inspect.signature(EXPORTS[name]).parameters
    assert {key: parameters[key].default for key in DEFAULTS} == DEFAULTS


def test_the_version_is_the_installed_one():
    assert paperabc.__version__ == importlib.metadata.version("paperabc")


def test_completion_offers_every_name_without_importing_the_slow_libraries():
    code = "import paperabc, sys; print(*dir(paperabc)); print(*sys.modules)"
    offered, imported = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    assert set(paperabc.__all__) <= set(offered.split())
    assert not {"matplotlib", "seaborn", "statsmodels", "scipy.stats", "IPython"} & set(imported.split())


def test_a_type_checker_sees_every_name(tmp_path):
    assert (ROOT / "paperabc" / "py.typed").exists()
    lines = ["import paperabc", *(f"reveal_type(paperabc.{name})" for name in EXPORTS), "paperabc.minimise"]
    (tmp_path / "user.py").write_text("\n".join(lines))
    options = ["--follow-imports=silent", "--no-site-packages", f"--cache-dir={tmp_path}"]
    command = [sys.executable, "-m", "mypy", *options, tmp_path / "user.py"]
    output = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    revealed = re.findall(r'Revealed type is "(\w+)', output)
    assert len(revealed) == len(EXPORTS), output
    assert set(revealed) <= {"def", "Overload"}
    assert 'has no attribute "minimise"' in output


def test_the_examples_of_the_manual_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = re.findall("```python\n(.*?)```", (ROOT / "docs" / "api.md").read_text("utf-8"), re.DOTALL)
    names = {"__name__": "__main__"}
    exec("\n".join(examples), names)
    assert names["result"].success
    assert "My ABC" in (tmp_path / "report" / "table_3.csv").read_text("utf-8")
    assert set(names["rep"].parameters.options) == {"ABCMSE", "ABC"}
