"""The table of a study: every method on every problem, with significance marks and ranks."""

import numpy as np
import pandas as pd

from paperabc.reports import statistics
from paperabc.reports.claims import tally
from paperabc.reports.ranking import mean_ranks
from paperabc.reports.tables import Entry, Row, Table
from paperabc.reports.text import number

MARK_WORDS = {"+": "win", "=": "tie", "-": "loss", "": ""}


def results_column(runs: pd.DataFrame) -> pd.Series:
    """The error where the optimum is known, else the best value."""
    return runs.error.fillna(runs.best)


def summary(runs: pd.DataFrame) -> pd.DataFrame:
    groups = runs.assign(result=results_column(runs)).groupby(["problem", "dim", "method"], sort=False).result
    spread = {"sd": lambda values: statistics.sample_sd(values.to_numpy()), "median": "median"}
    return groups.agg(runs="size", mean="mean", **spread, best="min", worst="max").reset_index()


def comparison_table(runs: pd.DataFrame, control: str, note: str = "") -> Table:
    data, methods = summary(runs), list(runs.method.unique())
    samples = dict(iter(results_column(runs).groupby([runs.problem, runs.dim, runs.method])))
    data["rank"] = data.groupby(["problem", "dim"])["mean"].rank()
    marks = [
        statistics.mark(np.array(samples[problem, dim, control]), np.array(samples[problem, dim, method]))
        if method != control
        else ""
        for problem, dim, method in zip(data.problem, data.dim, data.method, strict=True)
    ]
    rows = []
    for (problem, dim), group in data.assign(mark=marks).groupby(["problem", "dim"], sort=False):
        entries = [
            Entry(f"{number(c.mean)} ({number(c.sd)}) {c.mark}", bold=c.rank == group["rank"].min())
            for c in group.itertuples()
        ]
        rows.append(Row((problem, str(dim)), entries))
    by_method = pd.Series(marks).groupby(data.method)
    totals = [tally(by_method.get_group(method)) for method in methods]
    ranks = mean_ranks(data.pivot(index=["problem", "dim"], columns="method", values="mean"))
    rows.append(Row(("+/=/-", ""), [Entry(t * (m != control)) for m, t in zip(methods, totals, strict=True)]))
    rows.append(Row(("mean rank", ""), [Entry(f"{ranks[method]:.2f}") for method in methods]))
    legend = (
        f"Mean (SD) of {data.runs.max()} runs: the error, or the value where the optimum is unknown."
        f" +, = and -: {control} is better, no different or worse, by the rank-sum test at 0.05. {note}"
    )
    data["mark"] = [MARK_WORDS[mark] for mark in marks]
    return Table("Comparison of methods", ["problem", "D"], methods, rows, data, legend.strip())
