"""The AEL notebook's own tables and figures."""

import functools
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm

from paperabc.algorithms.registry import as_method
from paperabc.papers.ael import move
from paperabc.papers.ael.protocol import PAIRS
from paperabc.papers.ael.timing import measure
from paperabc.replication.figures import States, rebuilt_note
from paperabc.replication.published import printed_value
from paperabc.replication.reproduction import BaseReproduction
from paperabc.replication.timing import timings
from paperabc.reports.figures.panel_grid import PAGE
from paperabc.reports.figures.plot import Plot, colour, panels
from paperabc.reports.tables.table import Table

_SOLVED = 1e-8  # CEC2014 counts a smaller error as 0


def moves(title: str, cases: list[move.Scene], seed: int) -> Plot:
    """Figs. 1 and 2. Each case is the valley's angle, and whether the colony moves in the eigen system."""
    return move.picture(seed, cases, title)


def common_settings(rep: BaseReproduction) -> Table:
    rows = {
        "D": ", ".join(map(str, rep.paper.levels)),
        "SN": "2·D",
        "evaluations": "10,000·D",
        "runs": str(rep.paper.runs),
        "learning period": str(as_method("ael+abc").options["learning_period"].default),
    }
    return Table.of(
        "Table 2. Settings of all algorithms", pd.DataFrame(rows.items(), columns=["setting", "value"])
    )


def runtime_ratios(rep: BaseReproduction) -> Plot:
    measured, where = timings(rep, measure)
    seconds = measured.pivot(index="function", columns="algorithm", values="seconds")
    bases = [label for label in measured.algorithm.unique() if f"AEL+{label}" in seconds]
    title = f"Run time with AEL over that without ({measured.evals.max():,} evaluations, {where})"
    with panels(title, int(bool(bases)), size=(3.4, 2.6), note=rebuilt_note(rep.results, bases)) as (
        plot,
        axes,
    ):
        for ax in axes:
            ratios = [seconds[f"AEL+{base}"] / seconds[base] for base in bases]
            means = [ratio.mean() for ratio in ratios]
            ax.barh(bases, means, color=colour("ael+abc"), alpha=0.6, label="our mean")
            for position, ratio in enumerate(ratios):
                spread = position + np.linspace(-0.3, 0.3, len(ratio))
                ax.plot(ratio, spread, ".", color="#444444", markersize=2, label="one function")
            theirs = [printed_value("ael", statistic="runtime_ratio", algorithm=base) for base in bases]
            ax.plot(theirs, bases, "D", color="black", mfc="white", ms=5, label="the paper's mean")
            ax.set_yticks(bases, map(rep.results.marked, bases))
            ax.set_xlabel("run time with AEL over that without")
            ax.invert_yaxis()
    return plot


def eigen_use(rep: BaseReproduction) -> Plot:
    return States("The probability that AEL+ABC moves along the eigen axes", "strategies")(rep)


def gains(rep: BaseReproduction, width: float = PAGE) -> Plot:
    """Draw by what factor AEL lowers each colony's median error on each function, at the lowest dimension.

    Parameters
    ----------
    rep : Reproduction
        The runs of the AEL+ABC paper.
    width : float
        In inches. On less than a page, the functions run down the figure.
    """
    runs = rep.runs.query("part == 'main' and reading == 'described' and dim == dim.min()")
    medians = runs.pivot_table("result", "algorithm", "function", "median", sort=False).clip(lower=_SOLVED)
    bases = [base for base in PAIRS if {base, f"AEL+{base}"} <= set(medians.index)]
    factors = medians.loc[bases] / medians.loc[[f"AEL+{base}" for base in bases]].to_numpy()
    title = f"The median error without AEL, divided by that with it, at D = {runs.dim.min()}"
    note = f"Errors below 1e-8 count as 1e-8.{rep.results.stand_in_note()} {rebuilt_note(rep.results, bases)}"
    factors = factors.rename(index=rep.results.marked)
    shown, height = (factors, 2.2) if width >= PAGE else (factors.T, 1.2 + 0.14 * factors.shape[1])
    with panels(title, int(bool(bases)), 1, (width, height), note=note.strip()) as (plot, axes):
        for ax in axes:
            cells = ax.pcolormesh(shown, cmap="RdBu", norm=LogNorm(1e-2, 1e2), edgecolors="white")
            ax.set_xticks(np.arange(shown.shape[1]) + 0.5, shown.columns, rotation=90)
            ax.set_yticks(np.arange(len(shown)) + 0.5, shown.index)
            ax.invert_yaxis()
            ax.grid(False)
            bar = ax.figure.colorbar(cells, ax.inset_axes((1.02, 0, 0.015, 1)), extend="both")
            bar.set_ticks([1e-2, 1, 1e2], labels=["100× worse", "the same", "100× better"])
    return replace(plot, redraw=functools.partial(gains, rep))
