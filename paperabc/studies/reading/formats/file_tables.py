"""The tables in one file: its text, its sheets or its variables, each with the labels that its name gives."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from paperabc.studies.reading import names, rivals, vocabulary
from paperabc.studies.reading.cells import Rows
from paperabc.studies.reading.formats import matlab, sources, text, workbooks
from paperabc.studies.reading.names import Labels, PathLabels
from paperabc.studies.reading.place import Advice, Place
from paperabc.studies.remarks import ONLY_STATISTICS, NoRuns
from paperabc.studies.suites import SUITES

MOST_SHOWN = 8  # variables, with a question
Tables = Iterator[tuple[Place, Rows]]


def of(content: bytes, suffix: str, file: Place) -> Tables:
    if suffix in sources.MATLAB:
        yield from _of_variables(matlab.variables(content), file)
    elif suffix in sources.WORKBOOKS and not workbooks.is_text(content, suffix):
        yield from _of_sheets(workbooks.sheets(content, suffix), file)
    else:
        yield file, text.split(text.decode(content, file), file)


def _inside(file: Place, name: str, said: PathLabels, has_company: bool) -> Place:
    """The place of a sheet or a variable, whose name says this."""
    path = file.path._replace(labels=said.labels.over(file.path.labels), run=said.run or file.path.run)
    return replace(file, name=f"{file.name} [{name}]", path=path, handle=name if has_company else file.handle)


def _without_method(said: PathLabels) -> PathLabels:
    return said._replace(labels=said.labels._replace(method=None))


def _of_sheets(sheets: dict[str, Rows], file: Place) -> Tables:
    if not sheets:
        raise NoRuns("holds no runs: it is empty")
    titles = list(sheets)
    declared = {titles[k]: role for k, role in file.request.roles_of(titles).items()}
    kept = _without_statistics(titles, declared, file)
    are_runs = names.number_runs(kept)
    said = {title: names.of_name(title, are_runs) for title in kept}
    main = {title for title in kept if not vocabulary.is_aside(said[title].labels.method or "")}
    for title in kept:
        is_method = len(kept) > 1 and (title in declared or _names_a_method(said[title], len(main)))
        place = _inside(
            file, title, said[title] if is_method else _without_method(said[title]), len(kept) > 1
        )
        if title in declared:
            place = place.declared(declared[title])
        elif main and title not in main:
            place = replace(place, aside=title)
        yield place, sheets[title]


def _without_statistics(titles: list[str], declared: dict[str, str], file: Place) -> list[str]:
    kept = []
    for title in titles:
        if (declared.get(title) or vocabulary.role(title)) in ("statistic", "ignore"):
            file.remarks.note(f"{file.name} [{title}]", rivals.ASIDE)
        else:
            kept.append(title)
    if not kept:
        raise NoRuns(ONLY_STATISTICS)
    return kept


def _names_a_method(sheet: PathLabels, sheets_of_results: int) -> bool:
    name = sheet.labels.method or ""
    if vocabulary.role(name) or re.fullmatch(r"Sheet ?\d*", name):
        return False
    return sheets_of_results != 1 or vocabulary.is_optimiser(name)


def _of_variables(variables: dict[str, matlab.Variable], file: Place) -> Tables:
    """Variables that differ only in a function or a dimension, as err_F1 and err_F2 do, go together."""
    are_runs = names.number_runs(list(variables))
    said = {name: names.of_name(name, are_runs) for name in variables}
    stems = {name: (said[name].labels.method or "").strip(".") for name in variables}
    named = list(dict.fromkeys(stem for stem in stems.values() if stem))
    preview = "\n".join(_described(name, variables[name]) for name in list(variables)[:MOST_SHOWN])
    places = rivals.among(named, replace(file, preview=preview)) if named else {}
    chosen = {named[k]: place for k, place in places.items()}
    for name, variable in variables.items():
        stem = stems[name]
        if stem and stem not in chosen:
            continue
        is_method = len(chosen) > 1 or (len(variables) > 1 and vocabulary.is_optimiser(stem))
        own = said[name] if is_method else _without_method(said[name])
        place = _inside(replace(chosen.get(stem, file), preview=""), name, own, has_company=False)
        if () in variable:
            yield place, _rows(variable[()], name)
        else:
            yield from _of_array(name, variable, replace(place, preview=_described(name, variable)))


def _described(name: str, variable: matlab.Variable) -> str:
    position, array = list(variable.items())[-1]
    size = " × ".join(map(str, array.shape)) or "1"
    return f"    {name}: {' × '.join(map(str, position)) + ' arrays of ' if position else ''}{size} numbers"


def _rows(array: np.ndarray, name: str) -> Rows:
    if array.ndim > 2:
        raise ValueError(f"{name} has {array.ndim} dimensions; save each method's runs as a matrix")
    return np.atleast_1d(array).reshape(array.shape[0] if array.ndim else 1, -1).tolist()


def _of_array(name: str, variable: matlab.Variable, place: Place) -> Tables:
    """A struct or cell array, such as results(method, function).err."""
    depths = {len(position) for position in variable}
    if depths not in ({1}, {2}):
        raise ValueError(f"{name} has too many indices; save each method's runs as a matrix")
    layout = place.request.array_layout or _array_layout(name, variable, place)
    for position, array in variable.items():
        at = dict(zip(layout.split("-by-"), position, strict=False))
        method = None
        if "methods" in at:
            top, dot, field = name.partition(".")
            method = f"{top}{{{at['methods']}}}{dot}{field}"  # as in results{2}.err
        said = PathLabels(Labels(method, str(at["functions"]) if "functions" in at else None))
        element = _inside(place, ", ".join(map(str, position)), said, has_company=False)
        yield replace(element, is_declared=True), _rows(array, name)


def _array_layout(name: str, variable: matlab.Variable, place: Place) -> str:
    position, array = list(variable.items())[-1]
    if len(position) == 2:
        raise place.question(
            f"it does not say what the two indices of {name} count",
            Advice(
                f"it has {position[0]} methods and {position[1]} functions", layout="methods-by-functions"
            ),
            Advice(
                f"it has {position[0]} functions and {position[1]} methods", layout="functions-by-methods"
            ),
        )
    known = place.known(Labels())
    suite = SUITES.get(known.suite or "")
    if known.problem or (suite and array.ndim == 2 and len(suite.optima) in array.shape):
        place.warn(f"each of its {len(variable)} arrays was taken as a method")
        return "methods-by-functions"
    raise place.question(
        f"it does not say what the index of {name} counts",
        Advice(f"it has {position[0]} methods", layout="methods-by-functions"),
        Advice(f"it has {position[0]} functions", layout="functions-by-methods"),
    )
