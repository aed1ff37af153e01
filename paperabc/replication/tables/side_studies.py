"""The tables of a side study, in which variants of an algorithm are compared."""

import numpy as np
import pandas as pd

from paperabc.replication.outcome import Outcome
from paperabc.replication.results import Results
from paperabc.reports.stats import significance
from paperabc.reports.stats.claims import tally
from paperabc.reports.tables.table import Table


def stalled(values: np.ndarray, floor: float) -> int:
    """Runs that end a million times above the median and the floor. A rank test cannot see so few."""
    return int((values > 1e6 * max(abs(np.median(values)), floor)).sum())


def _row(results: Results, outcomes: list[Outcome], baseline: str) -> dict[str, object]:
    first = outcomes[0].experiment
    marks, verdicts = [], {}
    for outcome in outcomes:
        e = outcome.experiment
        base = results.at(e.case._replace(variant=baseline), e.algorithm.version)
        if (
            base
            and e.variant != baseline
            and (mark := significance.mark_between(outcome.sample, base.sample))
        ):
            marks.append(mark)
        verdicts[e.function.label] = results.main_cell(e).verdict(outcome)
    compared = sum(verdict != "none" for verdict in verdicts.values())
    reproduced = sum(verdict in ("match", "close") for verdict in verdicts.values())
    stalls = sum(stalled(outcome.values, outcome.floor) for outcome in outcomes)
    return {
        "algorithm": results.marked(first.algorithm.name),
        "variant": first.variant,
        "runs": len(outcomes[0].runs),
        "better/same/worse": tally(marks) if marks else "",
        "match or close": f"{reproduced} of {compared}" if compared else "–",
        "missed": ", ".join(label for label, verdict in verdicts.items() if verdict in ("better", "worse")),
        "inconclusive": ", ".join(label for label, verdict in verdicts.items() if verdict == "inconclusive"),
        "stalled": f"{stalls} of {sum(len(outcome.runs) for outcome in outcomes):,}",
    }


def variants(results: Results, caption: str, part: str, baseline: str) -> Table:
    """For each variant of an algorithm: how it fares against the baseline, and against the printed means."""
    groups: dict[tuple[str, str], list[Outcome]] = {}
    for outcome in results.select(part=part):
        groups.setdefault((outcome.experiment.algorithm.name, outcome.experiment.variant), []).append(outcome)
    rows = [_row(results, outcomes, baseline) for outcomes in groups.values()]
    frame = pd.DataFrame(rows, columns=None if rows else ["algorithm", "variant"])
    note = (
        f"Functions on which a variant differs from '{baseline}', by the rank-sum test at 0.05."
        " A run has stalled if it ends a million times above its function's median and rounding floor."
    )
    return Table.of(caption, frame, labels=2, note=note + results.stand_in_note(part))


def variant_means(results: Results, caption: str, part: str, digits: int = 3) -> Table:
    outcomes = results.select(part=part)
    columns: dict[str, dict[str, float]] = {}
    for outcome in outcomes:
        e = outcome.experiment
        heading = f"{results.marked(e.algorithm.name)}, {e.variant}"
        columns.setdefault(heading, {})[e.function.heading] = outcome.statistics["mean"]
    frame = pd.DataFrame(columns).rename_axis("function").reset_index()
    note = f"Means of {len(outcomes[0].runs)} runs.{results.stand_in_note(part)}" if outcomes else ""
    return Table.of(caption, frame, digits=digits, note=note)
