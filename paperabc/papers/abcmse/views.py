"""ABCMSE's own figure."""

import numpy as np

from paperabc.algorithms.abcmse import omega
from paperabc.reports.figures.plot import SERIES, Plot, colour, panels


def omega_schedule() -> Plot:
    progress = np.linspace(0, 1, 201)
    with panels("The schedule of ω (Eq. 8)", 1, size=(3.4, 2.0)) as (plot, (ax,)):
        for s, shade, dashes in zip(
            (1, 2, 3), (colour("ABCMSE"), *SERIES[::2]), ("-", "--", ":"), strict=False
        ):
            label = "S = 1 (the paper's)" if s == 1 else f"S = {s}"
            ax.plot(progress, [omega(t, float(s)) for t in progress], dashes, color=shade, label=label)
        ax.set(xlabel="share of the budget spent", ylabel="weight ω")
    return plot
