"""Every table and figure that a notebook exports from the shipped runs is fit for a journal."""

import builtins

import nbformat
import pytest
from figure_checks import faults
from helpers import PREAMBLES, compile_latex
from matplotlib import pyplot

from paperabc.papers.registry import PAPERS
from paperabc.reports.figures.plot import Plot
from paperabc.resources import NOTEBOOKS


@pytest.mark.parametrize("name", [*PAPERS, "arena"])
@pytest.mark.filterwarnings("error:constrained_layout", "error:No installed font")
def test_the_exports_of_the_shipped_runs(name, tmp_path, monkeypatch, no_data):
    figures = {}

    def keep(plot, path, **options):
        figures[path.name] = plot
        return plot

    pyplot.switch_backend("agg")
    monkeypatch.setattr(Plot, "save", keep)
    monkeypatch.setattr(builtins, "display", lambda *shown: None, raising=False)
    namespace = {}
    for cell in nbformat.read(NOTEBOOKS / f"{name}.ipynb", 4).cells:
        if cell.cell_type == "code":
            exec(cell.source, namespace)
            pyplot.close("all")  # as Jupyter does
        if "parameters" in cell.metadata.get("tags", ()):
            namespace |= {"scale": "reference", "output_dir": str(tmp_path)}
    rep = namespace["rep"]
    if name in PAPERS:
        rep.save("claims", rep.claims())
        rep.save("scorecard", rep.scorecard())
    found = [
        f"{stem} at width {width}: {fault}"
        for stem, plot in figures.items()
        for width in (None, "column")
        for fault in faults(plot, width)
    ]
    assert figures and not found, "\n".join(found)
    tables = sorted(rep.folder.glob("*.tex"))
    assert len(tables) > len(rep.paper.tables)
    compile_latex(tmp_path, tables, PREAMBLES)
