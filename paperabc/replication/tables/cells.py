"""The cells of a table of results: which runs and printed numbers meet in each, and how they are written."""

import functools
import math
from collections.abc import Iterable, Iterator

import pandas as pd

from paperabc.replication.outcome import Outcome
from paperabc.replication.planning import Plan
from paperabc.replication.printed_cells import COUNTS, PrintedCell
from paperabc.replication.protocol import DESCRIBED, Case, Experiment, ResultTable, Version
from paperabc.replication.results import Results
from paperabc.reports import text
from paperabc.reports.stats.significance import Sample
from paperabc.reports.stats.standings import MARK_WORDS, Standings
from paperabc.reports.tables.table import Entry

CHOSEN = "chosen"
NOTHING = "–"


def versions_under(
    results: Results, reading: str, labels: Iterable[str], part: str = "main"
) -> list[Version]:
    """Each algorithm under this reading, or as described if it has no such reading."""
    versions = []
    for label in labels:
        readings = results.readings(label, part) or [DESCRIBED]
        wanted = readings[-1] if reading == CHOSEN else reading
        versions.append(Version(label, wanted if wanted in readings else DESCRIBED))
    return versions


class Cells:
    """`table` is the paper's number for it. Without one, the paper's values show only if `beside_paper`."""

    def __init__(
        self,
        plan: Plan,
        results: Results,
        table: int | None,
        spec: ResultTable,
        reading: str = DESCRIBED,
        beside_paper: bool = False,
    ) -> None:
        self.results, self.table, self.spec, self.paper = results, table, spec, plan.paper
        self.reading, self.beside_paper = reading, beside_paper or bool(table)
        self.quoted = results.quoted(spec.algorithms, spec.part)
        wanted = (*(plan.parameters.algorithms or spec.algorithms), *spec.added, *self.quoted)
        self.labels = [label for label in spec.algorithms if label in wanted]
        self.versions = dict(zip(self.labels, self._versions(reading), strict=True))

        is_papers = set(spec.levels) <= set(self.paper.levels)
        protocol = results.protocol if is_papers else self.paper.experiments(spec.levels)
        self.experiments: dict[Case, Experiment] = {  # any one of each case
            e.case: e
            for e in protocol
            if e.part == spec.part and e.function.label in (spec.functions or [e.function.label])
            if not spec.levels or e.level in spec.levels
        }
        order = {label: position for position, label in enumerate(plan.functions)}
        selected = (case for case in self.experiments if case.function in order)
        self.selected = sorted(selected, key=lambda case: order[case.function])
        # Under a reading, a row in which only the other algorithms were run would repeat the described one.
        telling = [v for v in self.versions.values() if v.reading != DESCRIBED] or self.versions.values()
        self.cases = [case for case in self.selected if any(results.at(case, v) for v in telling)]
        self.standings = self._standings(self.cases, self.versions.values())

    def _versions(self, reading: str) -> list[Version]:
        return versions_under(self.results, reading, self.labels, self.spec.part)

    def _standings(self, cases: Iterable[Case], versions: Iterable[Version]) -> Standings:
        lines = [self._line(case, versions) for case in cases]
        return Standings(self.labels, lines, self.spec.controls, self.spec.paired)

    def _line(self, case: Case, versions: Iterable[Version]) -> dict[str, Sample]:
        """A quoted result joins ours only if we know that it had our budget and data."""
        outcomes = {v.label: outcome for v in versions if (outcome := self.results.at(case, v))}
        samples = {label: outcome.sample for label, outcome in outcomes.items()}
        if outcomes and all(outcome.is_comparable for outcome in outcomes.values()):
            for label in self.quoted:
                cell, budget = self.results.printed.at(case, label), self.experiments[case].max_evals
                has_our_budget = "mean_fes" not in cell.rows or cell.value("mean_fes") == budget
                if (sample := cell.sample()) and has_our_budget:
                    samples[label] = sample
        return samples

    @property
    def is_partial(self) -> bool:
        return len(self.cases) < len(self.experiments)

    def outcome(self, case: Case, label: str) -> Outcome | None:
        return self.results.at(case, self.versions[label])

    @functools.cached_property
    def outcomes(self) -> list[Outcome]:
        return [found for case in self.cases for label in self.labels if (found := self.outcome(case, label))]

    def printed(self, case: Case, label: str) -> PrintedCell:
        return self.results.printed.at(case, label) if self.beside_paper else PrintedCell()

    def overspending(self, versions: Iterable[Version]) -> list[str]:
        """A sentence on each of these that really makes more evaluations than the others."""
        algorithms = (a for label in self.labels for a in self.results.algorithms(label, self.spec.part))
        return [a.overspending for a in algorithms if a.clock > 1 and a.version in versions]

    def is_ranked(self, standings: Standings, versions: Iterable[Version]) -> bool:
        """At equal budgets only; and beside printed ranks, only in the paper's whole field."""
        if not self.spec.ranks or standings.ranks.empty or self.overspending(versions):
            return False
        return (
            standings.ranks.shape[1] == len(self.spec.algorithms) or bool(self.spec.added) or not self.table
        )

    @functools.cached_property
    def has_ranks(self) -> bool:
        return self.is_ranked(self.standings, self.versions.values())

    # One cell.

    @functools.cached_property
    def _with_exponents(self) -> bool:
        """All of a table's results are written alike."""
        shown = [name for name in self.spec.statistics if name not in COUNTS]
        ours = [outcome.statistics[name] for outcome in self.outcomes for name in shown]
        theirs = [
            self.printed(case, q).value(name) for case in self.cases for q in self.quoted for name in shown
        ]
        return text.need_exponents([*ours, *theirs], self.spec.digits)

    def _written(self, statistic: str, value: float, half_unit: float = 0.0) -> str:
        """Ours and the printed numbers alike. A printed one gains no digit."""
        if statistic in COUNTS and not math.isnan(value):
            return f"{value:,.0f}"
        is_negative = value < -1 and statistic != "sd"  # such as -78.3323, whose last digits are what differs
        digits = known = 6 if is_negative else self.spec.digits
        if half_unit and value:
            known = max(math.floor(math.log10(abs(value))) - round(math.log10(2 * half_unit)) + 1, 1)
        if self._with_exponents and not is_negative:
            return text.scientific(value, min(known, digits))
        return (
            f"{value:.0f}" if 10**known <= abs(value) < 10**digits else text.number(value, min(known, digits))
        )

    def _theirs(self, cell: PrintedCell, statistic: str) -> tuple[str, str]:
        """A printed number, and a question mark if it contradicts others."""
        if (row := cell.rows.get(statistic)) is None:
            return "", ""
        return self._written(statistic, row.value, row.half_unit), "?" if "suspect" in row.flag else ""

    def entry(self, case: Case, label: str, statistic: str, with_sd: bool = False) -> Entry:
        cell = self.printed(case, label)
        theirs, doubt = self._theirs(cell, statistic)
        if label in self.quoted:
            sd, sd_doubt = self._theirs(cell, "sd") if with_sd else ("", "")
            return Entry(theirs or NOTHING, sd=sd, flag=doubt or sd_doubt, quoted=True)
        if (outcome := self.outcome(case, label)) is None:
            return Entry(NOTHING, printed=theirs, printed_flag=doubt)
        verdict = cell.verdict(outcome, statistic)
        return Entry(
            self._written(statistic, outcome.statistics[statistic]),
            verdict="" if verdict == "none" else verdict,
            sd=self._written("sd", outcome.statistics["sd"]) if with_sd else "",
            flag="‡" if outcome.cell.problem.stand_in else "",
            printed=theirs,
            printed_flag=doubt,
        )

    # The whole table, unrounded.

    def data(self) -> pd.DataFrame:
        """A row for each case, algorithm and reading, also where nothing was run."""
        names = self.spec.statistics
        header = ["function", "dim", "algorithm", "variant", "reading", "runs", *names]
        header += [*(f"published_{name}" for name in names), "verdict", "mark", "published_mark", "rank"]
        header += ["reconstruction", "stand_in", *(f"{name}_verdict" for name in names if name in COUNTS)]
        records: dict[tuple[int, int, bool, str], dict[str, object]] = {}
        for versions, standings in self._fields():
            is_ranked = self.is_ranked(standings, versions)
            for line, case in enumerate(self.selected):
                for column, version in enumerate(versions):
                    place = line, column, version.reading != DESCRIBED, version.reading
                    if place not in records:
                        records[place] = self._record(case, version) | {
                            "mark": MARK_WORDS[standings.mark(line, version.label)],
                            "rank": standings.rank(line, version.label) if is_ranked else None,
                        }
        frame = pd.DataFrame([records[place] for place in sorted(records)], columns=header)
        return self.results.with_changes(frame)

    def _fields(self) -> Iterator[tuple[list[Version], Standings]]:
        """This table's algorithms, then other readings. A result gets its mark in the first it is in."""
        own = list(self.versions.values())
        yield own, self.standings if self.cases == self.selected else self._standings(self.selected, own)
        for view in () if self.spec.added else self.results.views(self.labels, self.spec.part).values():
            if (versions := list(view.values())) != own:
                yield versions, self._standings(self.selected, versions)

    def _record(self, case: Case, version: Version) -> dict[str, object]:
        outcome, cell = self.results.at(case, version), self.printed(case, version.label)
        record: dict[str, object] = {"function": case.function, "dim": self.experiments[case].dim}
        record |= {"algorithm": version.label, "variant": case.variant, "reading": version.reading}
        record |= outcome.statistics if outcome else {}
        for statistic in self.spec.statistics:
            record[f"published_{statistic}"] = cell.value(statistic)
            record[f"{statistic}_verdict"] = cell.verdict(outcome, statistic)
        has_mark = "mean" in cell.rows and self.spec.controls and not self.spec.added
        return record | {
            "runs": len(outcome.runs) if outcome else 0,
            "verdict": record.get("mean_verdict", "none"),
            "published_mark": MARK_WORDS[cell.rows["mean"].mark if has_mark else ""],
            "reconstruction": self.results.is_reconstruction(version.label),
            "stand_in": bool(outcome and outcome.cell.problem.stand_in),
        }
