"""The caption and the notes of a table of results. A sentence stands there only if it applies."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from paperabc.replication.outcome import Outcome
from paperabc.replication.printed_cells import COUNTS
from paperabc.replication.protocol import DESCRIBED, Version
from paperabc.replication.tables.cells import CHOSEN, NOTHING, Cells
from paperabc.reports.stats.verdicts import FEWEST_RUNS
from paperabc.reports.tables.table import Entry, Row
from paperabc.reports.text import listed

RECONSTRUCTION = "† marks an algorithm that we had to rebuild from an incomplete description."
_SUSPECT = "? marks a number that contradicts others in the paper."


def _joined(sentences: Mapping[str, object]) -> str:
    return " ".join(sentence for sentence, applies in sentences.items() if sentence and applies)


def _entries(rows: Sequence[Row]) -> Iterator[Entry]:
    return (entry for row in rows for entry in row.entries)


def under(reading: str) -> str:
    """What a caption adds for a reading."""
    if reading == DESCRIBED:
        return ""
    return ", under our chosen readings" if reading == CHOSEN else f", under the reading “{reading}”"


def caption(cells: Cells) -> str:
    number = f"Table {cells.table}. " if cells.table else ""
    differs = any(version.reading != DESCRIBED for version in cells.versions.values())
    return number + cells.spec.caption + (under(cells.reading) if differs else "")


def on_readings(versions: Iterable[Version]) -> str:
    """Which algorithms do not run as the paper describes them."""
    by_reading: dict[str, list[str]] = {}
    for version in versions:
        by_reading.setdefault(version.reading, []).append(version.label)
    has_others = bool(by_reading.pop(DESCRIBED, None))
    if len(by_reading) == 1 and not has_others:
        return f"The runs follow the reading “{next(iter(by_reading))}”."
    uses = [f"“{reading}” for {listed(labels)}" for reading, labels in by_reading.items()]
    return f"The reading is {listed(uses)}; the rest is as the paper describes it." if uses else ""


def on_runs(outcomes: Sequence[Outcome]) -> str:
    """How many runs stand behind the results, with the exceptions by algorithm or dimension."""
    counts = Counter(len(outcome.runs) for outcome in outcomes)
    if not counts:
        return ""
    (usual, _), *others = counts.most_common()
    exceptions = []
    for count, _ in others:
        these = [o.experiment for o in outcomes if len(o.runs) == count]
        rest = [o.experiment for o in outcomes if len(o.runs) != count]
        labels, dims = dict.fromkeys(e.algorithm.label for e in these), dict.fromkeys(e.dim for e in these)
        if not any(e.algorithm.label in labels for e in rest):
            exceptions.append(f"{count} for {listed(labels)}")
        elif not any(e.dim in dims for e in rest):
            exceptions.append(f"{count} at D = {listed(map(str, dims))}")
        else:
            return f"Each result is from {min(counts)} to {max(counts)} runs."
    sentence = f"Each result is from {usual} run{'s' * (usual > 1)}"
    return f"{sentence}, but from {listed(exceptions)}." if exceptions else f"{sentence}."


def on_marks(cells: Cells) -> str:
    controls = set(cells.spec.controls.values())
    control = controls.pop() if len(controls) == 1 else "the second algorithm of the pair"
    return cells.standings.legend_of_marks(control)


def on_ours(cells: Cells, rows: Sequence[Row]) -> str:
    spec, standings, entries = cells.spec, cells.standings, list(_entries(rows))
    contest = "pair" if len(set(spec.controls.values())) > 1 else "row"
    groups = [f"{name} is {labels[0]} to {labels[-1]}" for name, labels in spec.groups.items()]
    joined = {label for line in standings.lines for label in line}
    are_compared = spec.controls or spec.ranks
    sentences = {
        on_runs(cells.outcomes): True,
        on_readings(v for v in cells.versions.values() if v.label not in cells.quoted): True,
        " ".join(cells.overspending(cells.versions.values())): True,
        "A run succeeds if it reaches its function's threshold.": "success_rate" in spec.statistics,
        "AVEN is the average number of evaluations that the successful runs took.": "aven" in spec.statistics,
        f"The lowest mean of each {contest} is bold, with any that tie within rounding.": (
            any(entry.bold for entry in entries) and len(cells.experiments) > 1
        ),
        "The lowest mean is bold.": any(entry.bold for entry in entries) and len(cells.experiments) == 1,
        standings.note_on_marks(): set(spec.controls) - set(cells.quoted),
        f"{listed(groups)}.": groups and any(row.total for row in rows),
        "Quoted results are copied from the paper; we did not run them.": cells.quoted,
        "They get Welch's test at 0.05, and a difference within their last digit is a tie.": (
            spec.controls and joined.intersection(cells.quoted)
        ),
        "They get no mark or rank where their budget or data may differ from ours.": (
            are_compared and set(cells.quoted) - joined
        ),
        "The ranks are in brackets.": any(entry.rank for entry in entries),
        "Tied means share their rank.": cells.has_ranks,
        standings.note_on_ranks(): cells.has_ranks,
        "Our results have no ranks, since not all of the paper's algorithms were run.": (
            spec.ranks and cells.table and not spec.added and standings.ranks.shape[1] < len(spec.algorithms)
        ),
        RECONSTRUCTION: any(map(cells.results.is_reconstruction, cells.labels)),
        _SUSPECT: any(entry.flag == "?" for entry in entries),
        "A dash stands where there is no result.": any(entry.text == NOTHING for entry in entries),
        "What was not run is left out.": len(cells.cases) < len(cells.selected) and cells.table,
        spec.note: True,
    }
    return _joined(sentences)


def on_printed(cells: Cells, rows: Sequence[Row]) -> str:
    has_totals = any(entry.printed for row in rows if row.total for entry in row.entries)
    flags = {entry.flag for entry in _entries(rows)}
    lacks_ranks = cells.table and not cells.spec.added and cells.has_ranks
    cells_of_ours = [cells.printed(o.experiment.case, o.experiment.algorithm.label) for o in cells.outcomes]
    sentences = {
        "Where the paper's number is missing, our copy of the paper does not have it.": (
            "mean" in cells.spec.statistics
            and len({"mean" in cell.rows for cell in cells_of_ours}) > 1
            and not cells.spec.added
        ),
        "The paper's totals cover all of its functions.": has_totals and cells.is_partial,
        "The paper's mean ranks are left out, since they cover more functions.": (
            lacks_ranks and len(cells.standings.ranks) < len(cells.experiments)
        ),
        _SUSPECT: "?" not in flags and any(entry.printed_flag for entry in _entries(rows)),
    }
    return _joined(sentences)


def on_verdicts(cells: Cells, rows: Sequence[Row]) -> str:
    is_judged = any(entry.verdict for entry in _entries(rows))
    stops = any(outcome.experiment.stops for outcome in cells.outcomes)
    sentences = {
        "As the runs stop at a threshold, a mean reproduces only if its evaluations do too.": is_judged
        and stops,
        f"Results from fewer than {FEWEST_RUNS} runs are not judged.": (
            cells.beside_paper and any(len(outcome.runs) < FEWEST_RUNS for outcome in cells.outcomes)
        ),
    }
    return _joined(sentences)


def summary(cells: Cells, rows: Sequence[Row]) -> str:
    """The verdicts, counted in one sentence."""
    verdicts = [entry.verdict for entry in _entries(rows) if entry.verdict]
    reproduced = sum(verdict in ("match", "close") for verdict in verdicts)
    noun = "result" if set(COUNTS) & set(cells.spec.statistics) else "mean"
    if len(verdicts) < 2:
        return f"The one {noun} {'reproduces' if reproduced else 'does not reproduce'}." if verdicts else ""
    if reproduced == len(verdicts):
        return f"All {reproduced} {noun}s reproduce."
    return f"{reproduced or 'None'} of the {len(verdicts)} {noun}s reproduce{'s' * (reproduced < 2)}."


def _span(counts: Iterable[int]) -> str:
    ordered = sorted(counts)
    return " to ".join(dict.fromkeys((f"{ordered[0]:,}", f"{ordered[-1]:,}")))


def warning(cells: Cells) -> str:
    """Why some of our numbers say nothing about the paper's."""
    sentences = []
    budgets = [
        (o.experiment.max_evals, cells.experiments[o.experiment.case].max_evals) for o in cells.outcomes
    ]
    if cells.beside_paper and (unequal := [pair for pair in budgets if pair[0] != pair[1]]):
        ours, theirs = zip(*unequal, strict=True)
        sentences.append(
            f"These runs had {_span(ours)} evaluations and the paper's had {_span(theirs)}, so our numbers"
            " cannot be compared with the paper's."
        )
    changed = [label for label in cells.labels if cells.results.changes(label)]
    if cells.beside_paper and changed:
        sentences.append(
            f"The options of {listed(changed)} were changed, so those results cannot be compared"
            " with the paper's."
        )
    if any(outcome.cell.problem.stand_in for outcome in cells.outcomes):
        sentences.append(
            "‡ marks results on stand-in data, which cannot be compared with published ones."
            " The command “paperabc data” fetches the official data."
        )
    return " ".join(sentences)
