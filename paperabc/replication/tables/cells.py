"""The cells of a table of results: which runs and printed numbers meet in each, and how they are written."""

import math
from collections.abc import Sequence

import pandas as pd

from paperabc.replication.planning import Plan
from paperabc.replication.printed_cells import COUNTS, PrintedCell
from paperabc.replication.protocol import DESCRIBED, Case, Experiment, ResultTable, Version
from paperabc.replication.results import Results
from paperabc.reports.stats.significance import Sample
from paperabc.reports.stats.standings import MARK_WORDS, Standings
from paperabc.reports.tables.table import Entry
from paperabc.reports.text import number


class Cells:
    def __init__(self, plan: Plan, results: Results, table: int | None, spec: ResultTable) -> None:
        self.results, self.table, self.spec, self.paper = results, table, spec, plan.paper
        every = {
            e.case: e
            for e in self.paper.experiments(spec.levels or self.paper.levels)
            if e.part == spec.part and e.function.label in (spec.functions or [e.function.label])
        }
        order = {label: position for position, label in enumerate(plan.functions)}
        self.cases = sorted(
            (case for case in every if case.function in order), key=lambda c: order[c.function]
        )
        self.experiments: dict[Case, Experiment] = every  # any one of each case
        self.is_partial = len(self.cases) < len(every)
        self.quoted = results.quoted(spec.algorithms, spec.part)
        wanted = (*(plan.parameters.algorithms or spec.algorithms), *spec.added, *self.quoted)
        self.labels = [label for label in spec.algorithms if label in wanted]
        self.views = self._views()
        self.fields = {
            view: Standings(
                self.labels, [self._line(case, names) for case in self.cases], spec.controls, spec.paired
            )
            for view, names in self.views.items()
        }

    def _views(self) -> dict[str, dict[str, Version]]:
        """The first, and each later one in which a reading was run."""
        views: dict[str, dict[str, Version]] = {}
        for view, names in self.results.views(self.labels, self.spec.part).items():
            new = set(names.values()).difference(*(earlier.values() for earlier in views.values()))
            is_run = any(self.results.at(case, name) for case in self.cases for name in new)
            if not views or (is_run and not self.spec.added):
                views[view] = names
        return views

    def _line(self, case: Case, names: dict[str, Version]) -> dict[str, Sample]:
        """A quoted result joins ours only if we know that it had our budget and data."""
        outcomes = {label: o for label, name in names.items() if (o := self.results.at(case, name))}
        samples = {label: outcome.sample for label, outcome in outcomes.items()}
        if outcomes and all(outcome.is_comparable for outcome in outcomes.values()):
            for label in self.quoted:
                cell = self.results.printed.at(case, label)
                has_our_budget = "mean_fes" not in cell.rows or cell.value("mean_fes") == self.budget(case)
                if (sample := cell.sample()) and has_our_budget:
                    samples[label] = sample
        return samples

    def budget(self, case: Case) -> int:
        return self.experiments[case].max_evals

    def readings(self, label: str) -> list[str]:
        readings = self.results.readings(label, self.spec.part) or [DESCRIBED]
        return readings[:1] if self.spec.added else readings

    def overspenders(self) -> dict[Version, str]:
        """The algorithms that really make more evaluations than the others, each with a sentence on it."""
        algorithms = (a for label in self.labels for a in self.results.algorithms(label, self.spec.part))
        return {
            a.version: a.overspending
            for a in algorithms
            if a.clock > 1 and a.reading in self.readings(a.label)
        }

    def is_ranked(self, view: str) -> bool:
        """At equal budgets only; and beside printed ranks, only in the paper's whole field."""
        ranks = self.fields[view].ranks
        is_whole = ranks.shape[1] == len(self.spec.algorithms) or bool(self.spec.added) or not self.table
        is_fair = self.overspenders().keys().isdisjoint(self.views[view].values())
        return self.spec.ranks and not ranks.empty and is_whole and is_fair

    def printed(self, case: Case, label: str) -> PrintedCell:
        return self.results.printed.at(case, label) if self.table else PrintedCell()

    def written(self, statistic: str, value: float, half_unit: float = 0.0) -> str:
        """Ours and the printed numbers alike. A printed one gains no digit."""
        if statistic in COUNTS and not math.isnan(value):
            return f"{value:,.0f}"
        digits = 6 if value < -1 and statistic != "sd" else self.spec.digits
        if not (half_unit and value):
            return number(value, digits)
        known = max(math.floor(math.log10(abs(value))) - round(math.log10(2 * half_unit)) + 1, 1)
        return f"{value:.0f}" if 10**known <= abs(value) < 10**digits else number(value, min(known, digits))

    def ours(self, case: Case, name: Version, shown: Sequence[str]) -> Entry:
        """One statistic, or one with a second in brackets."""
        if name.label in self.quoted:
            return self.theirs(case, name.label, shown)
        if (outcome := self.results.at(case, name)) is None:
            return Entry("not run")
        first, *second = (self.written(statistic, outcome.statistics[statistic]) for statistic in shown)
        verdict = self.printed(case, name.label).verdict(outcome, shown[0])
        flag = "‡" if outcome.cell.problem.stand_in else ""
        return Entry(first, "" if verdict == "none" else verdict, sd="".join(second), flag=flag)

    def theirs(self, case: Case, label: str, shown: Sequence[str]) -> Entry:
        cell = self.printed(case, label)
        rows = [cell.rows.get(statistic) for statistic in shown]
        if not any(rows):
            return Entry("–")
        first, *second = (self.written(r.statistic, r.value, r.half_unit) if r else "–" for r in rows)
        is_suspect = any("suspect" in row.flag for row in rows if row)
        return Entry(first, sd="".join(second), flag="?" if is_suspect else "")

    def median(self, case: Case, name: Version) -> Entry:
        """Ours, where the mean is inconclusive."""
        outcome = self.results.at(case, name)
        is_needed = self.printed(case, name.label).verdict(outcome) == "inconclusive"
        return Entry(self.written("median", outcome.statistics["median"]) if outcome and is_needed else "")

    def printed_mark(self, case: Case, label: str) -> str:
        mean = self.printed(case, label).rows.get("mean")
        return mean.mark if mean and self.spec.controls and not self.spec.added else ""

    def data(self) -> pd.DataFrame:
        """The table unrounded, with a row for each case, algorithm and reading."""
        names = self.spec.statistics
        header = ["function", "dim", "algorithm", "variant", "reading", "runs", *names]
        header += [*(f"published_{name}" for name in names), "verdict", "mark", "published_mark", "rank"]
        header += ["reconstruction", "stand_in", *(f"{name}_verdict" for name in names if name in COUNTS)]
        records = [
            self._record(line, label, reading)
            for line in range(len(self.cases))
            for label in self.labels
            for reading in self.readings(label)
        ]
        return pd.DataFrame(records, columns=header)

    def _record(self, line: int, label: str, reading: str) -> dict[str, object]:
        case, name = self.cases[line], Version(label, reading)
        outcome, cell = self.results.at(case, name), self.printed(case, label)
        views = [view for view, names in self.views.items() if names[label] == name]
        record: dict[str, object] = {"function": case.function, "dim": self.experiments[case].dim}
        record |= {"algorithm": label, "variant": case.variant, "reading": reading}
        record |= outcome.statistics if outcome else {}
        for statistic in self.spec.statistics:
            record[f"published_{statistic}"] = cell.value(statistic)
            record[f"{statistic}_verdict"] = cell.verdict(outcome, statistic)
        return record | {
            "runs": len(outcome.runs) if outcome else 0,
            "verdict": record.get("mean_verdict", "none"),
            "mark": " ".join(MARK_WORDS[self.fields[view].mark(line, label)] for view in views).strip(),
            "published_mark": MARK_WORDS[self.printed_mark(case, label)],
            "rank": self.fields[views[0]].rank(line, label) if views and self.is_ranked(views[0]) else None,
            "reconstruction": self.results.is_reconstruction(label),
            "stand_in": bool(outcome and outcome.cell.problem.stand_in),
        }
