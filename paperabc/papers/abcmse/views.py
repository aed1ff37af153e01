"""ABCMSE's own figure and table."""

import numpy as np
import pandas as pd

from paperabc.algorithms.abcmse import omega
from paperabc.papers.abcmse.protocol import ONLOOKERS
from paperabc.replication.results import Results
from paperabc.reports import text
from paperabc.reports.figures.plot import SERIES, Plot, colour, panels
from paperabc.reports.stats.verdicts import overlaps
from paperabc.reports.tables.table import Table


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


def onlooker_ranges(results: Results) -> Table:
    """Show what onlookers that weigh by 1/f do where ABCMSE's runs lie apart from the printed ones.

    Parameters
    ----------
    results
        The results of the ABCMSE paper.

    Returns
    -------
    Table
        A row for each cell in which, under either weight, no run of ours ends within the printed range.
    """
    rows = []
    for case in results.cases():
        cell = results.printed.at(case, "ABCMSE")
        found = {
            weight: results.get(case.function, case.level, "ABCMSE", "onlookers", weight)
            for weight in ONLOOKERS
        }
        runs = {
            weight: outcome.values for weight, outcome in found.items() if outcome and outcome.is_comparable
        }
        apart = [weight for weight, values in runs.items() if not overlaps(values, cell.span())]
        if apart:
            ranges = [_span(values.min(), values.max()) for values in runs.values()]
            printed = _span(cell.value("best"), cell.value("worst"))
            rows.append((case.function, case.level, printed, *ranges, " and ".join(apart)))
    frame = pd.DataFrame(
        rows, columns=["function", "D", "printed", *ONLOOKERS, "apart from the printed range"]
    )
    return Table.of(
        "From ABCMSE's best run to its worst, by how onlookers weigh the sources", frame, labels=2
    )


def _span(best: float, worst: float) -> str:
    return f"{text.scientific(best, 2)} to {text.scientific(worst, 2)}"
