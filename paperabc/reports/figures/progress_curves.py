"""Figures of how runs go on: convergence curves, and the share of targets that they reach."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from paperabc import checks
from paperabc.experiments.run_set import ProblemKey, RunSet
from paperabc.reports.figures import scales, series
from paperabc.reports.figures.panel_grid import evenly, panel_width
from paperabc.reports.figures.plot import Plot, panels
from paperabc.reports.figures.series import Look, Panel, identity
from paperabc.reports.figures.styles import KEY

STATISTICS = ("median", "mean")
MOST_CURVES = 11  # in a panel: the arena's contenders and two more
MOST_BANDS = 3  # in a panel; more curves get bars
FLOODING = 0.2  # the share of a panel that no band may cover
OPENING = 0.02  # the share of the budget in which the first, very large errors fall
MARKERS_ON_A_LINE = 4
TARGETS = np.logspace(4, -8, 61)  # COCO's, and ten easier ones: errors on CEC compositions stay above 100


class Curve(NamedTuple):
    """One method's progress on one problem."""

    run_set: RunSet
    evals: np.ndarray
    line: np.ndarray  # the median or the mean of the runs
    low: np.ndarray  # the quartiles; around a mean, the line itself
    high: np.ndarray
    printed: float  # the final mean that a paper gives, or NaN


def _curves(run_sets: Sequence[RunSet], statistic: str, printed: Mapping[RunSet, float]) -> list[Curve]:
    """From the first checkpoint that all have reached: earlier errors would only stretch the axis."""
    start, curves = max(run_set.checkpoints()[0] for run_set in run_sets), []
    for run_set in run_sets:
        evals = run_set.checkpoints()
        evals = evals[evals >= min(start, evals[-1])]
        results = run_set.results_at(evals)
        with np.errstate(invalid="ignore", over="ignore"):  # a run may stand at infinity
            if statistic == "mean":
                low = line = high = results.mean(axis=0)
            else:
                line = np.median(results, axis=0)
                low, high = np.percentile(results, [25, 75], axis=0)
        curves.append(Curve(run_set, evals, line, low, high, printed.get(run_set, math.nan)))
    return curves


def _levels(curves: Sequence[Curve], after: float = 0.0) -> np.ndarray:
    """All finite heights that are drawn after this share of the budget."""
    heights = []
    for curve in curves:
        is_late = curve.evals >= after * curve.evals[-1]
        heights += [curve.line[is_late], curve.low[is_late], curve.high[is_late], [curve.printed]]
    levels = np.concatenate(heights)
    return levels[np.isfinite(levels)]


def _extent(levels: np.ndarray, logarithmic: bool) -> float:
    heights = np.log10(levels[levels > 0]) if logarithmic else levels
    return float(np.ptp(heights)) if len(heights) else 0.0


def _fit_axis(ax: Axes, curves: Sequence[Curve]) -> float:
    """Scale a panel to these curves, but not to a steep opening that would flatten all that follows."""
    whole, late = _levels(curves), _levels(curves, OPENING)
    logarithmic = scales.is_logarithmic(whole, curves[0].run_set.maximize)
    everything = _extent(whole, logarithmic)
    is_flattened = 0.01 * everything < _extent(late, logarithmic) < 0.6 * everything
    return scales.result_axis(ax, late if is_flattened else whole, logarithmic)


def _floods(ax: Axes, curve: Curve, floor: float) -> bool:
    """Whether a band between the quartiles would cover much of the panel."""
    bottom, top = ax.get_ylim()
    scaled = ax.yaxis.get_transform().transform
    low, high = (scaled(np.clip(edge, max(bottom, floor), top)) for edge in (curve.low, curve.high))
    area = np.nansum((high - low)[1:] * np.diff(curve.evals)) / curve.evals[-1]
    return bool(area > FLOODING * np.ptp(scaled(np.array([bottom, top]))))


def _marked(places: np.ndarray, order: int, count: int) -> list[int]:
    """Where a line has its markers. Each line of a panel has other places, so that equal curves all show."""
    shares = (np.arange(MARKERS_ON_A_LINE) + (order + 0.7) / (count + 0.4)) / MARKERS_ON_A_LINE
    return [int(np.abs(places - share * places[-1]).argmin()) for share in shares]


def _draw(ax: Axes, curve: Curve, look: Look, marks: list[int], floor: float, banded: bool) -> None:
    line, low, high = np.maximum([curve.line, curve.low, curve.high], floor)
    shade = look.style["color"]
    if (low < high).any() and banded:
        ax.fill_between(curve.evals, low, high, color=shade, alpha=0.2, linewidth=0)
    elif (low < high).any():
        ax.vlines(curve.evals[marks], low[marks], high[marks], color=shade, linewidth=0.6)
    if not math.isnan(curve.printed):
        hollow: dict[str, Any] = {"markersize": 6, "fillstyle": "none", "markeredgewidth": 0.7}
        height = max(curve.printed, floor)
        ax.plot(curve.evals[-1], height, look.style["marker"], color=shade, clip_on=False, zorder=4, **hollow)
    ax.plot(curve.evals, line, label=look.label, markevery=marks, zorder=3, **look.style)


def _explain(ax: Axes, curves: Sequence[Curve], banded: bool) -> None:
    """Add to the legend what holds for all lines."""
    has_spread = any((curve.low < curve.high).any() for curve in curves)
    if has_spread and banded:
        ax.fill_between([], [], color=KEY, alpha=0.3, linewidth=0, label="quartiles")
    elif has_spread:
        ax.plot([], [], "|", color=KEY, markersize=8, markeredgewidth=0.6, label="quartiles")
    if any(not math.isnan(curve.printed) for curve in curves):
        ax.plot([], [], "o", color=KEY, markersize=6, fillstyle="none", label="the paper's mean")


