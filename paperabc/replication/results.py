"""A paper's runs as tidy data, with the printed numbers beside them."""

import functools
import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from paperabc.algorithms.registry import as_method
from paperabc.replication.outcome import LABELS, Outcome
from paperabc.replication.printed_cells import COUNTS, PrintedCell, PrintedCells
from paperabc.replication.protocol import DESCRIBED, Algorithm, Case, Experiment, Paper, Version
from paperabc.reports.stats import significance, verdicts
from paperabc.reports.stats.significance import Sample

_CELL = ["table", "function", "dim", "algorithm", "variant", "reading", "runs"]
SCORECARD_COLUMNS = [*_CELL, "published_mean", "published_sd", "mean", "sd", "verdict"]


Name = Version | str


class Results:
    """Wherever an algorithm is asked for, give its `Version`, or its label for the described one."""

    def __init__(self, paper: Paper, outcomes: Sequence[Outcome]) -> None:
        self.paper, self.outcomes = paper, [outcome for outcome in outcomes if outcome.runs]
        self._by_case = {(o.experiment.case, o.experiment.algorithm.version): o for o in self.outcomes}

    # What the protocol holds.

    @property
    def protocol(self) -> list[Experiment]:
        return self.paper.protocol

    @functools.cached_property
    def printed(self) -> PrintedCells:
        return PrintedCells(self.paper, self.protocol)

    @functools.cached_property
    def _algorithms(self) -> dict[str, dict[str, list[Algorithm]]]:
        """By label and part, one for each reading."""
        found: dict[str, dict[str, list[Algorithm]]] = {}
        for e in (*self.protocol, *(outcome.experiment for outcome in self.outcomes)):
            known = found.setdefault(e.algorithm.label, {}).setdefault(e.part, [])
            if all(algorithm.reading != e.algorithm.reading for algorithm in known):
                known.append(e.algorithm)
        return found

    @functools.cached_property
    def _shown_as(self) -> dict[str, Version]:
        parts = (part for by_part in self._algorithms.values() for part in by_part.values())
        return {algorithm.name: algorithm.version for part in parts for algorithm in part}

    def version(self, name: Name) -> Version:
        """Text is a label; failing that, it may be a version as tables show it, such as "OXDE [NP=D]"."""
        if isinstance(name, Version):
            return name
        return Version(name) if name in self._algorithms else self._shown_as.get(name, Version(name))

    def algorithms(self, label: str, part: str = "main") -> list[Algorithm]:
        return self._algorithms.get(label, {}).get(part, [])

    def readings(self, label: str, part: str = "main") -> list[str]:
        """The readings in which the protocol runs an algorithm; none where the paper only quotes it."""
        return [algorithm.reading for algorithm in self.algorithms(label, part)]

    def views(self, labels: Iterable[str], part: str = "main") -> dict[str, dict[str, Version]]:
        """The fields in which algorithms meet: all as described, then each under its chosen reading.

        Each view gives the version that stands for each label. The second has the name of its reading, or is
        "chosen" if it holds several; it is left out if all are chosen as described.
        """
        chosen = {label: (self.readings(label, part) or [DESCRIBED])[-1] for label in labels}
        views = {DESCRIBED: {label: Version(label) for label in chosen}}
        if others := set(chosen.values()) - {DESCRIBED}:
            title = others.pop() if len(others) == 1 else "chosen"
            views[title] = {label: Version(label, reading) for label, reading in chosen.items()}
        return views

    def cases(self, level: int | None = None, part: str = "main", quoted: Sequence[str] = ()) -> list[Case]:
        """Those of the paper's protocol; with `quoted`, only where it prints these algorithms' means."""
        cases = dict.fromkeys(e.case for e in self.protocol if e.part == part and level in (None, e.level))
        return [case for case in cases if all(self.printed.at(case, label).sample() for label in quoted)]

    def quoted(self, names: Iterable[Name], part: str = "main") -> list[str]:
        """The labels of those that the paper only quotes."""
        labels = (self.version(name).label for name in names)
        return [label for label in labels if not self.readings(label, part)]

    def is_reconstruction(self, label: str) -> bool:
        by_part = self._algorithms.get(label, {})
        return any(as_method(listed[0].method).reconstruction for listed in by_part.values())

    @functools.cached_property
    def changed(self) -> dict[str, Algorithm]:
        """By label, the algorithms whose options the user has changed."""
        algorithms = (outcome.experiment.algorithm for outcome in self.outcomes)
        fullest_last = sorted((a for a in algorithms if a.changed), key=lambda a: len(a.changed))
        return {algorithm.label: algorithm for algorithm in fullest_last}

    def changes(self, label: str) -> str:
        """The options of an algorithm that the user has changed, such as "colony_size=30"; or ""."""
        return self.changed[label].changes if label in self.changed else ""

    def with_changes(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Tidy data with the further column `changed_options`, if the user has changed any."""
        return frame.assign(changed_options=frame.algorithm.map(self.changes)) if self.changed else frame

    def marked(self, name: Name) -> str:
        """An algorithm's name, with its changed options, and with † if it is a reconstruction."""
        label = self.version(name).label
        shown = f"{name} ({self.changes(label)})" if self.changes(label) else str(name)
        return f"{shown} †" if self.is_reconstruction(label) else shown

    # What was run.

    def at(self, case: Case, name: Name) -> Outcome | None:
        return self._by_case.get((case, self.version(name)))

    def get(
        self, function: str, level: int, name: Name, part: str = "main", variant: str = ""
    ) -> Outcome | None:
        return self.at(Case(function, level, part, variant), name)

    def select(
        self, level: int | None = None, name: Name | None = None, part: str = "main", comparable: bool = False
    ) -> list[Outcome]:
        outcomes = self._selections.get((part, level, None if name is None else self.version(name)), [])
        return [outcome for outcome in outcomes if outcome.is_comparable or not comparable]

    @functools.cached_property
    def _selections(self) -> dict[tuple[str, int | None, Version | None], list[Outcome]]:
        """By part, level and version, where None stands for any."""
        selections = defaultdict(list)
        for (case, version), outcome in self._by_case.items():
            for key in itertools.product([case.part], (case.level, None), (version, None)):
                selections[key].append(outcome)
        return selections

    def at_equal_runs(self) -> "Results":
        """With each cell cut to its first runs: as many as its algorithm has there under every reading."""
        cut = []
        for outcome in self.outcomes:
            case, label = outcome.experiment.case, outcome.experiment.algorithm.label
            readings = (self.at(case, algorithm.version) for algorithm in self.algorithms(label, case.part))
            counts = [len(other.runs) for other in readings if other and other.is_comparable]
            runs = outcome.runs[: min(counts, default=None)]
            cut.append(outcome if len(runs) == len(outcome.runs) else replace(outcome, runs=runs))
        return self if cut == self.outcomes else Results(self.paper, cut)

    def levels(self, part: str = "main") -> list[int]:
        return sorted({outcome.experiment.level for outcome in self.select(part=part)})

    def sample(self, case: Case, name: Name, comparable: bool = False) -> Sample | None:
        """Our runs; or what is printed, for an algorithm that the paper only quotes."""
        if self.quoted([name], case.part):
            return self.printed.at(case, self.version(name).label).sample()
        outcome = self.at(case, name)
        return outcome.sample if outcome and (outcome.is_comparable or not comparable) else None

    def means(
        self,
        level: int,
        names: Sequence[Name],
        part: str = "main",
        comparable: bool = False,
        exact: bool = False,
    ) -> pd.DataFrame:
        """One row per function that was run, and one column for each of these algorithms that has results.

        Unless `exact`, means that differ only by rounding are made equal, so that they are fit to be ranked.
        """
        comparable = comparable or bool(self.quoted(names, part))
        versions = set(map(self.version, names))
        outcomes = self.select(level, None, part, comparable)
        run = (outcome for outcome in outcomes if outcome.experiment.algorithm.version in versions)
        cases = dict.fromkeys(outcome.experiment.case for outcome in run)
        lines = [{name: s for name in names if (s := self.sample(case, name, comparable))} for case in cases]
        rows = []
        for line in lines:
            samples = list(line.values())
            found = [sample.mean for sample in samples] if exact else significance.tied_means(samples)
            rows.append(dict(zip(line, found, strict=True)))
        means = pd.DataFrame(rows, columns=list(names), dtype=float)
        return means.set_axis([case.function for case in cases]).dropna(axis=1, how="all")

    def field(
        self, level: int, names: Sequence[Name], part: str = "main", comparable: bool = False
    ) -> pd.DataFrame:
        """`means` on the functions that all of these algorithms have; nothing if one of them was not run."""
        means = self.means(level, names, part, comparable)
        return means.dropna() if means.shape[1] == len(names) else pd.DataFrame()

    def marks(
        self, control: Name, rival: Name, level: int, part: str = "main", paired: bool = False
    ) -> list[str]:
        """The control's mark against a rival on each function where comparable results allow a test."""
        marks = [
            significance.mark_between(ours.sample, theirs, paired)
            for ours in self.select(level, control, part, comparable=True)
            if (theirs := self.sample(ours.experiment.case, rival, comparable=True))
        ]
        return [mark for mark in marks if mark]

    def stand_in_note(self, part: str = "main") -> str:
        outcomes = self.select(part=part)
        labels = dict.fromkeys(o.experiment.function.label for o in outcomes if o.cell.problem.stand_in)
        return f" On stand-in data: {', '.join(labels)}." if labels else ""

    def main_cell(self, e: Experiment) -> PrintedCell:
        """What the main tables print for an experiment's function and algorithm, whatever its part."""
        return self.printed.at(Case(e.function.label, e.level), e.algorithm.label)

    def printed_mean(self, experiment: Experiment) -> Any:
        """The mean of `main_cell`, as a row of the published data; or None."""
        return self.main_cell(experiment).rows.get("mean")

    # Tidy data.

    @functools.cached_property
    def runs(self) -> pd.DataFrame:
        runs, counts = [run for o in self.outcomes for run in o.runs], [len(o.runs) for o in self.outcomes]
        labels = pd.DataFrame([o.labels for o in self.outcomes], columns=LABELS)
        frame = labels.loc[labels.index.repeat(counts)].reset_index(drop=True)
        frame = frame.assign(
            run=[number for count in counts for number in range(count)],
            best=[run.best for run in runs],
            result=[value for o in self.outcomes for value in o.values.tolist()],
            nfev=[run.nfev for run in runs],
            reached_at=pd.Series([run.reached_at for run in runs], dtype="Int64").replace(0, pd.NA),
            stand_in=np.repeat([o.cell.problem.stand_in for o in self.outcomes], counts).astype(bool),
        )
        if self.changed:  # a study of an option keeps its own values, so each outcome speaks for itself
            frame["changed_options"] = [o.experiment.algorithm.changes for o in self.outcomes for _ in o.runs]
        return frame

    def _judged(
        self, statistics: Sequence[str]
    ) -> Iterator[tuple[dict[str, Any], Any, PrintedCell, Outcome | None]]:
        """For each such printed number and each reading: its labels, its row, its cell and our runs."""
        for case, row in self.printed.rows:
            if row.statistic in statistics:
                cell = self.printed.at(case, row.algorithm)
                for reading in self.readings(row.algorithm, case.part) or [DESCRIBED]:
                    outcome = self.at(case, Version(row.algorithm, reading))
                    labels = {name: getattr(row, name) for name in _CELL[:5]}
                    labels |= {"reading": reading, "runs": len(outcome.runs) if outcome else 0}
                    labels |= {
                        "part": case.part,
                        "level": case.level,
                        "verdict": cell.verdict(outcome, row.statistic),
                    }
                    yield labels, row, cell, outcome

    @functools.cached_property
    def scores(self) -> pd.DataFrame:
        records = []
        for record, row, cell, outcome in self._judged(["mean"]):
            record |= {"published_mean": row.value, "published_sd": cell.value("sd"), "disjoint": False}
            if outcome:
                record |= {name: outcome.statistics[name] for name in ("mean", "sd", "median")}
            if outcome and outcome.is_comparable:
                record["disjoint"] = not verdicts.overlaps(outcome.values, cell.span())
            records.append(record)
        frame = pd.DataFrame(records, columns=[*SCORECARD_COLUMNS, "median", "disjoint", "part", "level"])
        return frame.astype({"dim": "Int64", "mean": float, "sd": float, "median": float, "disjoint": bool})

    @property
    def scorecard(self) -> pd.DataFrame:
        return self.with_changes(self.scores[SCORECARD_COLUMNS])

    @functools.cached_property
    def other_scores(self) -> pd.DataFrame:
        records = []
        for record, row, _, outcome in self._judged(COUNTS):
            if row.statistic in self.paper.tables[int(row.table)].statistics:  # elsewhere it is a budget
                ours = outcome.statistics[row.statistic] if outcome else None
                records.append(record | {"statistic": row.statistic, "published": row.value, "ours": ours})
        frame = pd.DataFrame(records, columns=[*_CELL, "statistic", "published", "ours", "verdict"])
        return frame.astype({"dim": "Int64", "ours": float})
