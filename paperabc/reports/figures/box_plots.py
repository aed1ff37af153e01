"""Box plots of the final results of runs."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from paperabc.experiments.run_set import RunSet
from paperabc.reports import text
from paperabc.reports.figures import scales, series
from paperabc.reports.figures.panel_grid import PAGE, evenly, panel_width
from paperabc.reports.figures.plot import Plot, panels
from paperabc.reports.figures.series import Panel, identity
from paperabc.reports.figures.styles import KEY, tint

BOX, AXIS, LETTER = 0.2, 0.6, 0.075  # inches: the room for a box, for the y axis, and for a letter of a name
_HALF_WIDTH = 0.32


def _common_result(panel: Panel) -> str | None:
    """The result at which every run of a panel ends, but for rounding, if there is one."""
    results = np.concatenate([run_set.results for run_set in panel.run_sets])
    if len(results) < 2 or not np.isfinite(results).all() or np.ptp(results) > panel.run_sets[0].floor:
        return None
    return text.minus(f"{results[0]:.6g}" if np.ptp(results) == 0 else f"about {np.median(results):.3g}")


def _without_flat(shown: Sequence[Panel]) -> tuple[list[Panel], list[str]]:
    """The panels that have something to show, and a sentence for the others. If none has, all stay."""
    kept, flat = [], dict[str, list[str]]()
    for panel in shown:
        if result := _common_result(panel):
            flat.setdefault(result, []).append(panel.title)
        else:
            kept.append(panel)
    sentences = [f"Every run ends at {result} on {series.listed(titles)}." for result, titles in flat.items()]
    return kept or list(shown), sentences


def _box(ax: Axes, place: int, heights: np.ndarray, shade: str) -> None:
    least, low, median, high, most = np.percentile(heights, [0, 25, 50, 75, 100])
    left, right = place - _HALF_WIDTH, place + _HALF_WIDTH
    ax.plot([place, place], [least, most], color=shade, linewidth=0.6, zorder=1)
    outline: dict[str, Any] = {"facecolor": tint(shade, 0.25), "edgecolor": shade, "linewidth": 0.6}
    ax.fill([left, right, right, left], [low, low, high, high], zorder=1.5, **outline)
    beside = place + np.linspace(-0.6, 0.6, len(heights) + 2)[1:-1] * _HALF_WIDTH
    ax.plot(beside, heights, "o", color=shade, markersize=1.5, markeredgewidth=0, alpha=0.6)
    ax.plot([left, right], [median, median], color=shade, linewidth=1.6, solid_capstyle="butt", gid="median")


def _draw(ax: Axes, run_sets: Sequence[RunSet], shades: Sequence[str], with_means: bool) -> None:
    results = np.concatenate([run_set.results for run_set in run_sets])
    floor = scales.result_axis(ax, results, scales.is_logarithmic(results, run_sets[0].maximize))
    bottom, top = ax.get_ylim()
    for place, (run_set, shade) in enumerate(zip(run_sets, shades, strict=True)):
        # A run that ended at infinity is drawn at the edge.
        _box(ax, place, np.clip(run_set.results, max(floor, bottom), top), shade)
    if with_means:
        means = [max(run_set.results.mean(), floor) for run_set in run_sets]
        ax.plot(means, "D-", color="black", markerfacecolor="white", linewidth=0.8, label="mean")
    ax.set_xlim(-0.6, len(run_sets) - 0.4)


def _explain(ax: Axes) -> None:
    ax.plot([], [], color=KEY, linewidth=1.6, label="median")
    ax.fill([], [], facecolor=tint(KEY, 0.25), edgecolor=KEY, linewidth=0.6, label="quartiles")
    ax.plot([], [], "o", color=KEY, markersize=2, markeredgewidth=0, label="one run")


def _wrapped(name: str, letters: int) -> list[str]:
    return textwrap.wrap(name, letters, break_long_words=False, break_on_hyphens=False) or [""]


def boxes(shown: Sequence[Panel], subject: str = "Final results", setting: str = "") -> Plot:
    """Draw a box for each method: its median, its quartiles, its range, and each run as a dot.

    Parameters
    ----------
    shown : sequence of Panel
        The runs of each panel. A panel whose runs all end alike gives way to a sentence.
    subject : str
        The start of the caption.
    setting : str, optional
        The name of a setting, if the boxes are its values for one method. A line then joins their means.
    """
    run_sets = series.all_in(shown)
    looks, (shown, flat) = series.looks(run_sets), _without_flat(shown)
    most = max((len(panel.run_sets) for panel in shown), default=1)
    names = [look.label for look in looks.values()] or [""]
    longest = LETTER * max(map(len, names))
    needed = AXIS + max(BOX, longest if setting else 0) * most
    across = evenly(len(shown), int(np.clip(PAGE // needed, 1, 4)))
    width = min(max(panel_width(across), needed), PAGE)
    letters = max(int((width - AXIS) / most / LETTER), 1)  # that fit under a box
    lines = {name: _wrapped(name, letters) for name in names}
    widest = max(len(line) for wrapped in lines.values() for line in wrapped)
    is_slanted = widest > letters or max(map(len, lines.values())) > 2
    height = (2.0 if across <= 2 else 1.6) + (0.65 * longest if is_slanted else 0.1)
    slant: dict[str, Any] = {"rotation": 50, "ha": "right", "rotation_mode": "anchor"} if is_slanted else {}

    caption = series.caption(subject, run_sets, map(len, run_sets))
    note = "\n".join([*flat, *series.notes(run_sets)])
    smallest = AXIS + most * (0.75 * BOX if is_slanted else LETTER * widest), 0.7 * height
    with panels(caption, len(shown), across, (width, height), smallest, note) as (plot, axes):
        for ax, panel in zip(axes, shown, strict=True):
            own = [looks[identity(run_set)] for run_set in panel.run_sets]
            shades = [(own[0] if setting else look).style["color"] for look in own]
            _draw(ax, panel.run_sets, shades, with_means=bool(setting))
            labels = [look.label if is_slanted else "\n".join(lines[look.label]) for look in own]
            ax.set_xticks(range(len(own)), labels, **slant)
            ax.set(title=panel.title, xlabel=setting, ylabel=series.quantity(panel.run_sets))
        for ax in axes[-1:]:
            _explain(ax)
    return plot