def _uncrowded(shown: Sequence[Panel]) -> list[Panel]:
    """Panels with too many curves, split into parts."""
    parts = []
    for title, run_sets in shown:
        length = evenly(len(run_sets), MOST_CURVES)
        count = math.ceil(len(run_sets) / length)
        for k in range(count):
            heading = f"{title} ({k + 1} of {count})" if count > 1 else title
            parts.append(Panel(heading, run_sets[k * length : (k + 1) * length]))
    return parts


def convergence(
    shown: Sequence[Panel],
    subject: str = "Convergence",
    statistic: str = "median",
    printed: Mapping[RunSet, float] | None = None,
    across: int | None = None,
    notes: Sequence[str] = (),
) -> Plot:
    """Draw how the best result so far improves with the evaluations.

    Parameters
    ----------
    shown : sequence of Panel
        The runs of each panel, with their histories. Panels of one problem get one scale.
    subject : str
        The start of the caption.
    statistic : {"median", "mean"}
        What a line shows of the runs. The median comes with its quartiles.
    printed : mapping, optional
        For any of the runs, the final mean that a paper gives; it is marked beside a mean only.
    across : int, optional
        The panels side by side on a page.
    notes : sequence of str
        Further sentences to stand under the legend.
    """
    statistic = checks.one_of("statistic", statistic, STATISTICS)
    run_sets = series.all_in(shown)
    note = "\n".join([*series.absences(shown), *series.notes(run_sets), *notes])
    shown = _uncrowded(shown)
    looks, marked_means = series.looks(run_sets), printed if printed and statistic == "mean" else {}
    curves = [_curves(panel.run_sets, statistic, marked_means) for panel in shown]
    on_problem: dict[ProblemKey, list[Curve]] = defaultdict(list)
    for group in curves:
        on_problem[group[0].run_set.problem_key] += group

    most = max(map(len, curves), default=0)
    across = min(across or evenly(len(shown), 4 if most <= 5 else 3), len(shown)) or 1
    size = panel_width(across), {1: 2.2, 2: 2.2, 3: 1.8}.get(across, 1.45 if most <= 2 else 1.7)
    caption = series.caption(subject, run_sets, (len(run_set.histories) for run_set in run_sets))
    with panels(caption, len(shown), across, size, note=note) as (plot, axes):
        drawn = list(zip(axes, curves, strict=True))
        floors = {ax: _fit_axis(ax, on_problem[group[0].run_set.problem_key]) for ax, group in drawn}
        is_flooded = any(_floods(ax, curve, floors[ax]) for ax, group in drawn for curve in group)
        banded = most <= MOST_BANDS and not is_flooded
        for (ax, group), panel in zip(drawn, shown, strict=True):
            for order, curve in enumerate(group):
                marks = _marked(curve.evals, order, len(group))
                _draw(ax, curve, looks[identity(curve.run_set)], marks, floors[ax], banded)
            ax.set(title=panel.title, ylabel=f"{statistic} {series.quantity(panel.run_sets)}")
        scales.count_axes(axes)
        for ax in axes[-1:]:
            _explain(ax, [curve for group in curves for curve in group], banded)
    return plot


def _solved(run_sets: Sequence[RunSet], targets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Evaluations per dimension, and one method's share of targets reached. Each problem weighs the same."""
    evals = np.unique(np.concatenate([run_set.checkpoints() for run_set in run_sets]))
    evals = evals[np.unique(np.linspace(0, len(evals) - 1, 200).astype(int))]
    rising = np.sort(targets)
    missed = [np.searchsorted(rising, run_set.results_at(evals)).mean(axis=0) for run_set in run_sets]
    return np.maximum(evals, 1) / (run_sets[0].dim or 1), 1 - np.mean(missed, axis=0) / len(targets)


def ecdf(shown: Sequence[Panel], targets: np.ndarray = TARGETS) -> Plot:
    """Draw the share of (run, target) pairs that each method has solved, as the evaluations grow.

    Parameters
    ----------
    shown : sequence of Panel
        The runs of each panel: the methods' errors on the same problems, at one dimension.
    targets : array
        The errors to reach.
    """
    run_sets = series.all_in(shown)
    looks, across = series.looks(run_sets), evenly(len(shown), 3)
    easiest, hardest = (scales.power_of_ten(round(math.log10(end))) for end in (max(targets), min(targets)))
    subject = f"The share of {len(targets)} error targets, from {easiest} to {hardest}, that are reached"
    caption = series.caption(subject, run_sets, (len(run_set.histories) for run_set in run_sets))
    note = "\n".join(series.notes(run_sets))
    with panels(caption, len(shown), across, (panel_width(across), 2.2), note=note) as (plot, axes):
        for ax, panel in zip(axes, shown, strict=True):
            by_method = defaultdict(list)
            for run_set in panel.run_sets:
                by_method[identity(run_set)].append(run_set)
            for order, (key, own) in enumerate(by_method.items()):
                evals, solved = _solved(own, targets)
                places, look = np.log10(evals), looks[key]
                marks = _marked(places, order, len(by_method))
                ax.step(places, solved, where="post", label=look.label, markevery=marks, **look.style)
            powers = range(math.floor(ax.dataLim.x1 + 1e-9) + 1)
            ax.set_xticks(powers, [scales.power_of_ten(power) for power in powers])
            ax.set(title=panel.title, xlabel="evaluations / D", ylabel="share of targets reached")
            ax.set_xlim(left=min(0, ax.dataLim.x1 - 1))
    return plot
