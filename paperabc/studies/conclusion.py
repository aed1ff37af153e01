"""The evidence on a method, in words."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from paperabc.reports.stats import ranking
from paperabc.reports.stats.significance import ALPHA
from paperabc.reports.text import listed, number
from paperabc.studies.control_tests import ControlTests, effect_size

MOST_PROBLEMS = 5  # that get a sentence each
EFFECT = (
    "A is Vargha and Delaney's effect size: the chance that a run of {} beats a run of the other, averaged"
    " over the problems. Tests are at 0.05; methods that they do not tell apart may still differ."
)


def paragraphs(evidence: ControlTests) -> Iterator[str]:
    yield " ".join(_overview(evidence))
    if evidence.tests.empty:
        return
    if evidence.can_test_ranks and evidence.control in evidence.ranks:
        yield from _on_ranks(evidence)
        yield _on_problems(evidence)
    else:
        yield _on_problems(evidence)
        yield from _on_each_problem(evidence)


def _count(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def _p(value: float) -> str:
    return f"p = {number(value, 2)}"


def _effect(chance: float) -> str:
    return f"A = {chance:.2f}, {effect_size(chance)}"


def _overview(evidence: ControlTests) -> Iterator[str]:
    ranks, control, methods = evidence.ranks, evidence.control, evidence.methods
    fewest, most = min(map(len, evidence.run_sets)), max(map(len, evidence.run_sets))
    each = _count(most, "run") if fewest == most else f"{fewest} to {most} runs"
    problems = len(evidence.lines)
    scope = _count(problems, "problem") + (f" at {evidence.where}" if evidence.where else "")
    if len(methods) == 1:
        yield f"Only {methods[0]} has results on {scope}, with {each} each, so nothing is tested."
        return
    yield f"{len(methods)} methods have results on {scope}, with {each} each."
    if ranks.empty:
        yield "No problem has results of them all, so they are not ranked."
        return
    if len(evidence.means) < problems:
        yield f"They are ranked on the {_count(len(evidence.means), 'problem')} that all of them have."
    leaders = list(ranks.index[ranks == ranks.min()])
    yield f"The best mean rank, {ranks.min():.2f}, goes to {listed(leaders)}."
    if control not in ranks:
        yield f"{control} has no results there."
    elif control not in leaders:
        yield f"{control} has {ranks[control]:.2f}, which is place {(ranks < ranks[control]).sum() + 1}."
    if not evidence.can_test_ranks:
        yield "So few problems allow no test of the ranks."


def _on_ranks(evidence: ControlTests) -> Iterator[str]:
    statistic, p = ranking.friedman(evidence.ranks, len(evidence.means))
    rivals = evidence.rivals.drop(evidence.control)
    finding = "finds that the ranks differ" if p < ALPHA else "does not show that the ranks differ"
    sentences = [f"Friedman's test {finding} (χ² = {statistic:.1f}, {_p(p)})."]
    is_shown = (rivals.p_holm < ALPHA) & (p < ALPHA)
    is_behind = rivals["rank"] > evidence.ranks[evidence.control]
    groups = {
        "ranks significantly worse than": rivals[is_shown & ~is_behind],
        "is not told apart from": rivals[~is_shown],
        "ranks significantly better than": rivals[is_shown & is_behind],
    }
    subject = f"With Holm's correction, {evidence.control}"
    for relation, group in groups.items():
        if len(group):
            named = (f"{row.Index} ({_p(row.p_holm)}; {_effect(row.effect)})" for row in group.itertuples())
            sentences.append(f"{subject} {relation} {listed(named)}.")
            subject = "It"
    yield " ".join(sentences)


def _on_problems(evidence: ControlTests) -> str:
    tests = evidence.tests.dropna(subset="p")
    wins, losses = tests.wins.sum(), tests.loses.sum()
    if tests.empty:
        return "There are too few runs for any test on one problem to be significant."
    if not wins + losses and tests.least_p.min() * len(tests) >= ALPHA:
        return f"There are too few runs for any of the {len(tests)} rank-sum tests to pass Holm's correction."
    return (
        f"In {_count(len(tests), 'rank-sum test')}, one for each problem and rival, with Holm's correction"
        f" for all, {evidence.control} is better in {wins}, worse in {losses}, and not told apart in"
        f" {len(tests) - wins - losses}."
    )


def _on_each_problem(evidence: ControlTests) -> Iterator[str]:
    by_problem = list(evidence.tests.groupby("line"))
    for _, tests in by_problem[:MOST_PROBLEMS]:
        groups = {
            "better than": tests[tests.wins],
            "worse than": tests[tests.loses],
            "not told apart from": tests[tests.p.notna() & ~tests.wins & ~tests.loses],
            "not tested against": tests[tests.p.isna()],
        }
        parts = [f"{words} {listed(map(_rival, g.itertuples()))}" for words, g in groups.items() if len(g)]
        yield f"On {tests.problem.iloc[0]}, {evidence.control} is {'; '.join(parts)}."
    if len(by_problem) > MOST_PROBLEMS:
        yield "The report's table of tests has the other problems."


def _rival(test: Any) -> str:
    figures = _effect(test.effect) if pd.isna(test.p) else f"{_p(test.p_holm)}; {_effect(test.effect)}"
    return f"{test.rival} ({figures})"
