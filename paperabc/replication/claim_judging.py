"""Judging a claim twice by one rule: on our runs, and on the paper's own numbers."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import pandas as pd

from paperabc.replication.protocol import Case
from paperabc.replication.results import Name, Results
from paperabc.reports.stats import claims, significance
from paperabc.reports.stats.claims import Claim
from paperabc.reports.stats.ranking import mean_ranks
from paperabc.reports.stats.significance import Sample


@dataclass(frozen=True)
class Evidence:
    """Our runs in one view, by the paper's labels; or, without `names`, what the paper prints."""

    results: Results
    names: Mapping[str, Name] | None = None

    @classmethod
    def described(cls, results: Results, labels: Iterable[str]) -> Self:
        return cls(results, {label: label for label in labels})

    def sample(self, case: Case, label: str, statistic: str = "mean") -> Sample | None:
        """With another statistic, that stands in the mean's place. Without a success, AVEN is infinite."""
        cell = self.results.printed.at(case, label)
        if self.names is None or self.results.quoted([label], case.part):
            has_failed = statistic == "aven" and cell.value("success_rate") == 0
            return Sample(math.inf) if has_failed else cell.sample(statistic)
        outcome = self.results.at(case, self.names[label])
        if outcome is None or not outcome.follows_protocol:
            return None
        if statistic == "mean":
            return outcome.sample
        value = outcome.statistics[statistic]
        return Sample(math.inf if math.isnan(value) else value, floor=outcome.floor)

    def samples(self, cases: Iterable[Case], label: str, statistic: str = "mean") -> list[Sample]:
        return [sample for case in cases if (sample := self.sample(case, label, statistic))]

    def pairs(
        self, cases: Iterable[Case], first: str, second: str, statistic: str = "mean"
    ) -> Iterator[tuple[Sample, Sample]]:
        for case in cases:
            if (a := self.sample(case, first, statistic)) and (b := self.sample(case, second, statistic)):
                yield a, b

    def leads(self, cases: Iterable[Case], first: str, second: str, statistic: str = "mean") -> list[str]:
        """Marks without a test: + where the first has the lower value."""
        return [significance.mark_by_means(*pair) for pair in self.pairs(cases, first, second, statistic)]

    def marks(self, cases: Iterable[Case], control: str, rival: str, paired: bool = False) -> list[str]:
        """The paper's are those that it prints; but against a quoted rival, both sides get Welch's test."""
        if self.names is None and not self.results.quoted([rival]):
            marks = [self._printed_mark(case, control, rival) for case in cases]
        else:
            marks = [significance.mark_between(*pair, paired) for pair in self.pairs(cases, control, rival)]
        return [mark for mark in marks if mark]

    def _printed_mark(self, case: Case, control: str, rival: str) -> str:
        """A tie, like ours, where the two means are within the rounding floor of each other."""
        for a, b in self.pairs([case], control, rival):
            is_rounding = abs(a.mean - b.mean) + a.half_unit + b.half_unit <= a.floor
            return "=" if is_rounding else self.results.printed.at(case, rival).rows["mean"].mark
        return ""

    def suite(self, level: int, labels: Sequence[str], part: str = "main") -> pd.DataFrame | None:
        """Our means of these algorithms, fit to be ranked; None unless every function has them all."""
        means = self.results.field(
            level, [(self.names or {})[label] for label in labels], part, comparable=True
        )
        is_whole = len(means) == len(self.results.cases(level, part, self.results.quoted(labels, part)))
        return means.rename(columns=lambda name: self.results.version(name).label) if is_whole else None

    def place(self, label: str, level: int, part: str = "main") -> int | None:
        """By Friedman's rank, among all algorithms of the view."""
        means = self.suite(level, list(self.names or {}), part)
        return None if means is None else int(mean_ranks(means).rank(method="min")[label])


Finder = Callable[[Evidence], Sequence[Any]]  # gives one outcome for each case that there is evidence on


@dataclass(frozen=True)
class Statement:
    """What a paper says of some algorithms. Each method judges it by one rule, once for each view."""

    results: Results
    text: str
    labels: Sequence[str]
    part: str = "main"
    theirs: Sequence[Any] | None = None  # the paper's own outcomes, where its cells do not give them

    def wins(self, find: Finder, wins: int, of: int) -> Iterator[Claim]:
        return self._judged(lambda marks: claims.wins_claim(self.text, marks, wins, of), find, of)

    def in_most(self, find: Finder, of: int) -> Iterator[Claim]:
        return self._judged(lambda marks: claims.most_claim(self.text, marks), find, of)

    def in_every(self, find: Finder, of: int) -> Iterator[Claim]:
        return self._judged(lambda found: claims.every_claim(self.text, found, f"{of} of {of}"), find, of)

    def place(self, label: str, level: int, place: int) -> Iterator[Claim]:
        def rule(found: Sequence[Any]) -> Claim:
            return claims.place_claim(self.text, found[0] if found else None, place)

        return self._judged(rule, lambda evidence: [evidence.place(label, level, self.part)], 1)

    def _judged(self, rule: Callable[[Sequence[Any]], Claim], find: Finder, count: int) -> Iterator[Claim]:
        printed = find(Evidence(self.results)) if self.theirs is None else self.theirs
        paper = rule(printed)
        numbers = paper.ours if len(printed) else "–"
        if 0 < len(printed) < count:
            numbers += f"; {count - len(printed)} cases are lost from our copy"
        for view, names in self.results.views(self.labels, self.part).items():
            found = find(Evidence(self.results, names))
            ours = rule(found)
            if 0 < len(found) < count:
                ours = ours._replace(
                    ours=f"{ours.ours}; {count - len(found)} cases lack runs", verdict="none"
                )
            yield ours._replace(reading=view, paper_numbers=numbers, paper_verdict=paper.verdict)
