"""Questions about a column that the reader does not know, but that divides the rows into groups.

To pass over such a column would pool what may be different methods, problems or checkpoints.
"""

from collections import Counter
from collections.abc import Sequence

from paperabc.studies.reading import cells
from paperabc.studies.reading.cells import Cell, as_text
from paperabc.studies.reading.place import Advice, Place, Question
from paperabc.studies.reading.request import RESULT_ROLES
from paperabc.studies.reading.tables.grids import CellGrid
from paperabc.studies.reading.tables.headings import Headings
from paperabc.studies.remarks import some

MOST_VALUES = 4  # that are offered for `only`
FLAGS = [{"0", "1"}, {"false", "true"}, {"no", "yes"}]


def forms_groups(column: Sequence[Cell]) -> bool:
    """Whether at least two values recur, and most rows have one of them."""
    if {as_text(cell).lower() for cell in set(column)} in FLAGS:
        return _was_set(column)
    sizes = [size for size in Counter(x for x in column if not cells.is_missing(x)).values() if size > 1]
    return len(sizes) > 1 and sum(sizes) > 0.9 * len(column)


def _was_set(flags: Sequence[Cell]) -> bool:
    """A setting is on for one half of the runs, or for every other. An outcome is scattered."""
    half = len(flags) // 2
    halves, alternate = (flags[:half], flags[half:]), (flags[::2], flags[1::2])
    return half > 1 and any(len(set(a)) == len(set(b)) == 1 for a, b in (halves, alternate))


def check_words(grid: CellGrid, parts: Sequence[CellGrid], heads: Headings, place: Place) -> None:
    """Ask about a column of words that groups the rows of one method and problem."""
    worded = [k for k in heads.unexplained() if grid.is_text(k)]
    has_named_rows = 0 in worded and len(set(grid.column(0))) == len(grid.rows)
    if has_named_rows and not heads.has(*RESULT_ROLES):
        return
    for k in worded:
        for part in parts:
            if forms_groups(part.column(k)):
                raise question(part, heads, k, place)


def question(part: CellGrid, heads: Headings, k: int, place: Place, symptom: str = "") -> Question:
    name, handle = heads.name(k), heads.handles[k]
    values = [as_text(cell) for cell in dict.fromkeys(part.column(k))]

    def adding_to(role: str, condition: str) -> Advice:
        return Advice(
            f"{name} {condition}", columns={role: [*(heads.handles[j] for j in heads.all(role)), handle]}
        )

    choices = [adding_to("method", "tells methods apart"), adding_to("problem", "tells problems apart")]
    if part.is_text(k):
        for value in values[:MOST_VALUES]:
            choices.append(Advice(f"only {value} is to be read", columns={"only": [f"{handle}={value}"]}))
    else:
        counted = {
            "step": "counts a run's checkpoints",
            "evals": "counts evaluations",
            "dim": "is the dimension",
        }
        counting = [adding_to(role, words) for role, words in counted.items() if not heads.has(role)]
        choices = counting + choices if len(values) > MOST_VALUES else choices + counting
    if _repeats_a_run(part, heads) or not (heads.has("run") or part.is_text(k)):
        choices.append(adding_to("run", "tells runs apart"))
    if not _repeats_a_run(part, heads):
        choices.append(Advice(f"{name} makes no difference", columns={"ignore": [handle]}))
    return place.question(f"{symptom}it is unclear what {name} means, which has {some(values)}", *choices)


def _run_keys(part: CellGrid, heads: Headings) -> list[tuple[Cell, ...]]:
    """What must differ from row to row: the run, and its checkpoint."""
    columns = heads.all("run", "evals", "step")
    return [tuple(row[k] for k in columns) for row in part.rows]


def is_log(part: CellGrid, heads: Headings) -> bool:
    """Whether a run has a row for each of its checkpoints."""
    runs = {tuple(row[k] for k in heads.all("run")) for row in part.rows}
    return heads.has("run") and heads.has("evals", "step") and len(runs) < len(part.rows)


def _repeats_a_run(part: CellGrid, heads: Headings) -> bool:
    return heads.has("run") and len(set(_run_keys(part, heads))) < len(part.rows)


def check_runs_differ(part: CellGrid, heads: Headings, place: Place, results: Sequence[int]) -> None:
    """Where two rows hold the same run, ask about the column that tells them apart."""
    if not _repeats_a_run(part, heads):
        return
    seen: dict[tuple[Cell, ...], int] = {}
    for second, key in enumerate(_run_keys(part, heads)):
        if (first := seen.setdefault(key, second)) != second:
            break
    telling = [
        k for k in heads.unexplained(with_counters=True) if part.rows[first][k] != part.rows[second][k]
    ]
    telling = [k for k in telling if k not in results and not part.is_empty(k)]
    runs = heads.all("run")
    run = as_text(part.rows[first][runs[0]])
    symptom = f"lines {part.lines[first]} and {part.lines[second]} both hold run {run}, and "
    if telling:
        raise question(part, heads, min(telling, key=lambda k: len(set(part.column(k)))), place, symptom)
    raise place.question(
        f"{symptom}no column tells them apart",
        Advice("they are different runs all the same", columns={"ignore": [heads.handles[k] for k in runs]}),
    )
