import functools
import re

import pytest
from figure_checks import faults

from paperabc import Reproduction
from paperabc.papers import overview
from paperabc.papers.registry import PAPERS
from paperabc.replication import scorecard
from paperabc.reports.figures import verdict_maps

shipped = functools.cache(Reproduction)


@pytest.mark.parametrize("paper", PAPERS)
def test_the_map_gives_every_verdict_a_place_of_its_own(paper, no_data):
    rep = shipped(paper)
    cells, tally = verdict_maps.place(overview.map_cells(rep)), scorecard.counts(rep.scores)
    drawn = cells.verdict[cells.verdict != "none"].value_counts()
    assert drawn.sum() == tally["compared"]
    assert all(tally[verdict] == count for verdict, count in drawn.items())
    assert not cells.duplicated(["x", "y"]).any()
    assert cells.x.between(0, 1).all()
    assert cells.groupby("y").row.nunique().max() == cells.groupby(["top", "x"]).column.nunique().max() == 1
    assert cells.row.iloc[0].startswith(rep.paper.label)


@pytest.mark.parametrize("paper", PAPERS)
def test_the_answer_of_the_released_notebooks_counts_each_reading(paper, no_data):
    rep = shipped(paper)
    own = scorecard.distinct(rep.scores).query("algorithm == @rep.paper.label and verdict != 'none'")
    by_reading = own.verdict.isin(["match", "close"]).groupby(own.reading)
    shares = {f"{is_good.sum()} of {len(is_good)}" for _, is_good in by_reading}
    assert set(re.findall(r"\d+ of \d+", overview.answer(rep).data)) == shares


def test_the_bars_show_every_paper_and_fit_a_page(no_data):
    plot = overview.bars(map(shipped, PAPERS))
    (ax,) = plot.figure.axes
    names = [label.get_text() for label in ax.get_yticklabels()]
    assert {paper.label for paper in PAPERS.values()} < set(names)
    assert sum(bar.get_width() for bar in ax.patches if hasattr(bar, "get_width")) == pytest.approx(
        len(names)
    )
    assert faults(plot, "page") == []


def test_the_misses_of_many_settings_are_counted_and_none_is_lost(no_data):
    rep = shipped("psabc")
    listed = "; ".join(rep.misses("PS-ABC").data.iloc[:, -1]).split("; ")
    counts = [int(found[1]) if (found := re.search(r"(\d+) settings", text)) else 1 for text in listed]
    own = scorecard.distinct(rep.scores).query("algorithm == 'PS-ABC'")
    assert sum(counts) == own.verdict.isin(["inconclusive", "better", "worse"]).sum() > 2 * len(listed)
