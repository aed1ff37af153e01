"""What each column of a table holds: what the user says, or else what a known heading says."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from paperabc.studies.reading import names, vocabulary
from paperabc.studies.reading.cells import as_text, is_text
from paperabc.studies.reading.place import Place
from paperabc.studies.reading.request import LABEL_ROLES, RESULT_ROLES
from paperabc.studies.reading.tables.grids import CellGrid


@dataclass(frozen=True)
class Headings:
    texts: Sequence[str]
    roles: Sequence[str]  # "" for an unknown column, and "side" for one run, function or checkpoint
    handles: Sequence[str]  # how `columns` names each: by its heading, or else by its number
    declared: frozenset[int]  # the columns whose role the user gave

    def all(self, *roles: str) -> list[int]:
        return [k for k, role in enumerate(self.roles) if role in roles]

    def first(self, *roles: str) -> int | None:
        return next(iter(self.all(*roles)), None)

    def has(self, *roles: str) -> bool:
        return self.first(*roles) is not None

    def unexplained(self, with_counters: bool = False) -> list[int]:
        """The columns that may tell methods or problems apart, or checkpoints, for all that is known."""
        unused = [k for k in self.all("ignore", "result") if k not in self.declared]
        settings = [k for k in unused if vocabulary.may_be_setting(self.texts[k])]
        counters = [k for k in unused if with_counters and vocabulary.may_be_counter(self.texts[k])]
        return sorted({*self.all("", "budget"), *settings, *counters})

    def name(self, k: int) -> str:
        """For a message."""
        return self.texts[k] if self.handles[k] == self.texts[k] else f"column {self.handles[k]}"


def of(grid: CellGrid, place: Place) -> Headings:
    texts = [as_text(heading) for heading in grid.header]
    declared = place.request.roles_of(texts, by_number=True)
    roles = _each_once([declared.get(k) or _recognised(grid, k, place) for k in range(len(texts))], declared)
    naming = [k for k, role in enumerate(roles) if role in ("", "side") and _names_functions(grid, k)]
    if naming and "problem" not in roles:
        roles[naming[0]] = "problem"
    counts = Counter(texts)
    handles = [text if text and counts[text] == 1 else str(k + 1) for k, text in enumerate(texts)]
    return Headings(texts, roles, handles, frozenset(declared))


def _each_once(roles: Sequence[str], declared: dict[int, str]) -> list[str]:
    """A column loses its role if the user gave that to another, or if one further left has it."""
    taken = set(declared.values()) - {"ignore"}
    if not taken.isdisjoint(RESULT_ROLES):
        taken.update(RESULT_ROLES)
    settled = list(roles)
    for k, role in enumerate(roles):
        if k not in declared and role in taken:
            settled[k] = "" if role in LABEL_ROLES else "ignore"
        elif role in (*LABEL_ROLES, "run", "evals", "step", "budget"):
            taken.add(role)
    return settled


def _names_functions(grid: CellGrid, k: int) -> bool:
    return all(is_text(row[k]) and names.function(row[k]) for row in grid.rows)


def _recognised(grid: CellGrid, k: int, place: Place) -> str:
    heading = grid.header[k]
    if heading in ("f", "F") and all(isinstance(x, str) or x in range(1, 100) for x in grid.column(k)):
        return "problem"  # and otherwise the function's value
    if role := vocabulary.role(heading):
        return role
    if isinstance(heading, float):
        return "side" if sum(isinstance(other, float) for other in grid.header[:50]) > 1 else ""
    is_checkpoint = names.step(heading) is not None or names.evaluations(heading) is not None
    if is_checkpoint or names.is_run(heading) or names.function(heading):
        return "side"
    if _may_label_rows(grid, k) or _may_name_a_function(heading, place):
        return ""
    return "ignore" if vocabulary.is_aside(heading) else ""


def _may_name_a_function(heading: str, place: Place) -> bool:
    """Where the user has named the method, "Saddle point" is rather a function than coordinates."""
    expects_functions = place.request.labels.method or place.request.layout == "runs-by-functions"
    return bool(expects_functions) and " " in heading and not vocabulary.is_time(heading)


def _may_label_rows(grid: CellGrid, k: int) -> bool:
    """The corner of a matrix may hold any words, such as its file's name."""
    return k == 0 and grid.is_text(0) and len(set(grid.column(0))) == len(grid.rows)
