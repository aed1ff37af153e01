"""The arena's tables and figures."""

import numpy as np
import pandas as pd

from paperabc.papers.arena.protocol import CONTENDERS, KINDS, OUTSIDERS
from paperabc.replication.figures import with_runs
from paperabc.replication.protocol import ResultTable
from paperabc.replication.reproduction import BaseReproduction
from paperabc.replication.results import Results
from paperabc.replication.tables.layouts import TableMaker
from paperabc.reports.figures import final_results, progress_curves
from paperabc.reports.figures.plot import Plot
from paperabc.reports.figures.series import Panel
from paperabc.reports.stats import significance
from paperabc.reports.stats.ranking import critical_difference, mean_ranks
from paperabc.reports.tables.table import Table

_NAMES = [algorithm.name for algorithm in CONTENDERS]
_GROUPS = {"all": range(1, 31)} | KINDS


def errors(rep: BaseReproduction) -> Table:
    run = [name for name in _NAMES if rep.results.select(name=name)]
    spec = ResultTable("Errors on CEC2014", run or _NAMES, rep.plan.levels, ranks=True)
    return TableMaker(rep.plan, rep.results, None, spec).make()


def means(results: Results) -> dict[str, pd.DataFrame]:
    return {f"D = {level}": results.means(level, _NAMES) for level in results.levels()}


def _colonies(ranks: pd.Series, results: Results) -> pd.Series:
    return ranks.drop([results.marked(name) for name in OUTSIDERS], errors="ignore")


def _leaders(ranks: pd.Series) -> str:
    return " = ".join(ranks.index[ranks == ranks.min()])


def ranks_by_kind(results: Results) -> Table:
    rows = []
    for case, table in means(results).items():
        for kind, numbers in _GROUPS.items():
            if len(part := table[table.index.isin([f"F{k}" for k in numbers])]):
                ranks = mean_ranks(part).rename(results.marked)
                best = {"best": _leaders(ranks), "best colony": _leaders(_colonies(ranks, results))}
                rows.append({"case": case, "kind": kind, "functions": len(part), **best, **ranks})
    note = "Mean ranks; less is better." + results.stand_in_note()
    return Table.of("Which method suits which kind of problem", pd.DataFrame(rows), 2, note=note)


def advice(results: Results) -> str:
    """The summary of `ranks_by_kind`, in words."""
    table = ranks_by_kind(results).data
    leads = [f"{row['best']} on {row['kind']} functions at {row['case']}" for _, row in table.iterrows()]
    return f"The best mean rank goes to {'; '.join(leads)}." if leads else "Nothing was ranked."


def answer(results: Results) -> str:
    """Which paper's algorithm ranks best, and how it stands against the outsiders, at each dimension."""
    sentences = []
    for case, table in means(results).items():
        ranks = mean_ranks(table).dropna().sort_values(kind="stable").rename(results.marked)
        colonies, count = _colonies(ranks, results), len(table.dropna())
        if len(ranks) < 2 or colonies.empty:
            continue
        best, limit = colonies.index[0], critical_difference(len(ranks), count)
        gaps = ranks.drop(best) - ranks[best]
        sentences.append(
            f"On {count} of CEC2014's functions at {case}, the best-ranked bee colony is"
            f" {_leaders(colonies)}, with a mean rank of {ranks[best]:.2f} among {len(ranks)} methods."
        )
        groups = {"puts it behind": gaps <= -limit, "does not tell it from": gaps.abs() < limit}
        groups["puts it ahead of"] = gaps >= limit
        places = [f"{words} {', '.join(gaps.index[rows])}" for words, rows in groups.items() if any(rows)]
        sentences.append(f"Nemenyi's test {'; it '.join(places)}.")
    return " ".join(sentences) + results.stand_in_note() or "These parameters rank no bee colony."


def anytime(rep: BaseReproduction) -> Plot:
    drawn = rep.drawn("ecdf")
    outcomes = [outcome for outcome in drawn if outcome.experiment.level == drawn[0].experiment.level]
    shown = []
    for kind, numbers in _GROUPS.items():
        labels = {f"F{k}" for k in numbers}
        if run_sets := [o.run_set for o in outcomes if o.experiment.function.label in labels]:
            title = f"{kind} functions (stand-in)" if rep.results.stand_in_note() else f"{kind} functions"
            shown.append(Panel(title, run_sets))
    return progress_curves.ecdf(shown)


def _centre_bias(results: Results) -> pd.DataFrame:
    rows = []
    for centred in (o for o in results.select(part="centre") if o.experiment.variant == "centred"):
        e = centred.experiment
        if shifted := results.get(e.function.label, e.level, e.algorithm.version, "centre", "shifted"):
            near, far = (np.log10(np.median(np.maximum(o.values, 1e-8))) for o in (centred, shifted))
            mark = significance.mark(*(np.maximum(o.values, 1e-8) for o in (centred, shifted)))
            rows.append((results.marked(e.algorithm.name), near, far, float(mark == "+") if mark else np.nan))
    frame = pd.DataFrame(rows, columns=["method", "centred", "shifted", "worse"]).groupby("method")
    summary = frame[["centred", "shifted"]].mean().assign(worse=frame.worse.sum(min_count=1).astype("Int64"))
    return summary.assign(loss=summary.shifted - summary.centred).sort_values("loss", ascending=False)


def centre_bias(results: Results) -> Table:
    summary = _centre_bias(results)
    frame = pd.DataFrame(
        {"orders of magnitude lost": summary.loss.round(2), "functions significantly worse": summary.worse}
        | {"centre-biased": np.where(summary.loss > 1, "yes", "no")}
    )
    note = "The rise of the median error under a shift, averaged over the functions."
    note += " Above one order counts as biased. Errors below 1e-8 count as 1e-8. † marks a reconstruction."
    return Table.of(
        with_runs("The centre-bias test", results.select(part="centre")), frame.reset_index(), note=note
    )


def centre_bias_figure(results: Results) -> Plot:
    title = with_runs("Errors with the optimum at the centre, and shifted", results.select(part="centre"))
    return final_results.paired_dots(
        title,
        _centre_bias(results)[["centred", "shifted"]],
        "log10 of the median error, averaged over the functions",
    )
