"""The main result of the ABCPW notebook: which way of counting gives the printed numbers."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from paperabc.replication.protocol import Version
from paperabc.replication.published import printed
from paperabc.replication.results import Results
from paperabc.reports.figures.plot import Plot, colour, panels
from paperabc.reports.figures.scales import power_of_ten
from paperabc.reports.stats.claims import tally
from paperabc.reports.tables.table import Table


def _logarithms(results: Results, reading: str) -> np.ndarray:
    """The printed mean, our median and our mean, for each cell of Tables 2-4 where all are positive."""
    rows = [
        (mean.value, outcome.statistics["median"], outcome.statistics["mean"])
        for outcome in results.select(name=Version("ABCPW", reading), comparable=True)
        if (mean := results.printed_mean(outcome.experiment))
    ]
    return np.log10(np.reshape([row for row in rows if min(row) > 0], (-1, 3)))


def readings_against_print(results: Results) -> Plot:
    titles = {
        "described": "every evaluation counted",
        "three-as-one": "three counted as one: twice the budget",
    }
    cases = {titles[reading]: rows for reading in titles if len(rows := _logarithms(results, reading))}
    heading = "ABCPW: our results against the means of its Tables 2-4"
    with panels(heading, len(cases), 2, (3.5, 2.8)) as (plot, axes):
        for ax, (title, rows) in zip(axes, cases.items(), strict=True):
            every = np.vstack(list(cases.values()))
            ends = (every.min() - 3, every.max() + 3)
            ax.plot(ends, ends, color="#999999", linewidth=0.8, label="equal")
            ax.plot(rows[:, 0], rows[:, 1], "o", color=colour("ABCPW"), mfc="none", ms=5, label="our median")
            ax.plot(rows[:, 0], rows[:, 2], "+", color="#444444", label="our mean")
            ax.set(title=title, xlabel="the paper's mean", ylabel="our result", xlim=ends, ylim=ends)
            for axis in (ax.xaxis, ax.yaxis):
                axis.set_major_locator(MaxNLocator(5, integer=True))
                axis.set_major_formatter(lambda exponent, _: power_of_ten(round(exponent)))
    return plot


def totals(results: Results) -> Table:
    """The wins that the paper counts against each rival, beside ours under both ways of counting."""
    rows = []
    for row in printed("abcpw", statistic="wins").itertuples():
        table = int(row.variant.split("=")[-1])
        part = results.paper.tables[table].part
        totals = {"table": table, "rival": row.algorithm, "printed wins": int(row.value)}
        for reading in results.readings("ABCPW", part):
            marks = results.marks(Version("ABCPW", reading), row.algorithm, row.dim, part)
            totals[reading] = tally(marks) if marks else "not compared"
        if results.select(row.dim, "ABCPW", part, comparable=True):
            rows.append(totals)
    note = (
        "Tables 2, 3 and 4 are at D = 15, 30 and 60, and Table 14 has the shifted functions."
        " By the rank-sum test at 0.05."
    )
    made = Table.of("ABCPW's wins/ties/losses against each rival", pd.DataFrame(rows), labels=2, note=note)
    headings = {"described": "equal budget", "three-as-one": "twice the budget"}
    return replace(made, columns=[headings.get(name, name) for name in made.columns])
