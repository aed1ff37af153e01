"""The verdicts in short: counts, a paper's answer, and the tables that sum them up."""

from typing import NamedTuple

import pandas as pd

from paperabc.replication.protocol import DESCRIBED, Version, column_name
from paperabc.replication.results import Results
from paperabc.reports.stats.verdicts import VERDICTS
from paperabc.reports.tables.table import Table
from paperabc.reports.text import number

GRADES = {"yes": 0.9, "mostly": 0.75, "partly": 0.5, "no": 0.0}  # the least share that matches or is close
HEADINGS = {"sd": "SD", "success_rate": "success, %", "aven": "AVEN", "mean_fes": "evaluations"}
CHOICE, TEST, NO_TEST = "choice", "test", "no second reading compared"
_GIVEN = VERDICTS[:-1]


def distinct(scorecard: pd.DataFrame) -> pd.DataFrame:
    """Each printed mean once, though a paper may repeat it in several tables."""
    variant = (
        scorecard.variant.fillna("").astype(str).where(lambda text: ~text.str.startswith("of_table"), "")
    )
    labels = ["function", "dim", "algorithm", "variant", "reading", "published_mean"]
    return scorecard[~scorecard.assign(variant=variant).duplicated(labels)]


def _tally(verdicts: pd.Series) -> dict[str, int]:
    tally = {verdict: int((verdicts == verdict).sum()) for verdict in _GIVEN}
    return tally | {"compared": sum(tally.values()), "printed": len(verdicts)}


def counts(scorecard: pd.DataFrame) -> dict[str, int]:
    """Of each verdict; of the means that were compared and printed; and of the matches of 0 against 0."""
    card = distinct(scorecard)
    zeros = (card.verdict == "match") & (card["mean"] == 0) & (card.published_mean == 0)
    return _tally(card.verdict) | {"zeros": int(zeros.sum())}


def reproduced(tally: dict[str, int]) -> int:
    return tally["match"] + tally["close"]


def grade(tally: dict[str, int]) -> str:
    """Whether these means reproduce, in a word; empty if none was compared."""
    if not tally["compared"]:
        return ""
    return next(word for word, least in GRADES.items() if reproduced(tally) / tally["compared"] >= least)


def by_reading(results: Results, label: str) -> dict[str, dict[str, int]]:
    card = results.scorecard[results.scorecard.algorithm == label]
    return {reading: counts(card[card.reading == reading]) for reading in results.readings(label)}


class StageTally(NamedTuple):
    """Some of a paper's dimensions, and the counts there."""

    heading: str
    described: dict[str, int]
    chosen: dict[str, int]


def split(results: Results, scores: pd.DataFrame) -> dict[str, StageTally]:
    """By role: the dimension on which readings are chosen, those that test them, and those that do neither.

    An algorithm's chosen reading is its last.
    """
    is_chosen = [
        reading == (results.readings(label, part) or [DESCRIBED])[-1]
        for label, part, reading in zip(scores.algorithm, scores.part, scores.reading, strict=True)
    ]
    cards = scores[scores.reading == DESCRIBED], scores.loc[is_chosen]
    others = results.scores[(results.scores.reading != DESCRIBED) & (results.scores.verdict != "none")]
    lowest, *higher = results.paper.levels
    tested = [level for level in higher if (others.level == level).any()]
    roles = {CHOICE: [lowest], TEST: tested, NO_TEST: [level for level in higher if level not in tested]}
    return {
        role: StageTally(
            f"D = {' and '.join(map(str, levels))}",
            *(counts(card[card.level.isin(levels)]) for card in cards),
        )
        for role, levels in roles.items()
        if levels
    }


def share(tally: dict[str, int]) -> str:
    compared = tally["compared"]
    return f"{reproduced(tally) / compared:.0%} of {compared:,}" if compared else "not compared"


def by_dimension(results: Results) -> Table:
    scores, label = results.scores, results.paper.label
    rows = [
        {
            "means of": whose,
            "dimension": f"{stage.heading} ({role})",
            "as described": share(stage.described),
            "under the chosen readings": "–" if role == NO_TEST else share(stage.chosen),
        }
        for whose, counted in {label: scores[scores.algorithm == label], "all columns": scores}.items()
        for role, stage in split(results, counted).items()
    ]
    note = (
        "Readings are chosen on the lowest dimension, so only the others can test them. Compare the counts"
        " too: the rows need not cover the same columns, and a cell with fewer runs matches more easily."
    )
    return Table.of(
        "The share of the compared means that match or are close", pd.DataFrame(rows), 2, note=note
    )


