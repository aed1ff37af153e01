"""The positive control: our L-SHADE against Table I of Tanabe and Fukunaga (2014), by the papers' rule."""

import decimal
from typing import Any

import pandas as pd

from paperabc.papers.arena.protocol import ENTRY
from paperabc.replication.outcome import Outcome
from paperabc.replication.results import Results
from paperabc.reports.stats import verdicts
from paperabc.reports.tables.table import Entry, Row, Table
from paperabc.reports.text import scientific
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
    verdict = "" if row.verdict == "none" else row.verdict
    return Entry(
        scientific(row.mean), verdict, sd=scientific(row.sd), printed=scientific(row.published_mean, 2)
    )


def table(results: Results) -> Table:
    data = scores(results)
    caption = "Errors of L-SHADE on CEC2014"
    if data.empty:
        return Table.of(caption, data)
    readings, rows = list(data.reading.unique()), []
    for (function, dim), group in data.groupby(["function", "dim"], sort=False):
        ours = {row.reading: _entry(row) for row in group.itertuples()}
        rows.append(Row((function, str(dim)), [ours.get(name, Entry("–")) for name in readings]))
    counts = {name: _reproduced(data[data.reading == name]) for name in readings}
    shares = [f"{count} {READINGS[name]}" for name, count in counts.items() if count]
    return Table(
        caption,
        ["function", "D"],
        [READINGS[name].replace("as", "As", 1) for name in readings],
        rows,
        data,
        note=f"Each result is from {data.runs.max()} runs.{results.stand_in_note()}",
        printed_note="The paper's numbers are the means of 51 runs in Tanabe and Fukunaga's Table I.",
        summary=f"Of its means we reproduce {', and '.join(shares)}." if shares else "",
    )
