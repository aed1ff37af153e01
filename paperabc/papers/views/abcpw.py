"""The main result of the ABCPW notebook: which way of counting gives the printed numbers."""

import numpy as np
import pandas as pd

from paperabc.papers.protocol import column_name
from paperabc.papers.published import printed
from paperabc.papers.results import Results
from paperabc.papers.scores import distinct
from paperabc.reports.claims import tally
from paperabc.reports.plots import Plot, colour, panels
from paperabc.reports.tables import Table


def readings_against_print(results: Results) -> Plot:
    card = distinct(results.scorecard)
    card = card[
        (card.algorithm == "ABCPW")
        & (card.verdict != "none")
        & (card.published_mean > 0)
        & (card["mean"] > 0)
    ]
    title = "ABCPW's printed means fit one way of counting evaluations"
    with panels(
        title if len(card) else "ABCPW's means against the printed ones", 2 * bool(len(card)), 2, (4.2, 3.4)
    ) as (plot, axes):
        for ax, reading in zip(axes, results.readings("ABCPW"), strict=False):
            rows, ends = (
                card[card.reading == reading],
                np.log10([card.published_mean.min() / 1e3, card.published_mean.max() * 1e3]),
            )
            ax.plot(ends, ends, color="#999999", linewidth=0.8, label="ours = printed")
            ax.plot(
                np.log10(rows.published_mean),
                np.log10(rows["mean"]),
                "o",
                color=colour("ABCPW"),
                alpha=0.6,
                label="one cell of its tables",
            )
            ax.set(xlabel="log10 of the printed mean", ylabel="log10 of our mean", xlim=ends, ylim=ends)
            ax.set_title(
                "every evaluation counted (described)"
                if reading == "described"
                else "an onlooker's three count as one"
            )
    return plot


def totals(results: Results) -> Table:
    rows = []
    for row in printed("abcpw", statistic="wins").itertuples():
        table = int(row.variant.split("=")[-1])
        names = {reading: column_name("ABCPW", reading) for reading in results.readings("ABCPW")}
        marks = {
            r: results.marks(name, row.algorithm, row.dim, results.paper.tables[table].part)
            for r, name in names.items()
        }
        labels = {"table": table, "rival": row.algorithm, "printed wins": int(row.value)}
        rows.append(
            labels | {reading: tally(found) if found else "not compared" for reading, found in marks.items()}
        )
    return Table.of(
        "ABCPW's wins/ties/losses under each reading",
        pd.DataFrame(rows),
        2,
        note="By the rank-sum test at 0.05.",
    )
