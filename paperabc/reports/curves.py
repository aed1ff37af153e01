"""Figures of how runs go on: convergence, and a method's adaptive state."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from paperabc.reports.plots import SERIES, Plot, count_axis, line_styles, log_floor, panels


class Curve(NamedTuple):
    name: str
    evals: np.ndarray
    runs: np.ndarray  # one row per run
    printed: float = math.nan  # the final mean that a paper gives


def _converge(ax: Axes, curves: Sequence[Curve], styles: Mapping[str, dict]) -> None:
    values = np.concatenate([[*curve.runs.ravel(), curve.printed] for curve in curves])
    values = values[np.isfinite(values)]
    floor = -math.inf if (values < -1e-6).any() else log_floor(ax, values)
    for name, evals, runs, printed in curves:
        style = styles[name]
        low, mean, high = np.maximum([runs.min(axis=0), runs.mean(axis=0), runs.max(axis=0)], floor)
        ax.fill_between(evals, low, high, color=style["color"], alpha=0.15, linewidth=0)
        ax.plot(evals, mean, label=name.replace("_", "\u200b_", name.startswith("_")), **style)
        if not math.isnan(printed):
            ax.plot(
                evals[-1],
                max(printed, floor),
                "D",
                color=style["color"],
                markeredgecolor="white",
                markersize=6,
            )
    count_axis(ax)


def convergence(
    title: str, cases: Mapping[str, Sequence[Curve]], across: int = 4, value: str = "best value"
) -> Plot:
    """For each case: the mean of the runs, a band from the best to the worst, and the printed final mean."""
    styles = line_styles(list(dict.fromkeys(curve.name for curves in cases.values() for curve in curves)))
    with panels(title, len(cases), across) as (plot, axes):
        for k, (ax, (case, curves)) in enumerate(zip(axes, cases.items(), strict=True)):
            _converge(ax, curves, styles)
            ax.set(title=case, ylabel=value if k % across == 0 else "")
        if any(not math.isnan(curve.printed) for curves in cases.values() for curve in curves):
            axes[-1].plot([], [], "D", color="#777777", label="printed final mean")
    return plot


def shares(
    title: str,
    cases: Mapping[str, Sequence[Curve]],
    across: int = 4,
    value: str = "share",
    colours: Sequence[str] = SERIES,
) -> Plot:
    """Quantities between 0 and 1: the mean of the runs, and a band between their quartiles."""
    names = list(dict.fromkeys(curve.name for curves in cases.values() for curve in curves))
    with panels(title, len(cases), across, (3.0, 2.2)) as (plot, axes):
        for k, (ax, (case, curves)) in enumerate(zip(axes, cases.items(), strict=True)):
            for name, evals, runs, _ in curves:
                shade = colours[names.index(name) % len(colours)]
                ax.fill_between(
                    evals, *np.percentile(runs, [25, 75], axis=0), color=shade, alpha=0.2, linewidth=0
                )
                ax.plot(evals, runs.mean(axis=0), color=shade, label=name)
            ax.set(title=case, ylim=(-0.02, 1.02), ylabel=value if k % across == 0 else "")
            count_axis(ax)
    return plot


TARGETS = np.logspace(4, -8, 61)  # COCO's, and ten easier ones: errors on CEC compositions stay above 100


def ecdf(title: str, cases: Mapping[str, Sequence[Curve]], targets: np.ndarray = TARGETS) -> Plot:
    """The share of (run, target) pairs that are solved. A curve's rows are the errors of all its runs."""
    styles = line_styles(list(dict.fromkeys(curve.name for curves in cases.values() for curve in curves)))
    with panels(title, len(cases), 3, (3.8, 2.8)) as (plot, axes):
        for ax, (case, curves) in zip(axes, cases.items(), strict=True):
            for name, evals, runs, _ in curves:
                solved = (runs[:, :, None] <= targets).mean(axis=(0, 2))
                ax.step(np.log10(evals), solved, where="post", label=name, **styles[name])
            ax.set(title=case, xlabel="log10(evaluations / D)", ylabel="share of targets reached")
            ax.set_xlim(left=0)
    return plot
