"""A paper's runs as the panels of a figure, under the paper's own labels."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from paperabc.experiments.run_set import RunSet
from paperabc.replication.outcome import Outcome
from paperabc.replication.results import Results
from paperabc.reports.figures import progress_curves, series
from paperabc.reports.figures.plot import Plot
from paperabc.reports.figures.series import Panel


def _title(outcome: Outcome, with_dim: bool) -> str:
    """A CEC function goes by its number alone, as its name would not fit."""
    function = outcome.experiment.function
    is_of_suite = "/" in function.problem
    return series.titled(function.label if is_of_suite else function.heading, outcome.run_set, with_dim)


def _run_set(outcome: Outcome) -> RunSet:
    """Each variant of a side study is a method of its own."""
    run_set, variant = outcome.run_set, outcome.experiment.variant
    if not variant:
        return run_set
    return replace(run_set, method=f"{run_set.label or run_set.method}, {variant}", label="")


def _by_function(outcomes: Sequence[Outcome]) -> dict[str, list[Outcome]]:
    groups = defaultdict(list)
    for outcome in outcomes:
        groups[outcome.run_set.problem_key].append(outcome)
    with_dim = len(groups) == 1 or len({key.dim for key in groups}) > 1
    return {_title(group[0], with_dim): group for group in groups.values()}


def for_each_function(outcomes: Sequence[Outcome]) -> list[Panel]:
    return [Panel(title, list(map(_run_set, group))) for title, group in _by_function(outcomes).items()]


def for_each_setting(outcomes: Sequence[Outcome]) -> list[Panel]:
    """One algorithm's runs under the values of a setting, each named by its value."""
    return [
        Panel(
            title,
            [replace(outcome.run_set, method=outcome.experiment.variant, label="") for outcome in group],
        )
        for title, group in _by_function(outcomes).items()
    ]


def _printed_means(results: Results) -> dict[RunSet, float]:
    """For each record of runs, the mean that the paper prints for it."""
    comparable = (outcome for outcome in results.outcomes if outcome.is_comparable)
    rows = {outcome.run_set: results.printed_mean(outcome.experiment) for outcome in comparable}
    return {run_set: row.value for run_set, row in rows.items() if row}


def convergence(results: Results, subject: str, statistic: str, across: int | None = None) -> Plot:
    """A panel for each function."""
    printed = {} if statistic == "median" else _printed_means(results)
    shown = for_each_function(results.outcomes)
    return progress_curves.convergence(shown, subject, statistic, printed, across)


def paired_convergence(results: Results, subject: str, statistic: str, names: tuple[str, str]) -> Plot:
    """A panel for each function and each pair that the paper's tables test. `names` are for the legend."""
    paired = [table.controls for table in results.paper.tables.values() if table.paired]
    pairs = {base: improved for controls in paired for base, improved in controls.items()}
    means, shown = _printed_means(results), []
    printed: dict[RunSet, float] = {}
    for title, group in _by_function(results.outcomes).items():
        by_label = {outcome.experiment.algorithm.label: outcome.run_set for outcome in group}
        for base, improved in pairs.items():
            roles = {improved: (names[1], results.paper.label), base: (names[0], "abc")}
            pair = []
            for label, (name, coloured_as) in roles.items():
                if label in by_label:
                    own = by_label[label]
                    pair.append(replace(own, method=name, built_in_method=coloured_as, reconstruction=False))
                    printed |= {pair[-1]: means[own]} if own in means else {}
            shown += [Panel(f"{results.marked(base)} on {title}", pair)] if pair else []
    notes = series.notes([outcome.run_set for outcome in results.outcomes])
    return progress_curves.convergence(shown, subject, statistic, printed, notes=notes)
