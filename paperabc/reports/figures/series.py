"""From records of runs to what a figure shows of them: panels, names, colours, a caption and notes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from paperabc.experiments.run_set import DESCRIBED, RunSet, by_problem, by_unequal_budget
from paperabc.problems.descriptions import short_name
from paperabc.reports import text
from paperabc.reports.figures.styles import line_styles

REBUILT = "† Rebuilt from an incomplete description."

Identity = tuple[str, str]  # a method and its reading


class Panel(NamedTuple):
    """The runs that one panel of a figure compares."""

    title: str
    run_sets: Sequence[RunSet]


class Look(NamedTuple):
    """How a method appears in all panels of a figure."""

    label: str
    style: dict[str, Any]  # arguments of `ax.plot`


def identity(run_set: RunSet) -> Identity:
    return run_set.method, run_set.reading


def all_in(panels: Iterable[Panel]) -> list[RunSet]:
    return [run_set for panel in panels for run_set in panel.run_sets]


def listed(words: Iterable[str], most: int = 6) -> str:
    """Such as "a, b and c"; any word only once."""
    names = list(dict.fromkeys(words))
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1} more"]
    return text.listed(names)


def _label(run_set: RunSet, name: str) -> str:
    reading = "" if run_set.reading == DESCRIBED else f" [{run_set.reading}]"
    label = name + reading + (" †" if run_set.reconstruction else "")
    return f" {label}" if label.startswith("_") else label  # a legend skips what starts with an underscore


def looks(run_sets: Iterable[RunSet]) -> dict[Identity, Look]:
    """A label and a style for each method. No two share either, however alike their names are."""
    methods: dict[Identity, RunSet] = {}
    for run_set in run_sets:
        methods.setdefault(identity(run_set), run_set)
    wanted = Counter((run_set.label or run_set.method, run_set.reading) for run_set in methods.values())
    styles = line_styles([run_set.built_in_method for run_set in methods.values()])
    found, used = {}, Counter[str]()
    for (key, run_set), style in zip(methods.items(), styles, strict=True):
        has_own_label = wanted[run_set.label, run_set.reading] == 1
        label = _label(run_set, (has_own_label and run_set.label) or run_set.method)
        used[label] += 1
        found[key] = Look(label if used[label] == 1 else f"{label} ({used[label]})", style)
    return found


def problem_name(run_set: RunSet) -> str:
    """A built-in problem by its title, and any other by the name that it was given."""
    is_plain_name = run_set.problem == run_set.built_in_problem and "/" not in run_set.problem
    return (is_plain_name and short_name(run_set.problem)) or run_set.problem


def titled(name: str, run_set: RunSet, with_dim: bool) -> str:
    """A panel's title, from the name of its problem."""
    dim = f", D = {run_set.dim}" if with_dim and run_set.dim else ""
    return name + dim + (" (stand-in)" if run_set.stand_in else "")


def panel_for_each_problem(run_sets: Iterable[RunSet]) -> list[Panel]:
    groups = by_problem(run_sets)
    with_dim = len(groups) == 1 or len({key.dim for key in groups}) > 1
    return [Panel(titled(problem_name(group[0]), group[0], with_dim), group) for group in groups.values()]


def caption(subject: str, run_sets: Sequence[RunSet], runs: Iterable[int]) -> str:
    """The subject, with the dimension if all panels share it, and the numbers of runs."""
    dims, counts = {run_set.dim for run_set in run_sets}, sorted(set(runs))
    where = f" at D = {run_sets[0].dim}" if len(dims) == 1 and None not in dims else ""
    if not counts:
        return subject
    span = str(counts[0]) if len(counts) == 1 else f"{counts[0]} to {counts[-1]}"
    return f"{subject}{where} ({span} {'run' if counts == [1] else 'runs'})"


def quantity(run_sets: Sequence[RunSet]) -> str:
    """What the results are, for the side of a figure."""
    kinds = {run_set.has_errors for run_set in run_sets}
    words = "error or value" if len(kinds) > 1 else "error" if True in kinds else "best value"
    return f"{words} (higher is better)" if any(run_set.maximize for run_set in run_sets) else words


def _unequal_budgets(run_sets: Sequence[RunSet], named: dict[Identity, Look]) -> str:
    unequal = {}
    for key, group in by_problem(run_sets).items():
        parts = []
        for budget, runs in by_unequal_budget(group).items():
            parts.append(f"{budget:,} for {listed(named[identity(run_set)].label for run_set in runs)}")
        if parts:
            unequal[key] = "; ".join(parts)
    if not unequal:
        return ""
    key, budgets = next(iter(unequal.items()))
    example = "" if len(set(unequal.values())) == 1 else f", as on {key.label}"
    return f"The budgets of evaluations are unequal{example}: {budgets}."


def absences(shown: Sequence[Panel]) -> list[str]:
    """A sentence on the methods that some panels lack, so that nobody looks for a hidden line."""
    present = [set(map(identity, panel.run_sets)) for panel in shown]
    lacking = [look.label for key, look in looks(all_in(shown)).items() if any(key not in p for p in present)]
    return [f"Not every panel has runs of {listed(lacking)}."] if lacking else []


def notes(run_sets: Sequence[RunSet], names_shown: bool = True) -> list[str]:
    """What a reader of the bare figure must be told about these runs."""
    named, sentences = looks(run_sets), []
    overspending = defaultdict(list)
    for run_set in run_sets:
        if run_set.budget_factor > 1:
            overspending[run_set.budget_factor].append(named[identity(run_set)].label)
    for factor, names in overspending.items():
        times = "twice" if factor == 2 else f"{factor} times"
        sentences.append(f"Unequal budget: {listed(names)} really used {times} the evaluations counted here.")
    sentences.append(_unequal_budgets(run_sets, named))
    if names_shown and any(run_set.reconstruction for run_set in run_sets):
        sentences.append(REBUILT)
    return [sentence for sentence in sentences if sentence]
