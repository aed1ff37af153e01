"""Choosing among what was read by `method`, `problem` and `dim`, and checking that the rest fits together."""

from collections.abc import Sequence
from dataclasses import replace

from paperabc import checks
from paperabc.experiments.run_set import ProblemKey, RunSet
from paperabc.studies import suites
from paperabc.studies.reading import vocabulary
from paperabc.studies.reading.place import Advice, Place, Question
from paperabc.studies.reading.records import problem_names
from paperabc.studies.reading.request import FOLDER, ReadRequest
from paperabc.studies.remarks import some

Placed = Sequence[tuple[Place, RunSet]]


def chosen(placed: Placed, request: ReadRequest) -> Placed:
    given = request.labels
    if given.dim:
        placed = _at_dim(placed, given.dim)
    if given.problem:
        placed = _on_problem(placed, request)
    elif given.suite:
        held = {suites.split(record.problem)[0] for _, record in placed} - {""}
        if held and given.suite not in held:
            raise ValueError(f"suite is {given.suite}, but the files say {some(sorted(held))}")
    return _of_method(placed, given.method) if given.method else placed


def _at_dim(placed: Placed, dim: int) -> Placed:
    held = sorted({record.dim or 0 for _, record in placed})
    if dim not in held:
        raise ValueError(f"dim is {dim}, but the files say D = {', '.join(map(str, held))}")
    return [(place, record) for place, record in placed if record.dim == dim]


def _on_problem(placed: Placed, request: ReadRequest) -> Placed:
    name = problem_names.chosen(request)
    for typed in filter(None, (request.labels.title, name)):
        if fitting := [
            (p, record) for p, record in placed if checks.plain(record.problem) == checks.plain(typed)
        ]:
            return fitting
    held = dict.fromkeys(record.problem for _, record in placed)
    raise ValueError(f"problem is {name}, but the files hold {some(list(held))}")


def _of_method(placed: Placed, method: str) -> Placed:
    """A single method takes the given name."""
    held = dict.fromkeys(record.method for _, record in placed)
    if len(held) == 1:
        return [(place, replace(record, method=method)) for place, record in placed]
    name = checks.one_of("method", method, held)
    return [(place, record) for place, record in placed if record.method == name]


def check_together(placed: Placed) -> None:
    places: dict[tuple[str, ProblemKey], Place] = {}
    firsts: dict[ProblemKey, tuple[Place, RunSet]] = {}
    for place, record in placed:
        if (record.method, record.problem_key) in places:
            raise _held_twice(places[record.method, record.problem_key], place, record)
        places[record.method, record.problem_key] = place
        other, first = firsts.setdefault(record.problem_key, (place, record))
        if first.maximize != record.maximize:
            raise place.without_handle().question(
                f"it disagrees with {other.name} on which way is better on {record.case}",
                Advice("larger results are better in both", maximize=True),
            )
        if first.has_errors != record.has_errors:
            raise place.question(
                f"of it and {other.name}, one has errors on {record.case} and one raw values, and the optimum"
                " is unknown",
                Advice("both hold errors", values="errors"),
            )


def _held_twice(first: Place, second: Place, record: RunSet) -> Question:
    choices = []
    handles = [first.handle, second.handle]
    if first.path.folder != second.path.folder:
        choices.append(Advice("each folder has methods of its own", columns={"method": [FOLDER]}))
        handles = [first.path.folder, second.path.folder]
        if record.method == second.path.labels.method and not vocabulary.is_optimiser(record.method):
            choices.append(Advice(f"{record.method} is no method", columns={"ignore": [record.method]}))
    elif second.name.endswith(f"[{second.handle}]") and first.handle != second.handle:
        choices.append(Advice("each sheet is a method", columns={"result": handles}))
    choices += [
        Advice(f"{x} is to be left out", columns={"ignore": [x]}) for x in dict.fromkeys(handles) if x
    ]
    doubt = f"it and {first.name} both hold {record.method} on {record.case}"
    return (
        second.without_handle().question(doubt, *choices) if choices else Question(f"{second.name}: {doubt}")
    )
