"""The note under a table of results. A sentence stands there only if it applies."""

from collections.abc import Mapping, Sequence

import pandas as pd

from paperabc.replication.tables.cells import Cells
from paperabc.reports.stats.verdicts import SYMBOLS
from paperabc.reports.tables.table import Row


def _joined(sentences: Mapping[str, object]) -> str:
    return " ".join(sentence for sentence, applies in sentences.items() if sentence and applies)


def _where(some: pd.DataFrame, whole: pd.DataFrame) -> str:
    """What sets some cells apart from the whole table, as in ' (on f9, f10 at D = 500)'."""
    leads = {"algorithm": "", "reading": "as ", "function": "on ", "dim": "at D = "}
    named = [
        lead + ", ".join(map(str, some[column].unique()))
        for column, lead in leads.items()
        if some[column].nunique() < whole[column].nunique()
    ]
    return f" ({' '.join(named)})" if named else ""


def _on_runs(data: pd.DataFrame) -> str:
    done = data[data.runs > 0]
    counts = [f"{runs} runs{_where(some, done)}" for runs, some in done.groupby("runs")]
    return f"From {'; '.join(counts)}." if counts else "Nothing was run for this table."


def _on_views(cells: Cells) -> str:
    sentences, seen = [], set(next(iter(cells.views.values())).values())
    for view, names in list(cells.views.items())[1:]:
        new = [name for name in names.values() if name not in seen]
        rest = "; the other algorithms stay as above" if len(new) < len(names) else ""
        sentences.append(f"Rows '{view}' hold {', '.join(map(str, new))}{rest}.")
        seen.update(new)
    return " ".join([*sentences, *cells.overspenders().values()])


def notes(cells: Cells, data: pd.DataFrame, rows: Sequence[Row]) -> dict[str, str]:
    """The three notes of a `Table`, by their names."""
    spec, (view, field) = cells.spec, next(iter(cells.fields.items()))
    entries = [entry for row in rows for entry in row.entries]
    controls = set(spec.controls.values())
    control = controls.pop() if len(controls) == 1 else "the algorithm in the next column"
    joined = {label for line in field.lines for label in line}
    is_run, is_ranked = bool(data.runs.any()), cells.is_ranked(view)
    is_beside_print = bool(cells.table) and not spec.added
    suspect = "? contradicts other printed numbers."
    ours = {
        "A mean has its SD in brackets.": any(entry.sd for entry in entries),
        _on_runs(data): True,
        "The least mean is bold.": any(entry.bold for entry in entries),
        _on_views(cells): True,
        field.note_on_marks(control): True,
        "Against quoted columns, the test is Welch's, and a difference within their last digit is a tie.": (
            spec.controls and joined.intersection(cells.quoted)
        ),
        "Quoted results are not marked or ranked where their budget or data may differ from ours.": (
            is_run and (spec.controls or spec.ranks) and set(cells.quoted) - joined
        ),
        "Tied means share their rank.": is_ranked,
        field.note_on_ranks(): is_ranked,
        "There are no ranks of ours, since not all of the paper's algorithms were run.": (
            spec.ranks and is_run and is_beside_print and not is_ranked
        ),
        "† a reconstruction.": data.reconstruction.any(),
        "‡ on stand-in data.": data.stand_in.any(),
        suspect: any(entry.flag == "?" for row in rows if not row.muted for entry in row.entries),
        spec.note: True,
    }
    printed = {
        "The printed totals cover all of the paper's functions.": is_beside_print
        and spec.controls
        and cells.is_partial,
        "The printed mean ranks are left out, since they cover more functions.": (
            is_beside_print and is_ranked and len(field.ranks) < len(cells.experiments)
        ),
        "Our median is shown where our mean is inconclusive.": any(
            row.labels[-1] == "our median" for row in rows
        ),
        suspect: not ours[suspect] and any(entry.flag == "?" for entry in entries),
    }
    legend = ", ".join(f"{symbol} {verdict}" for verdict, symbol in SYMBOLS.items() if symbol)
    is_judged = any(entry.verdict for entry in entries)
    stops = any(cells.experiments[case].stops for case in cells.cases)
    verdicts = {
        f"Against the printed result: {legend}.": is_judged,
        "A mean's verdict is no better than that on its evaluations.": is_judged and stops,
    }
    return {"note": _joined(ours), "printed_note": _joined(printed), "verdict_note": _joined(verdicts)}
