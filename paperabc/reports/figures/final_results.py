"""Figures that compare final results."""

import math
import textwrap
from collections.abc import Mapping

import matplotlib
import numpy as np
import pandas as pd

from paperabc.reports.figures.plot import SERIES, Plot, panels
from paperabc.reports.stats.ranking import critical_difference, mean_ranks


def _alike(means: pd.DataFrame) -> pd.DataFrame:
    """Whether Nemenyi's test cannot tell two methods apart."""
    ranks = mean_ranks(means).sort_values()
    gaps = np.abs(np.subtract.outer(ranks.to_numpy(), ranks.to_numpy()))
    return pd.DataFrame(gaps < critical_difference(len(ranks), len(means)), ranks.index, ranks.index)


def _line_count(means: pd.DataFrame) -> int:
    """At most: a line for each bar, and one for each two names."""
    alike = _alike(means).to_numpy()
    bars = {row.nonzero()[0].max() for k, row in enumerate(alike) if row[k + 1 :].any()}
    return len(bars) + math.ceil(len(alike) / 2)


def _wrapped(name: str, rank: str) -> list[str]:
    return textwrap.wrap(f"{name} ({rank})", 14, break_on_hyphens=False)


def critical_differences(title: str, cases: Mapping[str, pd.DataFrame], note: str = "") -> Plot:
    """For each table of means: the mean ranks, joined where Nemenyi's test cannot tell them apart."""
    import scikit_posthocs  # slow to import

    usable = {
        case: means.dropna() for case, means in cases.items() if means.shape[1] > 1 and len(means.dropna())
    }
    tallest = max((len(_wrapped(name, "10.00")) for means in usable.values() for name in means), default=1)
    height = 0.6 + 0.14 * max(tallest, 2) * max(map(_line_count, usable.values()), default=0)
    with panels(title, len(usable), 2, (3.5, height), (3.0, height), note) as (plot, axes):
        for ax, (case, means) in zip(axes, usable.items(), strict=True):
            ranks = mean_ranks(means)
            scikit_posthocs.critical_difference_diagram(
                ranks,
                _alike(means).loc[ranks.index, ranks.index].astype(float),
                ax=ax,
                color_palette=dict.fromkeys(ranks.index, matplotlib.rcParams["text.color"]),
                label_fmt_left="{label} {rank:.2f}",
                label_fmt_right="{label} {rank:.2f}",
                text_h_margin=0.06 * (ranks.max() - ranks.min()) or 0.05,
                elbow_props={"linewidth": 0.6},
                marker_props={"s": 10},
                crossbar_props={"color": SERIES[0], "linewidth": 2.2},
            )
            for label in ax.texts:
                name, _, rank = label.get_text().rpartition(" ")
                label.set_text("\n".join(_wrapped(name, rank)))
            ax.spines["top"].set_visible(True)
            limit = critical_difference(len(ranks), len(means))
            ax.set_title(f"{case}: {len(means)} functions, critical difference {limit:.2f}", pad=17)
    return plot


def paired_dots(title: str, frame: pd.DataFrame, value: str, note: str = "") -> Plot:
    """One line for each row, with a dot for each column."""
    with panels(title, int(not frame.empty), 1, (5.0, 0.14 * len(frame) + 0.6), note=note) as (plot, axes):
        for ax in axes:
            places = np.arange(len(frame))
            ax.hlines(places, frame.min(axis=1), frame.max(axis=1), color="#BBBBBB", zorder=0)
            for shade, marker, column in zip(SERIES, "oDs^v", frame.columns, strict=False):
                fill = "full" if marker == "o" else "none"  # so that equal values all show
                ax.plot(
                    frame[column], places, marker, color=shade, fillstyle=fill, label=column, markersize=4.5
                )
            ax.set_yticks(places, list(frame.index))
            ax.set(xlabel=value, ylim=(len(frame) - 0.4, -0.6))
    return plot
