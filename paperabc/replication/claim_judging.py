"""Judging a claim twice by one rule: on our runs, and on the paper's own numbers."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd

from paperabc.replication.outcome import Outcome
from paperabc.replication.protocol import DESCRIBED, Case
from paperabc.replication.results import Name, Results
from paperabc.reports.stats import claims, significance
from paperabc.reports.stats.claims import Claim
from paperabc.reports.stats.ranking import mean_ranks
from paperabc.reports.stats.significance import Sample


def _median_curve(outcome: Outcome) -> list[Sample]:
    """The median result after each hundredth of the budget, as the paper counts it."""
    evals = np.linspace(0, outcome.experiment.max_evals, 101)[1:]
    medians = np.median(outcome.run_set.results_at(evals), axis=0)
    return [Sample(median, floor=outcome.floor) for median in medians]


@dataclass(frozen=True)
class Evidence:
    """Our runs in one view, by the paper's labels; or, without `names`, what the paper prints."""

    results: Results
    names: Mapping[str, Name] | None = None
    recounted: bool = False  # the paper's numbers get our rules for ties, and are not taken as printed

    @classmethod
    def described(cls, results: Results, labels: Iterable[str]) -> Self:
        return cls(results, {label: label for label in labels})

    def sample(self, case: Case, label: str, statistic: str = "mean") -> Sample | None:
        """With another statistic, that stands in the mean's place. Without a success, AVEN is infinite."""
        if self.names is None or self.results.quoted([label], case.part):
            return self._printed_sample(case, label, statistic)
        outcome = self.outcome(case, label)
        if outcome is None:
            return None
        if statistic == "mean":
            return outcome.sample
        value = outcome.statistics[statistic]
        return Sample(math.inf if math.isnan(value) else value, floor=outcome.floor)

    @property
    def _is_as_printed(self) -> bool:
        return self.names is None and not self.recounted

    def _printed_sample(self, case: Case, label: str, statistic: str) -> Sample | None:
        cell = self.results.printed.at(case, label)
        if statistic == "aven" and cell.value("success_rate") == 0:
            return Sample(math.inf)
        sample = cell.sample(statistic)
        if sample is None or (statistic == "aven" and "suspect" in cell.rows[statistic].flag):
            return None  # an AVEN above the budget is a misprint, and no evidence against the paper
        return replace(sample, floor=0.0) if self._is_as_printed else sample

    def outcome(self, case: Case, label: str) -> Outcome | None:
        """Our runs, if they follow the paper's protocol. The paper's own evidence has none."""
        outcome = self.results.at(case, self.names[label]) if self.names else None
        return outcome if outcome and outcome.follows_protocol else None

    def traced(self, case: Case, label: str) -> Outcome | None:
        """`outcome`, if its runs have kept their histories."""
        outcome = self.outcome(case, label)
        return outcome if outcome and all(run.history for run in outcome.runs) else None

    def races(self, cases: Iterable[Case], first: str, second: str) -> list[str]:
        """Marks for convergence: + where the first's median curve is the lower one for longer."""
        marks = []
        for case in cases:
            if (a := self.traced(case, first)) and (b := self.traced(case, second)):
                pairs = zip(_median_curve(a), _median_curve(b), strict=True)
                steps = [significance.mark_by_means(*pair) for pair in pairs]
                lead = steps.count("+") - steps.count("-")
                marks.append("=" if lead == 0 else "+" if lead > 0 else "-")
        return marks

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
        """The paper's are those that it prints. Against a quoted rival, we have only Welch's test."""
        if self._is_as_printed or (self.names is None and not self.results.quoted([rival])):
            marks = [self._printed_mark(case, control, rival) for case in cases]
        else:
            marks = [significance.mark_between(*pair, paired) for pair in self.pairs(cases, control, rival)]
        return [mark for mark in marks if mark]

    def _printed_mark(self, case: Case, control: str, rival: str) -> str:
        """When recounted, it is a tie, like ours, where the two means are within the rounding floor."""
        for a, b in self.pairs([case], control, rival):
            is_rounding = abs(a.mean - b.mean) + a.half_unit + b.half_unit <= a.floor and self.recounted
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
Rule = Callable[[Sequence[Any]], Claim]
_BEST_AND_WORST_MARK = "+", "-"


@dataclass(frozen=True)
class Statement:
    """What a paper says of some algorithms. Each method judges it by one rule, once for each view."""

    results: Results
    text: str
    labels: Sequence[str]
    part: str = "main"
    theirs: Sequence[Any] | None = None  # the paper's own outcomes, where its cells do not give them
    figure: int | None = None  # the paper's figure that it is about
    only_described: bool = False  # we have no such evidence under another reading

    def wins(self, find: Finder, wins: int, of: int) -> Iterator[Claim]:
        rule = partial(claims.wins_claim, self.text, wins=wins, of=of)
        return self._judged(rule, find, of, _BEST_AND_WORST_MARK)

    def in_most(self, find: Finder, of: int) -> Iterator[Claim]:
        return self._judged(partial(claims.most_claim, self.text), find, of, _BEST_AND_WORST_MARK)

    def in_every(self, find: Finder, of: int) -> Iterator[Claim]:
        rule = partial(claims.every_claim, self.text, printed=f"{of} of {of}")
        return self._judged(rule, find, of, (True, False))

    def place(self, label: str, level: int, place: int) -> Iterator[Claim]:
        def rule(found: Sequence[Any]) -> Claim:
            return claims.place_claim(self.text, found[0] if found else None, place)

        return self._judged(rule, lambda evidence: [evidence.place(label, level, self.part)], 1, ())

    def _judged(self, rule: Rule, find: Finder, count: int, extremes: Sequence[Any]) -> Iterator[Claim]:
        numbers, paper_verdict = self._on_the_papers_numbers(rule, find, count, extremes)
        for view, names in self.results.views(self.labels, self.part).items():
            if self.only_described and view != DESCRIBED:
                continue
            found = find(Evidence(self.results, names))
            ours = rule(found)
            if 0 < len(found) < count:
                ours = ours._replace(
                    ours=f"{ours.ours}; {count - len(found)} cases lack runs", verdict="none"
                )
            yield ours._replace(
                reading=view, paper_numbers=numbers, paper_verdict=paper_verdict, figure=self.figure
            )

    def _on_the_papers_numbers(
        self, rule: Rule, find: Finder, count: int, extremes: Sequence[Any]
    ) -> tuple[str, str]:
        """What they show, and their verdict. They get none if the cases that we lack could change it."""
        printed = find(Evidence(self.results)) if self.theirs is None else self.theirs
        if not len(printed):
            return "–", "none"
        paper = rule(printed)
        numbers, verdict = paper.ours, paper.verdict
        if (lost := count - len(printed)) > 0:
            numbers += f"; {lost} lost from our copy or misprinted"
            possible = {rule([*printed, *[outcome] * lost]).verdict for outcome in extremes}
            verdict = possible.pop() if len(possible) == 1 else "none"
        if self.theirs is None:
            recount = rule(find(Evidence(self.results, recounted=True))).ours
            if recount != paper.ours:
                numbers += f"; {recount} by our stricter count"
        return numbers, verdict
