"""The pages of `paperabc reproduce`, made here from small notebooks that need no kernel."""

import warnings

import nbformat
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from page_checks import faults_of_pages

from paperabc.commands import summary
from paperabc.commands.pages import site
from paperabc.papers.registry import PAPERS


def publish(folder, name, *cells):
    """The notebook's page. A cell that is given as text is Markdown."""
    cells = [new_markdown_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    (folder / name).mkdir(exist_ok=True)
    nbformat.write(new_notebook(cells=cells), folder / name / f"{name}.ipynb")
    site.publish(folder)
    return read(folder / name / f"{name}.html")


def read(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def showing(data):
    return new_code_cell("show()", outputs=[new_output("display_data", data)])


def test_equations_become_mathml_and_other_dollars_stay(tmp_path):
    prose = "# A & B\n\nWith $a < b$, at \\$5 and `$x$`:\n\n$$v = \\frac{\\varphi}{2} \\tag{3, 4}$$"
    page = publish(tmp_path, "arena", prose, showing({"text/markdown": "Then $\\omega$ falls."}))
    assert [math.text for math in page.select("math")] == ["a<b", "v=φ2", "ω"]
    assert page.select_one(".equation > span").text == "(3, 4)"
    assert "at $5 and $x$" in page.text
    assert page.title.text == "A & B"
    assert faults_of_pages(tmp_path) == []


def test_folded_parts_stay_folded_and_whole(tmp_path):
    hidden = showing({"text/plain": "always seen"})
    hidden.metadata.jupyter = {"source_hidden": True}
    page = publish(
        tmp_path,
        "arena",
        "<details><summary>Answer</summary>\n\nIt is **bold** $x$.\n\n</details>",
        showing({"text/html": "<details><summary>Table</summary><p>cells</p></details>"}),
        hidden,
    )
    answer, table, code = page.select("details")
    assert not page.select("details[open]")
    assert (answer.strong.text, answer.math.text, table.p.text) == ("bold", "x", "cells")
    assert code.text.split() == ["Code", "show()"]
    assert not page.find(string=lambda words: "always seen" in words).find_parent("details")


def test_a_warning_is_shown_without_the_senders_path(tmp_path):
    warning = warnings.formatwarning("Using a stand-in.", UserWarning, "/home/me/loader.py", 36, "load()")
    cell = new_code_cell("run()", outputs=[new_output("stream", name="stderr", text=warning)])
    assert publish(tmp_path, "arena", cell).select_one(".output_stderr").text.strip() == "Using a stand-in."


def test_what_a_notebook_links_to_travels_with_it(tmp_path):
    links = (
        "[rule](../docs/verdicts.md#readings) [code](../paperabc/algorithms/abcmse.py)"
        " [data](../data/published/ael.csv) [below](#What's-next?) [web](https://example.org/)"
    )
    page = publish(tmp_path, "arena", "# Arena", links, "## What's next?")
    targets = {link.text: tmp_path / "arena" / link["href"].partition("#")[0] for link in page.select("p a")}
    assert list(targets) == ["rule", "code", "data", "below", "web"]
    assert read(targets["rule"]).find(id="readings")
    assert "class Abcmse" in read(targets["code"]).pre.text
    assert faults_of_pages(tmp_path) == []


def test_a_link_to_a_notebook_waits_until_that_is_executed(tmp_path):
    page = publish(tmp_path, "arena", "# Arena", "See [the start](start.ipynb) and [this](../../outside.md).")
    assert (page.p.text, page.p.a) == ("See the start and this.", None)
    publish(tmp_path, "start", "# Start")
    assert read(tmp_path / "arena" / "arena.html").p.a["href"] == "../start/start.html"
    assert [heading.text for heading in read(tmp_path / "index.html").select("h2")] == ["Start", "Arena"]


def test_the_index_leads_to_every_exported_file(tmp_path):
    files = ["table_03.tex", "table_03.md", "figure_a #1.png", "figure_a #1.pdf", "runs.csv"]
    (tmp_path / "arena").mkdir()
    for name in files:
        (tmp_path / "arena" / name).write_text("**Table 3. A\\_b**\n\n| cells |")
    publish(tmp_path, "arena", "# Arena")
    assert len({link["href"] for link in read(tmp_path / "index.html").select("a")}) == len(files) + 2
    assert "Table 3. A_b" in read(tmp_path / "index.html").select_one("li").text
    assert faults_of_pages(tmp_path) == []


def test_the_check_of_pages_can_fail(tmp_path):
    body = r'<h1>A</h1><script src="a.js"></script><a href="#b">$\frac12$</a>'
    (tmp_path / "page.html").write_text(f"<title>Notebook</title>{body}")
    assert len(faults_of_pages(tmp_path)) == 5


@pytest.mark.parametrize(
    ("rows", "line"),
    [
        (
            [(2, "PS-ABC", "described", "match"), (2, "PS-ABC", "described", "close")],
            "PS-ABC reproduces: our runs agree with the paper on 2 of 2 results.",
        ),
        (
            [
                *[
                    (2, "PS-ABC", "described", verdict)
                    for verdict in ("match", "inconclusive", "worse", "none")
                ],
                *[(2, "PS-ABC", "origin-scout", verdict) for verdict in ("match", "close", "better")],
                (2, "PSO", "described", "match"),
                (10, "PS-ABC", "described", "match"),  # the study of the limits
            ],
            "PS-ABC does not reproduce as described: our runs agree with the paper on 1 of 3 results."
            " If we read the paper another way (origin-scout), they agree on 2 of 3.",
        ),
        (
            [(2, "PS-ABC", "described", "none"), (2, "PSO", "described", "match")],
            "PS-ABC gets no verdict, which takes 5 runs of it with the paper's settings, budget and data.",
        ),
    ],
)
def test_the_plain_line_counts_the_main_results_of_the_papers_own_algorithm(rows, line):
    card = pd.DataFrame(rows, columns=["table", "algorithm", "reading", "verdict"])
    card = card.assign(function=card.index, dim=60, variant="", mean=1.0, published_mean=1.0)
    assert summary.on_paper(PAPERS["psabc"], card) == line
    if "no verdict" not in line:
        assert summary.on_paper(PAPERS["psabc"], card, is_sample=True) == f"In this sample, {line}"
