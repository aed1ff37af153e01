"""The arena's tables and figures."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from IPython.display import Markdown, display

from paperabc.papers.arena.protocol import CONTENDERS, KINDS, OUTSIDERS
from paperabc.papers.notebook import changed_parameters
from paperabc.papers.registry import Reproduction
from paperabc.replication.figures import rebuilt_note, with_runs
from paperabc.replication.protocol import ResultTable
from paperabc.replication.reproduction import BaseReproduction
from paperabc.replication.results import Results
from paperabc.replication.tables.layouts import TableMaker
from paperabc.reports.figures import final_results, progress_curves
from paperabc.reports.figures.plot import Plot
from paperabc.reports.figures.series import Panel
from paperabc.reports.stats import significance
from paperabc.reports.stats.ranking import critical_difference, mean_ranks
from paperabc.reports.tables.table import Entry, Row, Table
from paperabc.reports.text import markdown

_NAMES = [algorithm.name for algorithm in CONTENDERS]
_GROUPS = {"all": range(1, 31)} | KINDS


def show_what_was_run(rep: Reproduction, later: Sequence[Reproduction]) -> None:
    """Say which runs the notebook shows. If they are the reader's own, show how they came out too.

    Parameters
    ----------
    rep : Reproduction
        The arena on CEC2014.
    later : sequence of Reproduction
        The arena on the later suites, with the same parameters.
    """
    count = sum(len(outcome.runs) for each in (rep, *later) for outcome in each.results.outcomes)
    changes = ", ".join(f"`{name}`" for name in changed_parameters(rep))
    if not changes:
        display(Markdown(f"This notebook shows the {count:,} runs that ship with the project."))
        return
    found = f"You changed {changes}, which gave {count:,} runs. {markdown(answer(rep.results))}"
    caveat = "The tables and figures below show your runs, but **the text speaks of the shipped runs**."
    display(Markdown(f"**Your results.** {found} {caveat}"), errors(rep) or centre_bias(rep.results))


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


def rank_table(caption: str, cases: Mapping[str, pd.DataFrame], note: str = "") -> Table:
    """A row for each method, best first, and a column of mean ranks for each table of mean errors."""
    ranked = {heading: table for heading, table in cases.items() if len(table.dropna())}
    ranks = pd.DataFrame({heading: mean_ranks(table) for heading, table in ranked.items()})
    ranks = ranks.sort_values(list(ranked)[:1], kind="stable").rename_axis("method")
    rows = [
        Row((str(method),), [_rank_entry(rank, ranks[heading].min()) for heading, rank in line.items()])
        for method, line in ranks.iterrows()
    ]
    if rows:
        rows.append(
            Row(("Number of functions",), [Entry(str(len(t.dropna()))) for t in ranked.values()], total=True)
        )
    explanation = "On each function the lowest mean error gets rank 1. Bold marks the best of a column."
    return Table(
        caption, ["method"], list(ranked), rows, ranks.reset_index(), f"{explanation} {note}".strip()
    )


def _rank_entry(rank: float, best: float) -> Entry:
    return Entry("–") if np.isnan(rank) else Entry(f"{rank:.2f}", bold=rank == best)


def _means_by_kind(results: Results) -> dict[str, pd.DataFrame]:
    tables, by_dim = {}, means(results)
    for case, table in by_dim.items():
        for kind, numbers in _GROUPS.items():
            if len(part := table[table.index.isin([f"F{k}" for k in numbers])]):
                tables[kind if len(by_dim) == 1 else f"{kind}, {case}"] = part.rename(columns=results.marked)
    return tables


def ranks_by_kind(results: Results) -> Table:
    caption = "Mean ranks on each kind of function in CEC2014"
    note = rebuilt_note(results, [name for name in _NAMES if results.select(name=name)])
    return rank_table(caption, _means_by_kind(results), note + results.stand_in_note())


def advice(results: Results) -> str:
    """The summary of `ranks_by_kind`, in words."""
    leads = [f"{_leaders(mean_ranks(table))} ({kind})" for kind, table in _means_by_kind(results).items()]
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
        {"orders of magnitude lost": summary.loss, "functions significantly worse": summary.worse}
        | {"centre-biased": np.where(summary.loss > 1, "yes", "no")}
    )
    note = "The rise of the median error under a shift, averaged over the functions."
    note += " Above one order counts as biased. Errors below 1e-8 count as 1e-8. † marks a reconstruction."
    return Table.of(
        with_runs("The centre-bias test", results.select(part="centre")),
        frame.reset_index(),
        digits=2,
        note=note,
    )


def centre_bias_figure(results: Results) -> Plot:
    title = with_runs("Errors with the optimum at the centre, and shifted", results.select(part="centre"))
    return final_results.paired_dots(
        title,
        _centre_bias(results)[["centred", "shifted"]],
        "log10 of the median error, averaged over the functions",
        rebuilt_note(
            results, [outcome.experiment.algorithm.version for outcome in results.select(part="centre")]
        ),
    )