def answer(results: Results) -> str:
    """How many means of the paper's own algorithm reproduce, under each reading, as a sentence."""
    label, shares = results.paper.label, []
    for reading, tally in by_reading(results, label).items():
        if tally["compared"]:
            how = "as the paper describes it" if reading == DESCRIBED else f"under the reading {reading}"
            shares.append(f"{reproduced(tally):,} of {tally['compared']:,} {how}")
    if not shares:
        return f"These runs cannot tell whether {label} reproduces, as none can be compared with the paper's."
    return (
        f"Of the paper's means for {label} that we can compare, these runs reproduce {', and '.join(shares)}."
    )


def one_line(scorecard: pd.DataFrame) -> str:
    tally = counts(scorecard[scorecard.reading == DESCRIBED])
    if not tally["compared"]:
        return f"no verdicts: none of the {tally['printed']:,} printed means has comparable runs"
    verdicts = ", ".join(f"{tally[verdict]} {verdict}" for verdict in _GIVEN)
    line = f"{verdicts} ({tally['compared']:,} compared of {tally['printed']:,} printed means;"
    line += f" {tally['zeros']} matches are 0 against 0)"
    others = scorecard[scorecard.reading != DESCRIBED]
    groups = {column_name(*key): rows for key, rows in others.groupby(["algorithm", "reading"])}
    for name, rows in (groups if len(groups) <= 3 else {"other readings": others}).items():
        if (other := counts(rows))["compared"]:
            line += f"; {name}: {reproduced(other)} of {other['compared']} match or close"
    return line


def _with_share(tally: dict[str, int]) -> dict[str, int | str]:
    share = f"{reproduced(tally) / tally['compared']:.0%}" if tally["compared"] else "–"
    return {**tally, "match or close": share}


def by_algorithm(results: Results) -> Table:
    rows = [
        {"algorithm": results.marked(label), "reading": reading, **_with_share(counts(group))}
        for (label, reading), group in results.scorecard.groupby(["algorithm", "reading"], sort=False)
        if results.readings(label)
    ]
    note = (
        f"As described: {one_line(results.scorecard)}. Repeated means count once. † marks a reconstruction."
    )
    return Table.of(
        "Scorecard", pd.DataFrame(rows).rename(columns={"zeros": "0 against 0"}), labels=2, note=note
    )


def other_results(results: Results) -> Table:
    groups = results.other_scores.groupby(["statistic", "algorithm", "reading"], sort=False).verdict
    rows = [
        {"result": HEADINGS[statistic], "algorithm": results.marked(label), "reading": reading}
        | _with_share(_tally(verdicts))
        for (statistic, label, reading), verdicts in groups
    ]
    frame = pd.DataFrame(rows, columns=None if rows else ["result"]).sort_values("result", kind="stable")
    return Table.of("Scorecard of success rates and evaluations", frame, labels=3)


def misses(results: Results, algorithms: list[str]) -> Table:
    """Every compared mean of these algorithms that neither matches nor is close, or whose runs lie apart."""
    card = distinct(results.scores)
    is_missed = card.verdict.isin(["inconclusive", "better", "worse"]) | card.disjoint
    missed, texts = card[card.algorithm.isin(algorithms) & is_missed], []
    for row in missed.itertuples():
        details = f"{number(row.mean)} against {number(row.published_mean)}"
        outcome = results.get(
            row.function, row.level, Version(row.algorithm, row.reading), row.part, row.variant
        )
        if outcome and outcome.experiment.stops:
            theirs = results.printed.at(outcome.experiment.case, row.algorithm).value("mean_fes")
            details += f", after {outcome.statistics['mean_fes']:,.0f} evaluations against {theirs:,.0f}"
        if row.verdict == "inconclusive":
            details += f", our median {number(row.median)}"
        if row.disjoint:
            details += ", no run within the printed range"
        texts.append(f"{row.function} {row.variant}".strip() + f" ({details})")
    if not texts:
        return Table.of("What does not reproduce", pd.DataFrame({"": ["No compared cell."]}))
    missed, labels = missed.assign(text=texts), ["algorithm", "reading", "table", "dim", "verdict"]
    # A study of settings has many cells for each function. They are counted, and its table has the numbers.
    settings = missed.groupby([*labels, "function"]).text.transform("size")
    counted = missed.function + " (" + settings.astype(str) + " settings)"
    missed = missed.assign(text=missed.text.where(settings == 1, counted)).drop_duplicates([*labels, "text"])
    groups = missed.groupby(labels, sort=False)
    frame = groups.text.agg("; ".join).reset_index(name="our mean against the printed one")
    return Table.of(
        "What does not reproduce", frame.sort_values(["algorithm", "reading"], kind="stable"), labels=4
    )
