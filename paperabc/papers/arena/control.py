"""The positive control: our L-SHADE against Table I of Tanabe and Fukunaga (2014), by the papers' rule."""

import decimal
from typing import Any

import pandas as pd

from paperabc.papers.arena.protocol import ENTRY
from paperabc.replication.outcome import Outcome
from paperabc.replication.results import Results
from paperabc.reports.stats import verdicts
from paperabc.reports.tables.table import Entry, Row, Table
from paperabc.reports.text import number
from paperabc.resources import PUBLISHED

COLUMNS = "function dim reading runs published_mean published_sd mean sd median verdict"
READINGS = {"described": "as its paper describes it", "competition": "as it entered the competition"}


def _half_unit(printed: str) -> float:
    return 0.5 * 10.0 ** int(decimal.Decimal(printed).as_tuple().exponent) if float(printed) else 0.0


def _verdict(outcome: Outcome, printed: Any) -> str:
    if not outcome.is_comparable:
        return "none"
    low = float(printed["best"]) - _half_unit(printed["best"]) - outcome.floor
    high = float(printed["worst"]) + _half_unit(printed["worst"]) + outcome.floor
    return verdicts.verdict(
        outcome.values,
        mean=float(printed["mean"]),
        sd=float(printed["sd"]),
        runs=int(printed["runs"]),
        half_unit=_half_unit(printed["mean"]),
        span=(low, high),
    )


def scores(results: Results) -> pd.DataFrame:
    """A row for each printed mean and each reading that was run on its function and dimension."""
    rows = []
    for printed in pd.read_csv(PUBLISHED / "lshade.csv", dtype=str).to_dict("records"):
        function, dim = f"F{printed['function']}", int(printed["dim"])
        outcomes = results.get(function, dim, ENTRY.label), results.get(function, dim, ENTRY.name, "entry")
        for outcome in filter(None, outcomes):
            labels = function, dim, outcome.experiment.algorithm.reading, len(outcome.runs)
            ours = [outcome.statistics[name] for name in ("mean", "sd", "median")]
            theirs = float(printed["mean"]), float(printed["sd"])
            rows.append((*labels, *theirs, *ours, _verdict(outcome, printed)))
    return pd.DataFrame(rows, columns=COLUMNS.split())


def _reproduced(rows: pd.DataFrame) -> str:
    compared = rows[rows.verdict != "none"]
    return f"{compared.verdict.isin(['match', 'close']).sum()} of {len(compared)}" if len(compared) else ""


def finding(results: Results) -> str:
    parts = []
    for reading, rows in scores(results).groupby("reading", sort=False):
        if count := _reproduced(rows):
            zeros = ((rows.verdict == "match") & (rows.published_mean == 0) & (rows["mean"] == 0)).sum()
            parts.append(f"{count} printed means {READINGS[reading]} ({zeros} of them 0 against 0)")
    if not parts:
        return "With these parameters, L-SHADE is not compared with its printed means."
    return f"Our L-SHADE matches or comes close to {', and '.join(parts)}."


def _entry(row: Any) -> Entry:
    median = f", median {number(row.median)}" if row.verdict == "inconclusive" else ""
    return Entry(number(row.mean), row.verdict, sd=number(row.sd) + median)


def table(results: Results) -> Table:
    data = scores(results)
    caption = "L-SHADE against its printed errors"
    if data.empty:
        return Table.of(caption, data)
    readings, rows = list(data.reading.unique()), []
    for (function, dim), group in data.groupby(["function", "dim"], sort=False):
        ours = {row.reading: _entry(row) for row in group.itertuples()}
        printed = Entry(number(group.published_mean.iloc[0], 2), sd=number(group.published_sd.iloc[0], 2))
        rows.append(Row((function, str(dim)), [printed, *(ours.get(name, Entry("–")) for name in readings)]))
    totals = [Entry(_reproduced(data[data.reading == reading])) for reading in readings]
    rows.append(Row(("match or close", ""), [Entry(), *totals], total=True))
    meanings = [f"{verdicts.SYMBOLS[v]} {verdicts.MEANINGS[v]}" for v in data.verdict.unique() if v != "none"]
    note = f"Mean (SD) of {data.runs.max()} runs; Tanabe and Fukunaga's Table I prints two digits of 51."
    return Table(
        caption,
        ["function", "D"],
        ["printed", *readings],
        rows,
        data,
        note=note + results.stand_in_note(),
        verdict_note="; ".join(meanings) + "." if meanings else "",
    )
