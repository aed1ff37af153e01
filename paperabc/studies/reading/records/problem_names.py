"""The name of the problem behind a file's label: as `paperabc.problem` names it, where the suite is known."""

from collections import defaultdict
from collections.abc import Sequence

from paperabc import checks
from paperabc.problems.catalog import entries
from paperabc.studies import suites
from paperabc.studies.reading.file_runs import FileRuns
from paperabc.studies.reading.place import Advice
from paperabc.studies.reading.request import ReadRequest
from paperabc.studies.remarks import some

UNNAMED = "unnamed"
TWO_NUMBERINGS = "CEC2017 has two numberings: 1 to 30 in its program, and 1 to 29 in its report, without F2"


def of_label(problem: str | None, suite: str | None) -> str:
    if problem is None:
        return UNNAMED
    inner, number = suites.split(problem)
    if number is not None:
        return f"{suites.suite_name(inner)}/{number}"
    if problem.isdecimal():
        return f"{suite}/{int(problem)}" if suite else f"F{int(problem)}"
    return problem


def built_in(name: str) -> str:
    """The name itself if it is that of a built-in problem or of a suite's function, and else ""."""
    return name if name.removeprefix("shifted ") in entries() or suites.split(name)[0] else ""


def _cec2017_number(name: str) -> int:
    """0 for any other problem."""
    suite, number = suites.split(name)
    return number if suite == "cec2017" and number else 0


def _renumbered(name: str) -> str:
    """From the report's 29 functions of CEC2017 to the program's 30."""
    number = _cec2017_number(name)
    return f"cec2017/{number + 1}" if number >= 2 else name


def chosen(request: ReadRequest) -> str:
    """The name of the problem that the user asks for, whose bare number counts as the files do."""
    name = of_label(request.labels.problem, request.labels.suite)
    return _renumbered(name) if request.numbering == 29 and str(request.labels.problem).isdecimal() else name


def of(found: Sequence[FileRuns]) -> list[str]:
    named = {runs: of_label(runs.labels.problem, runs.labels.suite) for runs in found}
    named |= _kept_apart(named)
    by_method = defaultdict(list)
    for runs in found:
        _check_labels(runs, named[runs])
        if _cec2017_number(named[runs]):
            by_method[runs.labels.method].append(runs)
    for group in by_method.values():
        if _counts_to_29(group, {_cec2017_number(named[runs]) for runs in group}):
            for runs in group:
                is_from_file = runs.inside.problem or runs.place.path.labels.problem
                named[runs] = _renumbered(named[runs]) if is_from_file else chosen(runs.place.request)
                runs.place.note("its functions from F2 on were renumbered to CEC2017's F3 to F30")
    return [named[runs] for runs in found]


def _kept_apart(named: dict[FileRuns, str]) -> dict[FileRuns, str]:
    """F1 (shifted) and F1 (rotated) keep their whole labels, if one method or one file has both."""
    titles = defaultdict(set)
    for runs, name in named.items():
        title = checks.plain(runs.labels.title or "")
        titles[name, "method", runs.labels.method].add(title)
        titles[name, "file", runs.place.name].add(title)
    shared = {name for (name, _, _), held in titles.items() if len(held) > 1}
    merged: dict[str, dict[str, FileRuns]] = defaultdict(dict)
    for runs, name in named.items():
        if name not in shared and runs.labels.title:
            merged[name].setdefault(checks.plain(runs.labels.title), runs)
    for group in (list(group.values()) for group in merged.values() if len(group) > 1):
        group[-1].place.warn(f"{some([str(runs.labels.title) for runs in group])} were read as one function")
    return {runs: runs.labels.title for runs, name in named.items() if name in shared and runs.labels.title}


def _check_labels(runs: FileRuns, name: str) -> None:
    place, labels, spell = runs.place, runs.labels, runs.place.request.spell
    if labels.problem is None:
        place.warn(f"the function is not named; name it, as in {spell(problem='cec2014/9')}")
    elif labels.problem.isdecimal() and not labels.suite and name != labels.title:
        example = spell(suite="cec2014")
        place.warn(f"the suite is not named, so its functions cannot meet ours; name it, as in {example}")
    elif name in ("cec2015/12", "cec2015/13", "cec2015/14", "cec2015/15"):
        place.warn(
            f"F12 to F15 of CEC2015 differ between the C program, which {spell(suite='cec2015')} means, and"
            f" the official MATLAB binary, which is {spell(suite='cec2015-mex')}"
        )
    if labels.dim is None:
        place.warn(f"the dimension is not given; give it, as in {spell(dim=30)}")


def _counts_to_29(group: Sequence[FileRuns], numbers: set[int]) -> bool:
    """Whether one method's functions of CEC2017 have the report's numbers. With an F30 they cannot."""
    place = group[0].place
    if 30 in numbers or place.request.numbering:
        return 30 not in numbers and place.request.numbering == 29
    if {2, 29} <= numbers:
        raise place.question(
            f"it has F2 and F29 but no F30. {TWO_NUMBERINGS}",
            Advice("it counts to 29, so that its F2 is the program's F3", suite="cec2017-29"),
            Advice("it counts to 30, and F30 is missing", suite="cec2017-30"),
        )
    if 2 in numbers:
        reports, programs = (place.request.spell(suite=f"cec2017-{count}") for count in (29, 30))
        place.warn(
            f"{TWO_NUMBERINGS}; the first was assumed, which {programs} confirms, and {reports} is the other"
        )
    return False
