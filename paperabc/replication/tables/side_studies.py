"""The tables of a side study, in which variants of an algorithm are compared."""

from dataclasses import replace

import numpy as np
import pandas as pd

from paperabc.replication.outcome import Outcome
from paperabc.replication.results import Results
from paperabc.replication.tables.cells import NOTHING
from paperabc.replication.tables.notes import RECONSTRUCTION, on_runs
from paperabc.reports import text
from paperabc.reports.stats import significance
from paperabc.reports.stats.claims import tally
from paperabc.reports.tables.cells import spaced, with_best_in_bold
from paperabc.reports.tables.table import Entry, Row, Table

_HEADINGS = {
    "runs": "Runs",
    "better/same/worse": "Better/same/worse",
    "match or close": "Means that reproduce",
    "missed": "Do not reproduce",
    "inconclusive": "Too scattered to tell",
    "stalled": "Stalled runs",
}


def stalled(values: np.ndarray, floor: float) -> int:
    """Runs that end a million times above the median and the floor. A rank test cannot see so few."""
    return int((values > 1e6 * max(abs(np.median(values)), floor)).sum())


def _row(results: Results, outcomes: list[Outcome], baseline: str) -> dict[str, object]:
    first = outcomes[0].experiment
    marks, verdicts = [], {}
    has_levels = len({outcome.experiment.level for outcome in outcomes}) > 1
    for outcome in outcomes:
        e = outcome.experiment
        base = results.at(e.case._replace(variant=baseline), e.algorithm.version)
        if (
            base
            and e.variant != baseline
            and (mark := significance.mark_between(outcome.sample, base.sample))
        ):
            marks.append(mark)
        case = f"{e.function.label} (D = {e.dim})" if has_levels else e.function.label
        verdicts[case] = results.main_cell(e).verdict(outcome)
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


def _signs(results: Results, part: str) -> str:
    """What a reader of the bare table must be told about its algorithms and its data."""
    labels = {outcome.experiment.algorithm.label for outcome in results.select(part=part)}
    is_marked = any(map(results.is_reconstruction, labels))
    return spaced(RECONSTRUCTION if is_marked else "", results.stand_in_note(part).strip())


def variants(results: Results, caption: str, part: str, baseline: str) -> Table:
    """For each variant of an algorithm: how it fares against the baseline, and against the printed means."""
    groups: dict[tuple[str, str], list[Outcome]] = {}
    for outcome in results.select(part=part):
        groups.setdefault((outcome.experiment.algorithm.name, outcome.experiment.variant), []).append(outcome)
    names = list(dict.fromkeys(name for name, _ in groups))
    rows = [_row(results, groups[key], baseline) for key in sorted(groups, key=lambda k: names.index(k[0]))]
    frame = pd.DataFrame(rows, columns=None if rows else ["algorithm", "variant"])
    note = (
        f"The three counts are the functions on which a variant is better than “{baseline}”, no different or"
        " worse, by the rank-sum test at 0.05. A run has stalled if it ends a million times above both the"
        " median run and the function's rounding error."
    )
    shown = frame.loc[:, (frame != "").any() | frame.empty].rename(columns=_HEADINGS)
    return replace(Table.of(caption, shown, labels=2, note=spaced(note, _signs(results, part))), data=frame)


def variant_means(results: Results, caption: str, part: str, digits: int = 3) -> Table:
    """A column of means for each variant, under the name of its algorithm."""
    outcomes = results.select(part=part)
    has_levels = len(results.levels(part)) > 1
    lines: dict[str, dict[tuple[str, str], Outcome]] = {}
    for outcome in outcomes:
        e = outcome.experiment
        case = f"{e.function.heading}, D = {e.dim}" if has_levels else e.function.heading
        lines.setdefault(case, {})[results.marked(e.algorithm.version), e.variant] = outcome
    found = list(dict.fromkeys(column for line in lines.values() for column in line))
    names = list(dict.fromkeys(name for name, _ in found))
    columns = sorted(found, key=lambda column: names.index(column[0]))
    means = [outcome.sample.mean for outcome in outcomes]
    write = text.scientific if text.need_exponents(means, digits) else text.number

    rows, records = [], []
    for function, line in lines.items():
        entries: dict[tuple[str, str], Entry] = {}
        for name in names:
            if samples := {column: o.sample for column, o in line.items() if column[0] == name}:
                tied = significance.tied_means(list(samples.values()))
                written = [Entry(write(sample.mean, digits)) for sample in samples.values()]
                entries.update(
                    zip(samples, with_best_in_bold(written, list(tied == tied.min())), strict=True)
                )
        rows.append(Row((function,), [entries.get(column, Entry(NOTHING)) for column in columns]))
        records.append({"function": function} | {", ".join(key): o.sample.mean for key, o in line.items()})
    dims = {outcome.experiment.dim for outcome in outcomes}
    note = spaced(
        f"The table shows means at D = {min(dims)}." if len(dims) == 1 else "The table shows means.",
        on_runs(outcomes),
        "The lowest of each algorithm is bold, with any that tie within rounding.",
        *dict.fromkeys(outcome.experiment.algorithm.overspending for outcome in outcomes),
        _signs(results, part),
    )
    frame = pd.DataFrame(records, columns=["function", *map(", ".join, found)])
    headings, groups = [variant for _, variant in columns], [name for name, _ in columns]
    return Table(caption, ["function"], headings, rows, frame, note, groups=groups)
