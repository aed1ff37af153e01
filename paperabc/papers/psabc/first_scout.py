"""The evidence for PS-ABC's limits: the printed evaluations, against the moment that scouts can first appear.

A particle ages by at most 1 in an iteration of N evaluations. So with Limit2 = l2·N·D/2, no scout can appear
before l2·(N·D/2)·N evaluations. Nothing here depends on a run of ours.
"""

import math

import pandas as pd

from paperabc.algorithms.registry import as_method
from paperabc.papers.psabc.protocol import LEVELS, LIMITS, variant_of
from paperabc.replication.published import printed
from paperabc.reports.figures.plot import SERIES, Plot, panels

TELLING = {"f4": "Rosenbrock", "f9": "Schwefel"}  # a point near the origin meets their thresholds


def earliest_scout(l2: float, dim: int) -> float:
    """The evaluations before which no particle of `psabc` can have become a scout."""
    options = as_method("psabc").resolve(None, dim)
    return float(l2 * options["limit_scale"] * options["colony_size"])


def counts() -> pd.DataFrame:
    """Set the evaluations of Tables 10-12 beside the moment of the first scout.

    Returns
    -------
    pandas.DataFrame
        A row for each `function`, `dim`, `l1` and finite `l2`, with the `printed` evaluations, those before
        the `first_scout` can appear, and their `ratio`.
    """
    limits = {variant_of(l1, l2): (l1, l2) for l1, l2 in LIMITS if math.isfinite(l2)}
    rows = [
        (row.function, int(row.dim), *limits[row.variant], row.value)
        for row in printed("psabc", statistic="mean_fes").dropna(subset="value").itertuples()
        if row.variant in limits
    ]
    frame = pd.DataFrame(rows, columns=["function", "dim", "l1", "l2", "printed"])
    frame["first_scout"] = list(map(earliest_scout, frame.l2, frame.dim))
    return frame.assign(ratio=frame.printed / frame.first_scout)


def picture() -> Plot:
    """Draw `counts` as shares of the budget of 10,000·D evaluations, with a panel for each dimension."""
    frame = counts()
    one_percent = 100 * frame.dim
    frame = frame.assign(x=frame.first_scout / one_percent, y=frame.printed / one_percent)
    title = "When the paper's runs end, against the earliest moment at which a scout can appear"
    with panels(title, len(LEVELS), len(LEVELS), (2.33, 2.2)) as (plot, axes):
        for ax, dim in zip(axes, LEVELS, strict=True):
            rows = frame[frame.dim == dim]
            ax.plot((0, 55), (0, 55), color="#444444", linewidth=0.8, label="stop at the first scout")
            others = rows[~rows.function.isin(TELLING)]
            ax.plot(others.x, others.y, ".", color="#BBBBBB", label="other functions")
            for (function, name), shade, marker in zip(TELLING.items(), SERIES, "o^", strict=False):
                own = rows[rows.function == function]
                ax.plot(own.x, own.y, marker, color=shade, mfc="none", label=f"{function} {name}")
            ax.set(title=f"D = {dim}", xlim=(0, 55), ylim=(-3, 103))
            ax.set(xlabel="first scout, % of the budget", ylabel="end of the run, % of the budget")
    return plot
