"""What labels and the names of files say: the method, the function and the dimension."""

import functools
import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from paperabc import checks
from paperabc.problems.catalog import entries
from paperabc.studies.reading import vocabulary
from paperabc.studies.reading.cells import Cell, as_text, clean

USUAL_DIMS = {2, 5, 10, 15, 20, 30, 50, 100, 200, 500, 1000}

_FUNCTION = r"(?:f|fun|func|function|problem)[ _.-]?0*(?P<number>\d{1,3})"
_SUITE = r"(?P<suite>cec[ _-]?(?:20)?\d\d(?:-mex)?)"
_TITLED_FUNCTION = re.compile(rf"{_FUNCTION}(?P<title>[\s:(.].*)?", re.IGNORECASE)
_FUNCTIONS_OF_SUITES = (
    re.compile(rf"{_SUITE}[/_ -]+f?0*(?P<number>\d{{1,3}})", re.IGNORECASE),
    re.compile(rf"{_FUNCTION}[_-]+{_SUITE}", re.IGNORECASE),
)
_FUNCTION_IN_NAME = re.compile(rf"(?<![\dA-Za-z]){_FUNCTION}(?![\dA-Za-z])", re.IGNORECASE)
_RUN_IN_NAME = re.compile(r"[_ -]*(?<![\dA-Za-z])(?:run|trial|seed)[ _-]?\d+(?![\dA-Za-z])", re.IGNORECASE)
_DIM_IN_NAME = re.compile(
    r"(?:(?<![A-Z])D|(?<![A-Za-z])(?i:d|dim|dimension))[ _=]*(\d{1,4})(?![\dA-Za-z])"  # D30
    r"|(?<![\dA-Za-z])(?i:d|dim)-(\d{1,4})(?![\dA-Za-z])"  # D-30
    r"|(?<![\dA-Za-z])(\d{1,4})-?(?i:d|dim)(?![\dA-Za-z])"  # 30D
)
_OFFICIAL_NAMES = (
    re.compile(r"(.+?)[_ ]f?(\d{1,4})[_ ]d?(\d{1,4})d?", re.IGNORECASE),
    re.compile(r"(.+?)-f?(\d{1,4})-d-(\d{1,4})", re.IGNORECASE),
)
_GAP = "\0"  # stands where a label was taken out of a name
_DIM_AFTER_FUNCTION = re.compile(rf"_{_GAP}_(\d{{1,4}})$")  # as in ABC_sphere_30


class Labels(NamedTuple):
    """What is known of some runs. `problem` is a function's bare number, or a name."""

    method: str | None = None
    problem: str | None = None
    dim: int | None = None
    suite: str | None = None
    title: str | None = None  # the function's whole label, where it says more, as "F1 (shifted)" does

    def over(self, other: "Labels") -> "Labels":
        """These labels, and the other's where they are silent."""
        return Labels(
            self.method or other.method,
            self.problem or other.problem,
            self.dim or other.dim,
            self.suite or other.suite,
            self.title if self.problem else other.title,
        )


class PathLabels(NamedTuple):
    """What the name of a file says, together with those of its folders."""

    labels: Labels
    is_official: bool = False  # named as the competitions ask
    ending: str = ""  # the words after its function and dimension, as in Mine_F1_D30_time
    run: str = ""  # as in Mine_F1_run3
    folder: str = ""  # the nearest whose name is more than a function or a dimension


def natural(name: str) -> list[str]:
    """A sort key that puts F2 before F10."""
    return [part.zfill(12) if part.isdecimal() else part for part in re.split(r"(\d+)", name)]


@functools.cache
def _built_in() -> dict[str, str]:
    return {checks.plain(name): name for name in entries()}


def _bare(label: Cell) -> str:
    return unicodedata.normalize("NFKC", as_text(label)).strip("#% ")


@functools.lru_cache(maxsize=4096)
def function(label: Cell) -> str | None:
    """The function that a label such as F01, "F1: Bent Cigar", cec2014/1 or Rastrigin names, if any."""
    text = _bare(label)
    if found := _TITLED_FUNCTION.fullmatch(text):
        return found["number"]
    for pattern in _FUNCTIONS_OF_SUITES:
        if found := pattern.fullmatch(text):
            return f"{found['suite']}/{found['number']}"
    return _built_in().get(checks.plain(text))


def title(label: Cell) -> str | None:
    """A function's label, if it has words after its number."""
    found = _TITLED_FUNCTION.fullmatch(_bare(label))
    return as_text(label) if found and found["title"] else None


def of_problem(label: Cell) -> Labels:
    return Labels(problem=function(label) or as_text(label), title=title(label))


def is_run(label: Cell) -> bool:
    return bool(re.fullmatch(r"(run|trial|seed|rep|r)[ _.#-]*\d+", _bare(label), re.IGNORECASE))


def step(label: Cell) -> float | None:
    """The number in a label such as Iter20."""
    found = re.fullmatch(r"(?:iter|iteration|gen|generation|epoch)[ _.#-]*(\d+)", _bare(label).lower())
    return float(found[1]) if found else None


def evaluations(label: Cell) -> float | None:
    """The count in a label such as "Error when FEs = 1000"."""
    pattern = r"\b(?:n?fes?|evals|evaluations)\s*[=:]?\s*(\d+(?:\.\d*)?(?:e\+?\d+)?)$"
    found = re.search(pattern, as_text(label).lower())
    return float(found[1]) if found else None


