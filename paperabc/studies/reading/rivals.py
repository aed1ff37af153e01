"""What may become a rival method. Times and coordinates never do, nor an unknown name in silence."""

from collections import defaultdict
from collections.abc import Sequence

from paperabc.studies.reading import vocabulary
from paperabc.studies.reading.file_runs import FileRuns
from paperabc.studies.reading.place import Advice, Place
from paperabc.studies.reading.request import RESULT_ROLES
from paperabc.studies.remarks import NoRuns, some

ASIDE = "skipped, since its name says that it holds no results of runs"
MOST_CHOICES = 6


def among(names: Sequence[str], place: Place, *others: Advice) -> dict[int, Place]:
    """Which of these headings or variables hold results, by position. If several do, each is a method."""
    roles = place.request.roles_of(names)
    if declared := {k: place.declared(role) for k, role in roles.items() if role in RESULT_ROLES}:
        return declared
    kept = _without_asides({k: name for k, name in enumerate(names) if k not in roles}, place)
    if len(kept) > 1:
        _check_are_methods(list(kept.values()), place, others)
    return dict.fromkeys(kept, place)


def _without_asides(names: dict[int, str], place: Place) -> dict[int, str]:
    """A name such as x may hold the results if nothing else does, but times never do."""
    untimed = {k: name for k, name in names.items() if not vocabulary.is_time(name)}
    kept = {k: name for k, name in untimed.items() if not vocabulary.is_aside(name)} or untimed
    if not kept:
        raise NoRuns("holds no runs, only times or what was to be ignored")
    if left_out := [name for k, name in names.items() if k not in kept]:
        place.note(f"these were not read as results: {some(left_out)}")
    return kept


def _check_are_methods(names: Sequence[str], place: Place, others: Sequence[Advice]) -> None:
    """They are if one is named like an optimiser, and none is named like the results."""
    unknown = [name for name in names if not vocabulary.is_optimiser(name)]
    if len(unknown) == len(names) or any(map(vocabulary.is_result, unknown)):
        likeliest = sorted(names, key=lambda name: not vocabulary.is_result(name))[:MOST_CHOICES]
        raise place.question(
            f"it is unclear whether {some(names)} are methods, or only one of them holds the results",
            *(Advice(f"only {name} holds results", columns={"result": [name]}) for name in likeliest),
            *(others or [Advice("each of them is a method", columns={"result": names})]),
        )
    if unknown:
        _warn_of_unknown(unknown, place)


def _warn_of_unknown(unknown: Sequence[str], place: Place) -> None:
    advice = place.request.spell(columns={"ignore": unknown[:1]})
    place.warn(f"only its name makes a method of {some(unknown)}; to leave one out, pass {advice}")


def are_surely_results(runs: FileRuns, name: str) -> bool:
    """Whether runs count although the name of their file or sheet speaks of times or statistics."""
    is_labelled = runs.has_heading and (runs.inside.method or runs.inside.problem or runs.kind == "errors")
    return runs.are_curves or bool(is_labelled and not vocabulary.is_time(name))


def check_files(found: Sequence[FileRuns]) -> list[FileRuns]:
    """Look at the methods that only a file's or a sheet's name gives, and leave out stray numbers."""
    has_functions = any(runs.labels.problem for runs in found)
    kept, by_problem = [], defaultdict(list)
    for runs in found:
        place, labels = runs.place, runs.labels
        is_named_by_path = not (runs.inside.method or place.is_declared)
        if is_named_by_path and has_functions and not labels.problem:
            advice = place.request.spell(columns={"result": [place.handle]})
            place.warn(f"skipped, since it names no function and the other files do; {advice} reads it")
            continue
        kept.append(runs)
        if not runs.inside.method:
            by_problem[labels.problem, labels.dim].append(runs)
    for group in by_problem.values():
        if len({runs.labels.method for runs in group}) > 1:
            _check_endings(group)
            _check_names(group)
    return kept


def _check_endings(group: Sequence[FileRuns]) -> None:
    """Mine_F1_D30 and Mine_F1_D30_zeit are rather two records of the same runs than two methods."""
    by_beginning = defaultdict(list)
    for runs in group:
        path = runs.place.path
        beginning = (path.labels.method or "").removesuffix(path.ending).strip("_ -")
        if beginning and not vocabulary.is_generic(beginning) and not runs.place.is_declared:
            by_beginning[beginning].append(runs.place)
    for places in by_beginning.values():
        plain = [place for place in places if not _names_a_variant(place.path.ending)]
        endings = {place.path.ending for place in plain}
        if len(endings) > 1 and any(not ending or vocabulary.is_generic(ending) for ending in endings):
            first, *_, last = sorted(plain, key=lambda place: place.path.ending)
            one, other = str(first.path.labels.method), str(last.path.labels.method)
            raise last.without_handle().question(
                f"it is unclear whether this and {first.name} are two methods, or about the same runs",
                Advice(f"{other} is no method", columns={"ignore": [other]}),
                Advice(f"{one} is no method", columns={"ignore": [one]}),
                Advice("both are methods", columns={"result": [other]}),
            )


def _names_a_variant(ending: str) -> bool:
    return vocabulary.is_optimiser(ending) or any(character.isdigit() for character in ending)


def _check_names(group: Sequence[FileRuns]) -> None:
    for runs in group:
        place, method = runs.place, runs.labels.method or ""
        is_shown = runs.has_heading or runs.are_curves or place.path.is_official or place.is_declared
        if not (is_shown or vocabulary.is_optimiser(method)):
            _warn_of_unknown([method], place)
