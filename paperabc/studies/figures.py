"""The figures of a study, for all its runs or for those that a user picks."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from paperabc import checks
from paperabc.experiments.run_set import RunSet
from paperabc.reports.figures import adaptive_state, box_plots, progress_curves, series
from paperabc.reports.figures.plot import Plot
from paperabc.reports.figures.series import Panel, identity, panel_for_each_problem


def _pick(
    run_sets: Sequence[RunSet], kind: str, typed: Any, names: Callable[[RunSet], list[str]]
) -> list[RunSet]:
    """Those that were named, in the order typed. Of a record's `names`, the first wins over another's."""
    if checks.is_blank(typed):
        return list(run_sets)
    known = dict.fromkeys(name for run_set in run_sets for name in names(run_set) if name)
    is_one_name = isinstance(typed, str) and typed.strip() in known  # which may hold a comma
    picked = []
    for item in [typed] if is_one_name else checks.items(typed):
        text = str(getattr(item, "name", getattr(item, "__name__", item))).strip()
        alike = [name for name in known if checks.plain(name) == checks.plain(text)]
        meant = [text] if text in known else alike or [checks.one_of(kind, text, known)]
        own = [run_set for run_set in run_sets if names(run_set)[0] in meant]
        picked += own or [run_set for run_set in run_sets if set(names(run_set)) & set(meant)]
    return list(dict.fromkeys(picked))


def select(run_sets: Sequence[RunSet], problems: Any, methods: Any, dim: Any) -> list[RunSet]:
    """The runs of these methods on these problems. None stands for all."""
    by_problem = _pick(run_sets, "problem", problems, lambda r: [r.problem, r.problem_key.label])
    by_method = _pick(run_sets, "method", methods, lambda r: [r.method, r.label, r.built_in_method])
    dims = sorted({run_set.dim for run_set in run_sets if run_set.dim})
    wanted = [] if checks.is_blank(dim) else [checks.whole_number("dim", item) for item in checks.items(dim)]
    for missing in set(wanted).difference(dims):
        raise ValueError(f"the study has no runs at D = {missing}; it has D = {', '.join(map(str, dims))}")
    problem_order = list(dict.fromkeys(run_set.problem_key for run_set in by_problem))
    chosen = [r for r in by_method if r.problem_key in problem_order and (not wanted or r.dim in wanted)]
    if not chosen:
        raise ValueError("the study has no runs of these methods on these problems")
    return sorted(chosen, key=lambda run_set: problem_order.index(run_set.problem_key))


def convergence(run_sets: Sequence[RunSet], statistic: str = "median") -> Plot:
    recorded = [run_set for run_set in run_sets if run_set.has_checkpoints]
    if not recorded:
        raise ValueError("no run has checkpoints with their evaluations, so there are no curves to draw")
    drawn = [r for r in recorded if np.isfinite(np.median(r.results_at(r.checkpoints()[-1:])))]
    shown = set(map(identity, drawn))
    left_out = [look.label for key, look in series.looks(run_sets).items() if key not in shown]
    notes = [f"There is no curve to draw for {series.listed(left_out)}."] if left_out else []
    return progress_curves.convergence(panel_for_each_problem(drawn), statistic=statistic, notes=notes)


def strategies(run_sets: Sequence[RunSet]) -> Plot:
    adaptive = [run_set for run_set in run_sets if adaptive_state.state_columns(run_set)]
    if not adaptive:
        raise ValueError(
            f"no adaptive state is recorded for {series.listed(run_set.method for run_set in run_sets)};"
            " abcmse, abcpw, sdabc, psabc and the ael+ methods record theirs"
        )
    return adaptive_state.strategies(panel_for_each_problem(adaptive))


def boxes(run_sets: Sequence[RunSet]) -> Plot:
    return box_plots.boxes(panel_for_each_problem(run_sets))


def ecdf(run_sets: Sequence[RunSet]) -> Plot:
    """A panel for each dimension, on the problems that all its methods have."""
    by_dim = defaultdict(list)
    for run_set in run_sets:
        if run_set.has_checkpoints and run_set.has_errors and run_set.dim and not run_set.maximize:
            by_dim[run_set.dim].append(run_set)
    shown = []
    for dim, group in by_dim.items():
        problems = defaultdict(set)
        for run_set in group:
            problems[identity(run_set)].add(run_set.problem_key)
        shared = set.intersection(*problems.values())
        if pooled := [run_set for run_set in group if run_set.problem_key in shared]:
            title = pooled[0].case if len(shared) == 1 else f"{len(shared)} problems, D = {dim}"
            shown.append(Panel(title, pooled))
    return progress_curves.ecdf(shown)
