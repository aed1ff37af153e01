import ast
import importlib.metadata
import re
import sys
import tomllib
from collections import Counter

import check_environments
import generate_docs
import nbformat
import pandas as pd
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from paperabc import Reproduction
from paperabc.papers.registry import PAPERS
from paperabc.resources import NOTEBOOKS, REFERENCE, ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
REQUIREMENTS = [Requirement(line) for line in PROJECT["dependencies"]]
# The `-base` packages leave out Qt, which a notebook does not need.
CONDA_NAMES = {"jupyter-client": "jupyter_client", "matplotlib": "matplotlib-base", "seaborn": "seaborn-base"}
LEFT_TO_PIP = {"scikit-posthocs"}
LOCKED_PLATFORM = {"sys_platform": "linux", "platform_system": "Linux", "platform_machine": "x86_64"}


def test_the_conda_environment_agrees_with_pyproject():
    """`make conda-check` builds it."""
    python, *packages, pip, project = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert (python, pip, project) == (f"python{PROJECT['requires-python']}", "pip", {"pip": ["-e ."]})
    on_conda = [r for r in REQUIREMENTS if not r.marker and r.name not in LEFT_TO_PIP]
    assert [(r.name, r.specifier) for r in map(Requirement, packages)] == [
        (CONDA_NAMES.get(r.name, r.name), r.specifier) for r in on_conda
    ]


@pytest.mark.parametrize(("python", "is_wanted"), [("3.11", True), ("3.14", True), ("3.15", False)])
def test_minionpy_is_asked_for_only_where_it_has_a_wheel(python, is_wanted):
    (minionpy,) = (r for r in REQUIREMENTS if r.name == "minionpy")
    assert minionpy.marker.evaluate(LOCKED_PLATFORM | {"python_version": python}) == is_wanted


def test_the_bounds_exclude_a_scikit_posthocs_that_fails_beside_statsmodels_0_15():
    (posthocs,) = (r for r in REQUIREMENTS if r.name == "scikit-posthocs")
    assert "0.16.0" not in posthocs.specifier


def test_every_dependency_is_pinned_within_its_range():
    pins = dict(re.findall(r"^(\S+)==(\S+)$", (ROOT / "requirements-lock.txt").read_text(), re.MULTILINE))
    for requirement in REQUIREMENTS:
        if not requirement.marker or requirement.marker.evaluate(LOCKED_PLATFORM):
            assert pins[requirement.name] in requirement.specifier


def test_every_import_is_declared():
    extras = [d for listed in PROJECT["optional-dependencies"].values() for d in listed]
    declared = {canonicalize_name(Requirement(d).name) for d in (*PROJECT["dependencies"], *extras)}
    trees = [ast.parse(path.read_text("utf-8")) for path in (ROOT / "paperabc").rglob("*.py")]
    nodes = [
        node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)
    ]
    imported = {getattr(node, "module", node.names[0].name).partition(".")[0] for node in nodes}
    providers = importlib.metadata.packages_distributions()
    for module in imported - sys.stdlib_module_names - {"paperabc"}:
        assert declared & {canonicalize_name(name) for name in providers[module]}, module


def test_the_citation_names_this_version_and_five_papers():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))
    assert (citation["version"], len(citation["references"])) == (PROJECT["version"], len(PAPERS))


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.stem)
def test_committed_notebooks_are_executed_small_and_free_of_paths(path):
    cells = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert not [
        o for cell in cells for o in cell.outputs if o.output_type == "error" or o.get("name") == "stderr"
    ]
    assert path.stat().st_size < 2_000_000
    assert not re.search(r'[" ]/(home|root|tmp|Users|work)/', path.read_text("utf-8"))


def test_the_shipped_runs_stay_small():
    assert sum(file.stat().st_size for file in REFERENCE.rglob("*.*")) < 30_000_000


@pytest.mark.parametrize("page", generate_docs.TABLES)
def test_the_generated_tables_are_current(page, no_data):
    text = (ROOT / page).read_text("utf-8")
    emptied = re.sub(r"\| (`cabc`|the same algorithm).*\n", "", text)
    assert generate_docs.refreshed(page, emptied) == text != emptied


@pytest.mark.parametrize("paper", PAPERS)
def test_the_committed_scorecard_is_that_of_the_shipped_runs(paper, no_data):
    rep = Reproduction(paper)
    assert rep.forecast().startswith("0 evaluations")
    committed = pd.read_csv(ROOT / "figures" / "gallery" / paper / "scorecard.csv")
    assert list(committed.verdict) == list(rep.results.scorecard.verdict)


def test_a_check_that_lacks_its_tool_is_skipped_with_a_message(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    check_environments.check_conda(tmp_path)
    check_environments.check_python("3.99", tmp_path, [])
    assert capsys.readouterr().out.count("Skipped") == 2
    assert not list(tmp_path.iterdir())


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_text("utf-8")) for path in (ROOT / "paperabc").rglob("*.py"))
    names = Counter(node.name for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
