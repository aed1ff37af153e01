"""Whether a paper reproduces, for the first screen of its notebook; and all papers at a glance."""

from collections.abc import Iterable

import pandas as pd
from IPython.display import Markdown

from paperabc.papers.registry import PAPERS, Reproduction
from paperabc.replication import scorecard
from paperabc.replication.protocol import DESCRIBED, column_name
from paperabc.reports.figures import verdict_maps
from paperabc.reports.figures.plot import Plot
from paperabc.reports.stats.verdicts import FEWEST_RUNS, VERDICTS
from paperabc.reports.text import markdown


def _rivals(rep: Reproduction) -> dict[str, int]:
    scores = rep.scores
    return scorecard.counts(scores[(scores.algorithm != rep.paper.label) & (scores.reading == DESCRIBED)])


def _share(tally: dict[str, int]) -> str:
    return f"{scorecard.reproduced(tally):,} of {tally['compared']:,}"


def _on_means(rep: Reproduction) -> str:
    tallies = scorecard.by_reading(rep.results, rep.paper.label)
    own, label = tallies.pop(DESCRIBED), markdown(rep.paper.label)
    if not own["compared"]:
        return (
            f"**Does it reproduce? These runs cannot tell.** A verdict needs {FEWEST_RUNS} runs of {label}"
            " on the paper's budget, dimension and data."
        )
    is_sample = rep.plan.is_small or rep.parameters.functions or rep.parameters.dims
    question = f"Does {'this sample' if is_sample else 'it'} reproduce{' as described' if tallies else ''}?"
    zeros = f" ({own['zeros']} of them as 0 against 0)" if own["zeros"] else ""
    words = (
        f"**{question} {scorecard.grade(own).capitalize()}.** We matched or came close to {_share(own)}"
        f" printed means of {label}{zeros}; {own['inconclusive']} stayed inconclusive, and we missed"
        f" {own['better'] + own['worse']}."
    )
    if lacking := own["printed"] - own["compared"]:
        words += f" Another {lacking:,} went uncompared."
    for reading, tally in tallies.items():
        if grade := scorecard.grade(tally):
            words += f" Under the reading `{reading}`: **{grade}** ({_share(tally)})."
    if (rivals := _rivals(rep))["compared"]:
        words += f" For the other algorithms: {_share(rivals)}."
    return words


def _on_claims(rep: Reproduction) -> str:
    claims = rep.claim_scores
    tested = claims[(claims.reading == DESCRIBED) & (claims.verdict != "none")]
    if tested.empty:
        return ""
    held, weaker, failed = ((tested.verdict == verdict).sum() for verdict in ("holds", "weaker", "fails"))
    words = f"Of the claims that we tested, {held} held, {weaker} came out weaker and {failed} failed"
    if neither := ((tested.verdict != "holds") & tested.paper_verdict.isin(["weaker", "fails"])).sum():
        words += f"; on {neither}, the paper's own numbers fall short too"
    return f"{words}."


def answer(rep: Reproduction) -> Markdown:
    return Markdown(f"{_on_means(rep)} {_on_claims(rep)}")


def finding(rep: Reproduction) -> Markdown:
    return Markdown(f"**Main finding.** {markdown(rep.finding())}")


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


def answers(reps: Iterable[Reproduction]) -> Markdown:
    """A line for each paper, with a link to its notebook."""
    lines = []
    for rep in reps:
        link = f"[{markdown(rep.paper.label)}]({rep.paper.name}.ipynb)"
        lines.append(f"- **{link}: {markdown(scorecard.answer(rep.results))}** {markdown(rep.finding())}")
    return Markdown("\n".join(lines))
