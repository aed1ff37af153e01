"""What may become a rival method. Times and coordinates never do, nor an unknown name in silence."""

import re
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
    each = others or [Advice("each of them is a method", columns={"result": names})]
    _check_are_no_records(names, place, each)
    if len(unknown) == len(names) or any(map(vocabulary.is_result, unknown)):
        likeliest = sorted(names, key=lambda name: not vocabulary.is_result(name))[:MOST_CHOICES]
        known = [name for name in names if name not in unknown]
        only_known = [Advice(f"only {some(known)} are methods", columns={"result": known})]
        raise place.question(
            f"it is unclear whether {some(names)} are methods, or only one of them holds the results",
            *(Advice(f"only {name} holds results", columns={"result": [name]}) for name in likeliest),
            *(only_known if len(known) > 1 else []),
            *each,
        )
    if unknown:
        _warn_of_unknown(unknown, place)


def _check_are_no_records(names: Sequence[str], place: Place, others: Sequence[Advice]) -> None:
    """PSO_best and PSO_pop are rather two records of the same runs than two methods."""
    by_beginning, by_ending = defaultdict(list), defaultdict(list)
    for name in names:
        parts = re.fullmatch(r"(.+)[._ ](.+)", name)
        beginning, ending = parts.groups() if parts else (name, "")
        if vocabulary.is_optimiser(beginning) and not _names_a_variant(ending):
            by_beginning[beginning].append(ending)
            by_ending[ending].append(name)
    for beginning, endings in by_beginning.items():
        is_variant = set(endings) == {"", "best"}  # as ABC/best is
        if len(endings) > 1 and any(map(vocabulary.is_generic, endings)) and not is_variant:
            alike = [by_ending[ending] for ending in endings[:MOST_CHOICES]]
            raise place.question(
                f"several names begin with {beginning}, and it is unclear which hold results",
                *(Advice(f"the results are in {some(group)}", columns={"result": group}) for group in alike),
                *others,
            )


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
    ending_in: dict[str, dict[str, None]] = defaultdict(dict)  # one answer then settles every method
    for runs in group:
        ending_in[runs.place.path.ending][str(runs.place.path.labels.method)] = None
    for places in by_beginning.values():
        plain = [place for place in places if not _names_a_variant(place.path.ending)]
        endings = {place.path.ending for place in plain}
        if len(endings) > 1 and any(not ending or vocabulary.is_generic(ending) for ending in endings):
            first, *_, last = sorted(plain, key=lambda place: place.path.ending)
            one, other = str(first.path.labels.method), str(last.path.labels.method)
            ones = list(ending_in[first.path.ending]) if first.path.ending else [one]
            others = list(ending_in[last.path.ending])
            raise last.without_handle().question(
                f"it is unclear whether this and {first.name} are two methods, or about the same runs",
                Advice(f"{other} is no method", columns={"ignore": others}),
                Advice(f"{one} is no method", columns={"ignore": ones}),
                Advice("both are methods", columns={"result": others}),
            )


def _names_a_variant(ending: str) -> bool:
    return vocabulary.is_optimiser(ending) or any(character.isdigit() for character in ending)


def _check_names(group: Sequence[FileRuns]) -> None:
    for runs in group:
        place, method = runs.place, runs.labels.method or ""
        is_shown = runs.has_heading or runs.are_curves or place.path.is_official or place.is_declared
        if not (is_shown or vocabulary.is_optimiser(method)):
            _warn_of_unknown([method], place)
