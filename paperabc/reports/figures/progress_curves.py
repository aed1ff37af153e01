"""Figures of how runs go on: convergence, and a method's adaptive state."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from paperabc.reports.figures.plot import SERIES, Plot, count_axis, line_styles, log_floor, panels

_KEY = "#777777"  # the colour of what the legend explains for all lines


class Curve(NamedTuple):
    name: str
    evals: np.ndarray
    runs: np.ndarray  # one row per run
    printed: float = math.nan  # the final mean that a paper gives

    @property
    def label(self) -> str:
        """A legend skips what starts with an underscore."""
        return f" {self.name}" if self.name.startswith("_") else self.name


Cases = Mapping[str, Sequence[Curve]]


def _names(cases: Cases) -> list[str]:
    return list(dict.fromkeys(curve.name for curves in cases.values() for curve in curves))


def _uncrowded(cases: Cases, most: int) -> list[tuple[str, str, Sequence[Curve]]]:
    """Panels of at most so many curves: the case of each, its title and its curves."""
    found = []
    for case, curves in cases.items():
        count = max(math.ceil(len(curves) / most), 1)
        length = math.ceil(len(curves) / count)
        for k in range(count):
            title = f"{case} ({k + 1} of {count})" if count > 1 else case
            found.append((case, title, curves[k * length : (k + 1) * length]))
    return found


def _levels(curve: Curve, mean: bool) -> np.ndarray:
    """The lower quartile, the median, the upper quartile, and the mean if wanted."""
    with np.errstate(invalid="ignore", over="ignore"):  # a run may stand at infinity
        low, high = np.percentile(curve.runs, [25, 75], axis=0)
        levels = [low, np.median(curve.runs, axis=0), high]
        return np.array([*levels, curve.runs.mean(axis=0)] if mean else levels)


def _converge(ax: Axes, curve: Curve, style: Mapping[str, Any], floor: float, mean: bool) -> None:
    low, median, high, *means = np.maximum(_levels(curve, mean), floor)
    hollow = {"color": style["color"], "marker": style["marker"], "markeredgewidth": 0.6}
    ax.fill_between(curve.evals, low, high, color=style["color"], alpha=0.18, linewidth=0)
    for values in means:
        thin = {"linewidth": 0.5, "markevery": style["markevery"], "markerfacecolor": "white"}
        ax.plot(curve.evals, values, **hollow, **thin)
    if not math.isnan(curve.printed):
        ax.plot(
            curve.evals[-1], max(curve.printed, floor), **hollow, fillstyle="none", markersize=7, zorder=4
        )
    ax.plot(curve.evals, median, label=curve.label, zorder=3, **style)


def convergence(
    title: str,
    cases: Cases,
    across: int = 4,
    value: str = "best value",
    mean: bool = False,
    most: int | None = None,
) -> Plot:
    """For each case: the median of the runs, a band between their quartiles, and the printed final mean.

    `mean` adds the mean of the runs, which one stalled run can set. A panel holds `most` algorithms.
    """
    styles, shown = line_styles(_names(cases)), _uncrowded(cases, most or (7 if mean else 8))
    is_busy = any(len(curves) > 3 for _, _, curves in shown)
    across = max(min(across, len(shown), 3 if is_busy else across), 1)
    size = (7 / max(across, 2), 1.5 if across > 3 else 2.0)
    with panels(title, len(shown), across, size) as (plot, axes):
        for ax, (case, heading, curves) in zip(axes, shown, strict=True):
            values = np.concatenate([[*_levels(c, mean).ravel(), c.printed] for c in cases[case]])
            values = values[np.isfinite(values)]
            floor = -math.inf if (values < -1e-6).any() else log_floor(ax, values)
            for curve in curves:
                _converge(ax, curve, styles[curve.name], floor, mean)
            ax.set(title=heading, ylabel=value)
            count_axis(ax)
        for ax in axes[-1:]:
            ax.plot([], [], color=_KEY, linewidth=1.5, label="median")
            ax.fill_between([], [], color=_KEY, alpha=0.3, linewidth=0, label="quartiles")
            key: dict[str, Any] = {"color": _KEY, "markerfacecolor": "white", "markeredgewidth": 0.6}
            if mean:
                ax.plot([], [], "o-", linewidth=0.5, label="mean", **key)
            if any(not math.isnan(curve.printed) for curves in cases.values() for curve in curves):
                ax.plot([], [], "o", markersize=7, label="printed mean", **key)
    return plot


def shares(
    title: str, cases: Cases, across: int = 4, value: str = "share", colours: Sequence[str] = SERIES
) -> Plot:
    """Quantities between 0 and 1: the mean of the runs, and a band between their quartiles."""
    styles = line_styles(_names(cases), colours)
    with panels(title, len(cases), across, (7 / max(min(across, len(cases)), 2), 1.5)) as (plot, axes):
        for ax, (case, curves) in zip(axes, cases.items(), strict=True):
            for curve in curves:
                low, _, high, mean = _levels(curve, mean=True)
                style = styles[curve.name]
                ax.fill_between(curve.evals, low, high, color=style["color"], alpha=0.2, linewidth=0)
                ax.plot(curve.evals, mean, label=curve.label, **style)
            ax.set(title=case, ylim=(-0.03, 1.03), yticks=[0, 0.5, 1], ylabel=value)
            count_axis(ax)
        for ax in axes[-1:]:
            ax.fill_between([], [], color=_KEY, alpha=0.3, linewidth=0, label="quartiles (lines: mean)")
    return plot


TARGETS = np.logspace(4, -8, 61)  # COCO's, and ten easier ones: errors on CEC compositions stay above 100


def ecdf(title: str, cases: Cases, targets: np.ndarray = TARGETS) -> Plot:
    """The share of (run, target) pairs that are solved. A curve's rows are the errors of all its runs."""
    styles, shown = line_styles(_names(cases)), _uncrowded(cases, 11)
    with panels(title, len(shown), 3, (7 / max(min(3, len(shown)), 2), 2.2)) as (plot, axes):
        for ax, (_, heading, curves) in zip(axes, shown, strict=True):
            for curve in curves:
                solved = (curve.runs[:, :, None] <= targets).mean(axis=(0, 2))
                places, style = np.log10(curve.evals), dict(styles[curve.name])
                # Matplotlib cannot space markers evenly along steps.
                spots = np.arange(style["markevery"][0], 1, 0.3) * places[-1]
                style["markevery"] = [int(np.abs(places - spot).argmin()) for spot in spots]
                ax.step(places, solved, where="post", label=curve.label, **style)
            ax.set(title=heading, xlabel="log10(evaluations / D)", ylabel="share of targets reached")
            ax.set_xlim(left=0)
            ax.locator_params("x", integer=True)
    return plot
