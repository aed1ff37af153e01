"""The verdicts at a glance: a map of one paper's, and bars for all the papers."""

from collections.abc import Iterable

import pandas as pd
from IPython.display import Markdown

from paperabc.papers.registry import PAPERS, Reproduction
from paperabc.replication import scorecard
from paperabc.replication.protocol import DESCRIBED, column_name
from paperabc.reports.figures import verdict_maps
from paperabc.reports.figures.plot import Plot
from paperabc.reports.stats.verdicts import VERDICTS
from paperabc.reports.text import markdown


def _rivals(rep: Reproduction) -> dict[str, int]:
    scores = rep.scores
    return scorecard.counts(scores[(scores.algorithm != rep.paper.label) & (scores.reading == DESCRIBED)])


def _cells_of_part(rep: Reproduction, part: str, scores: pd.DataFrame) -> pd.DataFrame:
    """A block for each dimension, or one for the whole part. Rows are algorithms, or the settings of one."""
    names = [column_name(*key) for key in zip(scores.algorithm, scores.reading, strict=True)]
    cells = scores.assign(row=list(map(rep.results.marked, names)), column=scores.function)
    if scores.level.nunique() == 1:
        first, last = scores.table.iloc[[0, -1]]
        return cells.assign(block=f"Table {first}" if first == last else f"Tables {first}-{last}")
    cells = cells.assign(block="D = " + scores.level.astype(str))
    if cells.duplicated(["block", "row", "column"]).any():
        cells = cells.assign(block=cells.reading + "\n" + cells.block, row=cells.variant)
        place = cells.reading.map(rep.results.readings(rep.paper.label, part).index)
        return cells.assign(place=place).sort_values(["place", "level"], kind="stable")
    order = dict.fromkeys(e.function.label for e in rep.results.protocol if e.part == part)
    places = {label: place for place, label in enumerate(order)}
    cells = cells.assign(place=cells.function.map(places), is_rival=cells.algorithm != rep.paper.label)
    return cells.sort_values(["level", "place", "is_rival"], kind="stable")


def map_cells(rep: Reproduction) -> pd.DataFrame:
    """Each printed mean's verdict and its place on the map, but for columns that the paper only quotes."""
    parts = []
    for part, scores in scorecard.distinct(rep.scores).groupby("part", sort=False):
        quoted = rep.results.quoted(scores.algorithm.unique(), part)
        parts.append(_cells_of_part(rep, part, scores[~scores.algorithm.isin(quoted)]))
    return pd.concat(parts)[["part", "block", "row", "column", "verdict"]]


def verdict_map(rep: Reproduction) -> Plot:
    return verdict_maps.verdict_map("Our verdict on each printed mean", map_cells(rep))


def shipped() -> list[Reproduction]:
    return [Reproduction(name) for name in PAPERS]


def bars(reps: Iterable[Reproduction]) -> Plot:
    """For each paper: its own algorithm under each reading, and the others as described."""
    tallies: dict[tuple[str, str], dict[str, int]] = {}
    for rep in reps:
        label, own = rep.paper.label, scorecard.by_reading(rep.results, rep.paper.label)
        group = f"The {label} paper"
        tallies |= {(group, column_name(label, reading)): tally for reading, tally in own.items()}
        tallies[group, "its other algorithms"] = _rivals(rep)
    counts = pd.DataFrame(tallies).T.query("compared > 0")
    return verdict_maps.verdict_bars("Do the printed means reproduce?", counts[list(VERDICTS[:-1])])


# Only the notebooks of earlier releases call the rest. Today's say these things in prose.


def answer(rep: Reproduction) -> Markdown:
    return Markdown(markdown(rep.finding()))


def finding(rep: Reproduction) -> Markdown:
    verdicts = rep.claim_scores.query("reading == 'described' and verdict != 'none'").verdict
    held = (verdicts == "holds").sum()
    return Markdown(f"They test {len(verdicts)} of the paper's claims, and {held} of those hold.")


def answers(reps: Iterable[Reproduction]) -> Markdown:
    return Markdown("\n".join(f"- {markdown(rep.finding())}" for rep in reps))
