"""What a paper prints of one algorithm on one case, and the verdicts on it."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from paperabc.replication.outcome import Outcome
from paperabc.replication.protocol import Case, Experiment, Paper
from paperabc.replication.published import published
from paperabc.reports.stats import verdicts
from paperabc.reports.stats.significance import Sample

COUNTS = ("success_rate", "aven", "mean_fes")  # the results besides the mean that get a verdict


@dataclass(frozen=True)
class PrintedCell:
    runs: int = 0
    floor: float = 0.0
    rows: dict[str, Any] = field(default_factory=dict)  # of the published data, by statistic
    _verdicts: dict[tuple[Outcome | None, str], str] = field(default_factory=dict, compare=False, repr=False)

    def value(self, statistic: str) -> float:
        return self.rows[statistic].value if statistic in self.rows else math.nan

    def sample(self, statistic: str = "mean") -> Sample | None:
        """With another statistic, that stands in the mean's place."""
        if statistic not in self.rows:
            return None
        sd = self.value("sd") if statistic == "mean" else math.nan
        return Sample(
            self.value(statistic), sd, self.runs, self.floor, half_unit=self.rows[statistic].half_unit
        )

    def span(self) -> tuple[float, float]:
        """Where the printed runs may have ended."""
        best, worst = self.sample("best"), self.sample("worst")
        if best is None or worst is None:
            return verdicts.ANY_RANGE
        return best.mean - best.half_unit - self.floor, worst.mean + worst.half_unit + self.floor

    def verdict(self, outcome: Outcome | None, statistic: str = "mean") -> str:
        if (outcome, statistic) not in self._verdicts:  # tables, their exports and the scores all ask for it
            self._verdicts[outcome, statistic] = self._judge(outcome, statistic)
        return self._verdicts[outcome, statistic]

    def _judge(self, outcome: Outcome | None, statistic: str) -> str:
        printed = self.sample(statistic)
        if printed is None or outcome is None or not outcome.is_comparable:
            return "none"
        if statistic == "mean":
            span = self.span()
            found = verdicts.verdict(
                outcome.values, printed.mean, printed.sd, self.runs, printed.half_unit, span
            )
            if outcome.experiment.stops:  # the mean then only restates the threshold
                return verdicts.no_better_than(found, self.verdict(outcome, "mean_fes"))
            return found
        if statistic == "success_rate":
            successes = len(outcome.evaluations("aven"))
            return verdicts.success_verdict(successes, len(outcome.runs), printed.mean, self.runs)
        if statistic not in COUNTS:
            return "none"
        share = self.value("success_rate") / 100 if statistic == "aven" and "success_rate" in self.rows else 1
        return verdicts.evaluations_verdict(
            outcome.evaluations(statistic), printed.mean, round(share * self.runs)
        )


class PrintedCells:
    """A paper's results by case and algorithm. What several tables print of one cell is joined."""

    def __init__(self, paper: Paper, protocol: Iterable[Experiment]) -> None:
        cases: dict[tuple[str, str, Any], dict[str, Experiment]] = defaultdict(dict)
        for e in protocol:
            for dim in (e.dim, None):  # a table may not give it
                cases[e.part, e.function.label, dim][e.variant] = e
        parts = {str(number): table.part for number, table in paper.tables.items()}
        self.rows: list[tuple[Case, Any]] = []
        self._cells: dict[tuple[Case, str], PrintedCell] = {}
        for row in published(paper.name).query("function != '' and algorithm != ''").itertuples():
            part = parts.get(row.table, "main")
            by_variant = cases[part, row.function, None if pd.isna(row.dim) else row.dim]
            e = by_variant.get(row.variant) or by_variant[""]
            self.rows.append((e.case, row))
            if (e.case, row.algorithm) not in self._cells:
                runs = paper.printed_runs.get(part, paper.runs)
                self._cells[e.case, row.algorithm] = PrintedCell(runs, e.function.floor(e.dim))
            if pd.notna(row.value):
                self._cells[e.case, row.algorithm].rows.setdefault(row.statistic, row)

    def at(self, case: Case, label: str) -> PrintedCell:
        """An empty cell where nothing is printed."""
        return self._cells.get((case, label), PrintedCell())