def of_name(name: str, may_number_a_run: bool = False) -> PathLabels:
    """What a name such as D10_cPSO, F9 or ABC_rastrigin_30D says. What is left of it is the method."""
    rest, dim = clean(name), None
    if found := _DIM_IN_NAME.search(rest):
        rest, dim = rest.replace(found[0], _GAP, 1), int(found[1] or found[2] or found[3])
    if found := _FUNCTION_IN_NAME.search(rest):
        rest, problem = rest.replace(found[0], _GAP, 1), found["number"]
    else:
        rest, problem = _without_built_in(rest)
        if problem and not dim and (found := _DIM_AFTER_FUNCTION.search(rest)):
            rest, dim = rest[: found.start()] + _GAP, int(found[1])
    run = ""
    if may_number_a_run and (found := _RUN_IN_NAME.search(rest)):
        rest, run = rest.replace(found[0], "", 1), _tidied(found[0])
    ending = _tidied(rest.rpartition(_GAP)[2]) if _GAP in rest else ""
    labels = Labels(_tidied(rest) or None, problem, dim or None)
    return PathLabels(labels, ending=ending, run=run)


def number_runs(names: Sequence[str]) -> bool:
    """Whether these names are of single runs, as Mine_run1 and Mine_run2 are."""
    return len({_tidied(run) for name in names for run in _RUN_IN_NAME.findall(name)}) > 1


def _tidied(rest: str) -> str:
    return re.sub("__+", "_", rest.replace(_GAP, "")).strip("_ -,=")


def _without_built_in(name: str) -> tuple[str, str | None]:
    """The name without the built-in function that it is or has as a word, and that function."""
    words = [word.strip(_GAP) for word in reversed(name.split("_"))]
    for word in [name.strip(f"_ -{_GAP}"), *words]:
        if problem := _built_in().get(checks.plain(word.replace(_GAP, ""))):
            return name.replace(word, _GAP, 1), problem
    return name, None


def of_files(files: Sequence[PurePosixPath], dim: int | None) -> tuple[list[PathLabels], list[str]]:
    """What each file's path says, and the methods whose names put the dimension before the function."""
    are_runs = number_runs([file.stem for file in files]) or number_runs([f.parent.name for f in files])
    own = _with_bare_dims([of_name(file.stem, are_runs) for file in files], dim)
    methods_in = defaultdict(set)
    for file, said in zip(files, own, strict=True):
        methods_in[file.parent].add(said.labels.method)
    official = [_official_parts(file.stem, dim) for file in files]
    swapped = _swapped([parts for parts in official if parts], dim)

    has_folders = len(methods_in) > 1
    paths = []
    for file, said, parts in zip(files, own, official, strict=True):
        if parts:
            method, first, second = parts
            number, size = (second, first) if method in swapped else (first, second)
            said = PathLabels(Labels(method, str(number), size or None), is_official=True)
        folders = [of_name(folder, are_runs) for folder in reversed(file.parts[:-1])]
        paths.append(_with_folders(said, folders, has_folders and len(methods_in[file.parent]) == 1))
    return paths, sorted(swapped)


def _with_bare_dims(own: Sequence[PathLabels], dim: int | None) -> Sequence[PathLabels]:
    """In sphere_30 the number is no method but the dimension, unless the user gives one that none has."""
    numbers = {}
    for k, said in enumerate(own):
        if (
            said.labels.problem
            and not said.labels.dim
            and re.fullmatch(r"[1-9]\d{0,2}0", said.labels.method or "")
        ):
            numbers[k] = int(str(said.labels.method))
    if dim and dim not in numbers.values():
        return own
    settled = list(own)
    for k, number in numbers.items():
        settled[k] = PathLabels(own[k].labels._replace(method=None, dim=number), run=own[k].run)
    return settled


def _with_folders(said: PathLabels, folders: Sequence[PathLabels], is_called_so: bool) -> PathLabels:
    """Folders fill in what a file's name lacks.

    In DE/F1_convergence.csv the folder names the method, if there are several folders and all its files
    are called so.
    """
    labels, run, nearest = said.labels, said.run, ""
    for folder in folders:
        labels, run = labels.over(folder.labels), run or folder.run
        nearest = nearest or folder.labels.method or ""
    is_nameless = is_called_so and vocabulary.is_generic(labels.method or "")
    if is_nameless and nearest and not vocabulary.is_generic(nearest):
        labels = labels._replace(method=nearest)
    return said._replace(labels=labels, run=run, folder=nearest)


def _official_parts(stem: str, dim: int | None) -> tuple[str, int, int] | None:
    """The parts of Algorithm_Function_Dimension, unless its numbers are rather a date or a count."""
    for pattern in _OFFICIAL_NAMES:
        if parts := pattern.fullmatch(clean(stem)):
            first, second = int(parts[2]), int(parts[3])
            has_dim = not dim or not {first, second}.isdisjoint({dim, *USUAL_DIMS})
            return (parts[1], first, second) if has_dim and first <= max(USUAL_DIMS) else None
    return None


def _swapped(official: Sequence[tuple[str, int, int]], dim: int | None) -> set[str]:
    """The methods in whose files only the first number can be the dimension."""
    firsts, seconds = defaultdict(set), defaultdict(set)
    for method, first, second in official:
        firsts[method].add(first)
        seconds[method].add(second)
    swapped = set()
    for method in firsts:
        only_first_is_usual = firsts[method] <= USUAL_DIMS and not seconds[method] <= USUAL_DIMS | {dim}
        only_first_is_given = firsts[method] == {dim} and dim not in seconds[method]
        if only_first_is_usual or only_first_is_given:
            swapped.add(method)
    return swapped
