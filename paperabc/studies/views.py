"""The tables, figures and conclusion of a study."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from paperabc.experiments.run_set import RunSet
from paperabc.reports.figures import final_results
from paperabc.reports.figures.plot import Plot
from paperabc.reports.stats.comparison import Comparison
from paperabc.reports.tables.comparison import comparison_table
from paperabc.reports.tables.table import Table
from paperabc.reports.text import listed
from paperabc.studies import conclusion as words
from paperabc.studies.budgets import unequal_budgets
from paperabc.studies.control_tests import ControlTests, effect_size, gather
from paperabc.studies.remarks import some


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
    if infinite := [f"{b.method} on {b.problem_key.label}" for b in batches if np.isinf(b.results).any()]:
        sentences.append(
            f"Some runs are infinite ({some(infinite)}). One such run decides a mean and its rank, but not a"
            " rank-sum test, so the two may disagree."
        )
    if Comparison(batches).ties_by_digits:
        sentences.append("Some results were saved with few digits; those that agree to these digits tie.")
    if inferred := dict.fromkeys(batch.method for batch in batches if batch.reconstruction):
        names = listed(f"“{name}”" if " " in name else name for name in inferred)
        sentences.append(f"We rebuilt {names} from an incomplete description.")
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
        f"A lower rank is better. A small p says that a method's rank differs from that of {control}, by"
        f" Holm's procedure. A is the chance that a run of {control} beats a run of that method. The last"
        f" column counts the problems on which {control} is better, not told apart or worse. Its rank-sum"
        " tests have Holm's correction, so it can show fewer differences than the table of final results."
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
    title = (
        "Mean ranks. A bar joins methods that Nemenyi's test does not tell apart. That test is the stricter"
        " one, so it may join two that Holm's procedure tells apart"
    )
    return final_results.critical_differences(title, cases) if cases else None
