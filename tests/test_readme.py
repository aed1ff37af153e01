"""The README: its examples run, its links lead somewhere, and its verdicts are those of the shipped runs."""

import re

import nbformat
import pytest
from findings import PageProse
from verdict_table import check_verdicts

from paperabc import Reproduction
from paperabc.papers.registry import PAPERS
from paperabc.resources import NOTEBOOKS, ROOT

README = ROOT / "README.md"
TEXT = README.read_text("utf-8")


def test_the_examples_give_tables_and_a_curve(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for example in re.findall("```python\n(.*?)```", TEXT, re.DOTALL):
        exec(example, namespace)
    assert "sdABC" in (tmp_path / "errors.tex").read_text("utf-8")
    assert (tmp_path / "curves.pdf").stat().st_size
    assert "mine" in (tmp_path / "my_table.tex").read_text("utf-8")


def test_the_verdicts_hold(no_data):
    prose = PageProse(README, "Do the papers reproduce?")
    check_verdicts(prose)
    prose.given("Make three candidates")
    prose.verify()


@pytest.mark.parametrize("paper", PAPERS)
def test_a_verdict_is_the_one_that_opens_its_notebook(paper):
    (verdict,) = re.findall(rf"\(notebooks/{paper}\.ipynb\) \|.*\*\*(.+?)\.\*\*", TEXT)
    opening = nbformat.read(NOTEBOOKS / f"{paper}.ipynb", 4).cells[0].source
    assert f"Does it reproduce? {verdict}" in opening


def test_the_limits_name_what_has_not_been_run(no_data):
    reps = [Reproduction(paper) for paper in ("ael", "psabc")]
    is_short = [rep.runs.groupby("dim").run.nunique().iloc[-1] < rep.paper.runs for rep in reps]
    assert ("At their largest sizes, AEL+ABC and PS-ABC have fewer runs" in TEXT) == all(is_short)


def test_every_page_of_the_docs_is_listed():
    listed = re.findall(r"^\| \[.*?\]\(docs/(.+?)\)", TEXT, re.MULTILINE)
    assert sorted(listed) == sorted(page.name for page in (ROOT / "docs").glob("*.md"))


@pytest.mark.parametrize("page", [README, *sorted((ROOT / "docs").glob("*.md"))], ids=lambda page: page.name)
def test_links_lead_to_files_and_headings_that_exist(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
