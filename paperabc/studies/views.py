"""The tables, figures and conclusion of a study."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from paperabc.experiments.run_set import RunSet, by_problem
from paperabc.reports.figures import final_results, progress_curves
from paperabc.reports.figures.plot import Plot
from paperabc.reports.stats.comparison import Comparison
from paperabc.reports.tables.comparison import comparison_table
from paperabc.reports.tables.table import Table
from paperabc.studies import conclusion as words
from paperabc.studies.budgets import unequal_budgets
from paperabc.studies.control_tests import ControlTests, effect_size, gather
from paperabc.studies.remarks import some

MOST_CURVES = 11  # in a panel: the arena's contenders and two more


def _caveats(batches: Sequence[RunSet]) -> list[str]:
    """What no table or conclusion of these runs should be read without."""
    sentences = unequal_budgets(batches)
    if any(batch.allowed for batch in batches):
        unknown = dict.fromkeys(b.method for b in batches if not b.allowed and np.isnan(b.nfev).all())
        sentences += [f"The budget is unknown for {some(list(unknown))}."] if unknown else []
    if zeroed := [batch for batch in batches if batch.zero_below > 0]:
        scope = "" if len(zeroed) == len(batches) else " on the CEC suites"
        sentences.append(f"Errors below {zeroed[0].zero_below:.0e}{scope} count as 0.".replace("e-0", "e-"))
    if any(batch.maximize for batch in batches):
        sentences.append("Higher values are better.")
    if Comparison(batches).ties_by_digits:
        sentences.append("In tests and ranks, a result that rounds to a file's rounded one ties with it.")
    if inferred := dict.fromkeys(batch.method for batch in batches if batch.reconstruction):
        sentences.append(f"Reconstructions: {', '.join(inferred)}.")
    return sentences


def errors(batches: Sequence[RunSet], control: str) -> Table:
    """The numbers as they are, with the marks and ranks at equal precision."""
    return comparison_table(Comparison(batches, control), " ".join(_caveats(batches)))


def evidence_on(batches: Sequence[RunSet], control: str) -> list[ControlTests]:
    return gather(batches, control)


def conclusion(batches: Sequence[RunSet], gathered: Sequence[ControlTests]) -> list[str]:
    control = gathered[0].control
    paragraphs = [paragraph for evidence in gathered for paragraph in words.paragraphs(evidence)]
    remarks = [words.EFFECT.format(control)] if any(len(evidence.tests) for evidence in gathered) else []
    return [*filter(None, [*paragraphs, " ".join([*_caveats(batches), *remarks])])]


def ranks(gathered: Sequence[ControlTests]) -> Table:
    rows = []
    for evidence in (evidence for evidence in gathered if len(evidence.methods) > 1):
        for rival in evidence.rivals.itertuples():
            is_tested = rival.tests > 0
            tally = [rival.wins, rival.tests - rival.wins - rival.losses, rival.losses]
            rows.append(
                {
                    "D": str(evidence.dim or "–"),
                    "method": rival.Index,
                    "mean rank": rival.rank,
                    "p": rival.p_holm,
                    "A": rival.effect,
                    "effect": effect_size(rival.effect) if pd.notna(rival.effect) else "",
                    "better/same/worse": "/".join(f"{count:.0f}" for count in tally) if is_tested else "",
                }
            )
    control = gathered[0].control
    note = (
        f"A lower rank is better. p: the rank against that of {control}, by Holm's procedure. A: the chance"
        f" that a run of {control} beats one of this method. Last, the problems on which {control} is"
        " better, not told apart or worse, by rank-sum tests with Holm's correction for all."
    )
    return Table.of(f"Mean ranks, and {control} against each method", pd.DataFrame(rows), 2, note=note)


def tests(gathered: Sequence[ControlTests]) -> Table:
    columns = {"dim": "D", "p_holm": "p (Holm)", "effect": "A"}
    frames = [evidence.tests for evidence in gathered if len(evidence.tests)] or [gathered[0].tests]
    frame = pd.concat(frames)[["problem", "dim", "rival", "p", "p_holm", "effect"]]
    frame["dim"] = ["–" if pd.isna(dim) else str(int(dim)) for dim in frame.dim]
    note = "There is no p-value where the runs are too few for any to be significant."
    caption = f"Rank-sum tests of {gathered[0].control} against each method"
    return Table.of(caption, frame.rename(columns=columns), 3, note=note if frame.p.isna().any() else "")


def critical_differences(gathered: Sequence[ControlTests]) -> Plot | None:
    """None unless three methods share two problems."""
    cases = {e.where or "All": e.means for e in gathered if len(e.ranks) > 2 and len(e.means) > 1}
    title = "Mean ranks. A bar joins methods that Nemenyi's test does not tell apart"
    return final_results.critical_differences(title, cases) if cases else None


def _name(batch: RunSet) -> str:
    return batch.label or batch.method


def _counted(batches: Sequence[RunSet]) -> str:
    counts = sorted({len(batch.histories) for batch in batches} - {0}) or [0]
    return f"{counts[0]} runs" if len(counts) == 1 else f"{counts[0]} to {counts[-1]} runs"


def _curves(group: Sequence[RunSet]) -> Iterator[progress_curves.Curve]:
    """From the first checkpoint that all have reached: earlier errors would only stretch the axis."""
    start = max(batch.checkpoints()[0] for batch in group)
    for batch in group:
        evals = batch.checkpoints()
        evals = evals[evals >= min(start, evals[-1])]
        results = batch.results_at(evals)
        if np.isfinite(np.median(results[:, -1])):
            yield progress_curves.Curve(_name(batch), evals, results)


def convergence(batches: Sequence[RunSet]) -> Plot:
    drawn = [batch for batch in batches if batch.has_checkpoints]
    if not drawn:
        raise ValueError("no run has checkpoints with their evaluations, so there are no curves to draw")
    cases = {group[0].case: found for group in by_problem(drawn).values() if (found := list(_curves(group)))}
    value = "error" if all(batch.has_errors for batch in drawn) else "error or value"
    value = value if any(batch.has_errors for batch in drawn) else "best value"
    return progress_curves.convergence(f"Convergence ({_counted(drawn)})", cases, 3, value, most=MOST_CURVES)


def ecdf(batches: Sequence[RunSet]) -> Plot | None:
    """A panel for each dimension, on the problems that all its methods have."""
    by_dim: dict[int, dict[str, dict[str, RunSet]]] = defaultdict(lambda: defaultdict(dict))
    for batch in batches:
        if batch.has_checkpoints and batch.has_errors and batch.dim:
            by_dim[batch.dim][_name(batch)][batch.problem] = batch
    cases = {}
    for dim, by_method in by_dim.items():
        if shared := sorted(set.intersection(*map(set, by_method.values()))):
            pooled = [_pooled(name, [found[p] for p in shared], dim) for name, found in by_method.items()]
            cases[f"D = {dim}: {shared[0] if len(shared) == 1 else f'{len(shared)} problems'}"] = pooled
    title = "The share of 61 error targets, from 1e4 to 1e-8, that are reached"
    title += f" ({_counted(batches)})"
    return progress_curves.ecdf(title, cases) if cases else None


def _pooled(name: str, batches: Sequence[RunSet], dim: int) -> progress_curves.Curve:
    """Each problem weighs the same, so one with fewer runs repeats them."""
    evals = np.unique(np.concatenate([batch.checkpoints() for batch in batches]))
    evals = evals[np.unique(np.linspace(0, len(evals) - 1, 200).astype(int))]
    most = max(len(batch.histories) for batch in batches)
    rows = [batch.results_at(evals)[np.arange(most) % len(batch.histories)] for batch in batches]
    return progress_curves.Curve(name, np.maximum(evals, 1) / dim, np.vstack(rows))
