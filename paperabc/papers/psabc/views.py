"""The PS-ABC notebook's own tables and figures."""

import pandas as pd

from paperabc.papers.psabc.protocol import FIVE, LIMITS
from paperabc.replication.figures import rebuilt_note
from paperabc.replication.published import printed
from paperabc.replication.results import Results
from paperabc.reports.figures.final_results import paired_dots
from paperabc.reports.figures.plot import Plot
from paperabc.reports.stats.ranking import mean_ranks
from paperabc.reports.tables.table import Table


def means_by_reading(results: Results, level: int) -> dict[str, tuple[int, pd.DataFrame]]:
    views = results.views(FIVE).items()
    return {view: (level, results.field(level, list(names.values()))) for view, names in views}


def limit_settings() -> Table:
    frame = pd.DataFrame(
        [(k, f"{l1:g}", f"{l2:g}") for k, (l1, l2) in enumerate(LIMITS, 1)], columns=["setting", "l1", "l2"]
    )
    return Table.of(
        "Table 8. The settings of (l1, l2)", frame, note="We take Limit1 = l1·N·D/2 and Limit2 = l2·N·D/2."
    )


def thresholds() -> Table:
    rows = printed("psabc", table=9)
    frame = rows.pivot(index="function", columns="dim", values="value").loc[rows.function.unique()]
    return Table.of(
        "Table 9. The thresholds that stop a run", frame.add_prefix("D = ").reset_index(), digits=2
    )


def evaluations_by_psi(results: Results) -> Table:
    """The evidence for how ψ is drawn: the pace at which each way reaches the thresholds."""
    rows = []
    for outcome in results.select(part="psi"):
        e = outcome.experiment
        theirs = printed(
            "psabc", function=e.function.label, dim=e.dim, variant="l1=0.01,l2=0.05", statistic="mean_fes"
        )
        if len(theirs):
            ratio = theirs.value.iloc[0] / outcome.statistics["mean_fes"]
            rows.append(
                (e.algorithm.reading, e.variant, max(ratio, 1 / ratio), outcome.statistics["success_rate"])
            )
    frame = pd.DataFrame(rows, columns=["reading", "ψ", "factor", "success"]).groupby(
        ["reading", "ψ"], sort=False
    )
    summary = frame.agg(
        **{
            "runs that reach the threshold, %": ("success", "mean"),
            "median factor from the printed evaluations": ("factor", "median"),
        }
    )
    return Table.of("How ψ is drawn: the pace against Tables 10-12", summary.reset_index(), 2)


def _centred_and_shifted(results: Results, exact: bool = False) -> dict[str, pd.DataFrame]:
    level = min(results.levels("shifted"), default=0)
    names = list(
        dict.fromkeys(outcome.experiment.algorithm.version for outcome in results.select(part="shifted"))
    )
    return {
        "unshifted": results.means(level, names, exact=exact),
        "shifted": results.means(level, names, "shifted", exact=exact),
    }


def shift_means(results: Results) -> Table:
    frame = pd.concat(_centred_and_shifted(results, exact=True), names=["optimum", "function"]).swaplevel()
    frame = frame.loc[frame.index.unique("function")].rename(columns=results.marked)
    runs = [
        f"Means of {len(o.runs)} runs at D = {o.experiment.dim}. † marks a reconstruction."
        for o in results.select(part="shifted")
    ]
    return Table.of("The shift test", frame.reset_index(), 2, note="".join(runs[:1]))


def shift_ranks(results: Results) -> Plot:
    ranks = pd.DataFrame({place: mean_ranks(means) for place, means in _centred_and_shifted(results).items()})
    return paired_dots(
        "The shift test: mean ranks before and after the optimum is moved",
        ranks.rename(results.marked).sort_values("unshifted"),
        "mean rank (less is better)",
        rebuilt_note(results, ranks.index),
    )
