"""What the user says of the files: the arguments of `read_results`, cleaned, and how to advise of others."""

import difflib
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from paperabc import checks
from paperabc.studies import suites
from paperabc.studies.reading import cells, names
from paperabc.studies.reading.names import Labels
from paperabc.studies.remarks import some

Columns = Mapping[str, Sequence[str]]  # the headings of each role

LAYOUTS = (
    "checkpoints-by-runs",
    "runs-by-checkpoints",
    "runs-by-functions",
    "functions-by-runs",
    "runs-by-methods",
    "methods-by-runs",
)
ARRAY_LAYOUTS = ("methods-by-functions", "functions-by-methods")  # of MATLAB's struct and cell arrays
FOLDER = "(folder)"  # stands in `columns` for the name of a file's folder
LABEL_ROLES = ("method", "problem", "dim", "suite")
RESULT_ROLES = ("error", "best", "result")

_ROLES = {role: role for role in (*LABEL_ROLES, *RESULT_ROLES, "run", "evals", "step", "budget")}
_ROLES |= {"ignore": "ignore", "only": "only", "algorithm": "method", "function": "problem"}
_ROLES |= {"nfev": "evals", "max_evals": "budget", "checkpoint": "step", "iteration": "step", "value": "best"}
_VALUES = {"errors": "errors", "error": "errors"} | dict.fromkeys(("raw", "best", "values", "value"), "raw")


@dataclass(frozen=True)
class ReadRequest:
    labels: Labels
    values: str | None
    layout: str | None
    array_layout: str | None
    max_evals: int | None
    encoding: str | None
    decimal: str | None
    columns: Columns
    maximize: bool | None
    numbering: int | None  # the number of functions in CEC2017, as the files count them
    is_command: bool  # so advice is spelt as options
    names_met: set[str] = field(default_factory=set)  # grows as files are read, to catch misspelt headings

    @classmethod
    def of(cls, typed: Mapping[str, Any], is_command: bool = False) -> "ReadRequest":
        """From the arguments of `read_results`, by their names."""
        given = {name: value for name, value in typed.items() if not checks.is_blank(value)}
        suite, numbering = _suite(given.get("suite"))
        layouts = [
            checks.one_of("layout", x, LAYOUTS + ARRAY_LAYOUTS) for x in checks.items(given.get("layout", []))
        ]
        request = cls(
            _labels(given, suite),
            values=_VALUES[checks.one_of("values", given["values"], _VALUES)] if "values" in given else None,
            layout=next((layout for layout in layouts if layout in LAYOUTS), None),
            array_layout=next((layout for layout in layouts if layout in ARRAY_LAYOUTS), None),
            max_evals=checks.whole_number("max_evals", given["max_evals"], 1)
            if "max_evals" in given
            else None,
            encoding=_encoding(given.get("encoding")),
            decimal=given.get("decimal"),
            columns=_columns(given.get("columns", {})),
            maximize=checks.flag("maximize", given["maximize"]) if "maximize" in given else None,
            numbering=numbering,
            is_command=is_command,
        )
        if request.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {request.decimal!r}")
        if request.maximize and request.values == "errors":
            raise ValueError("a smaller error is always better, so maximize goes only with raw values")
        return request

    @property
    def sign(self) -> int:
        """The factor that makes smaller results the better ones."""
        return -1 if self.maximize else 1

    def roles_of(self, labels: Sequence[str], by_number: bool = False) -> dict[int, str]:
        """The roles that `columns` gives to these headings, sheets, variables or files, by position."""
        roles: dict[int, str] = {}
        for role, headings in self.columns.items():
            for heading in headings if role != "only" else ():
                roles |= dict.fromkeys(self.find(heading, labels, by_number), role)
        return roles

    def find(self, heading: str, labels: Sequence[str], by_number: bool) -> list[int]:
        """Where a heading is among the labels. An exact match wins; a number may count columns from 1."""
        found = [k for k, label in enumerate(labels) if label == heading]
        found = found or [k for k, label in enumerate(labels) if checks.plain(label) == checks.plain(heading)]
        if not found and by_number and heading.isdecimal() and 1 <= int(heading) <= len(labels):
            found = [int(heading) - 1]
        self.names_met.update([heading] if found else labels)
        return found

    def check_columns_were_met(self) -> None:
        for role, headings in self.columns.items():
            for heading in headings:
                name = heading.partition("=")[0].strip() if role == "only" else heading
                if name not in self.names_met:
                    known = sorted(self.names_met - {""})
                    near = difflib.get_close_matches(name, known, 1)
                    hint = f"did you mean {near[0]!r}?" if near else f"there are {some(known)}"
                    raise ValueError(f"no column, sheet, variable or file is named {name!r}; {hint}")

    def argument(self, name: str) -> str:
        """An argument's name, as this user would type it."""
        return f"--{name.replace('_', '-')}" if self.is_command else f"{name}="

    def spell(self, **answer: Any) -> str:
        """Arguments as this user would type them. `columns` and `layout` keep what they already say."""
        if "columns" in answer:
            answer["columns"] = self._with_earlier_columns(answer["columns"])
        if "layout" in answer:
            other = self.layout if answer["layout"] in ARRAY_LAYOUTS else self.array_layout
            answer["layout"] = ",".join(filter(None, [other, answer["layout"]]))
        if self.is_command:
            return " ".join(self._option(name, value) for name, value in answer.items())
        return ", ".join(f"{name}={value!r}" for name, value in answer.items())

    def _with_earlier_columns(self, added: Columns) -> dict[str, str | list[str]]:
        renamed = {heading for headings in added.values() for heading in headings}
        merged = {}
        for role in dict.fromkeys([*self.columns, *added]):
            earlier = [heading for heading in self.columns.get(role, ()) if heading not in renamed]
            if headings := [*earlier, *added.get(role, ())]:
                merged[role] = headings if len(headings) > 1 else headings[0]
        return merged

    def _option(self, name: str, value: Any) -> str:
        if isinstance(value, bool):
            return f"--{name}" if value else f"--no-{name}"
        if isinstance(value, dict):
            value = ",".join(f"{role}={one}" for role, said in value.items() for one in _listed(said))
        return f"{self.argument(name)} {_for_a_shell(str(value))}"


def _for_a_shell(word: str) -> str:
    """In double quotes where that is safe, since Windows knows no others."""
    quoted = shlex.quote(word)
    return quoted if quoted == word or re.search(r'["$`!\\]', word) else f'"{word}"'


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple | set) else [value]


def _suite(typed: Any) -> tuple[str | None, int | None]:
    """The suite, and the numbering in cec2017-29 or cec2017-30."""
    if typed is None:
        return None, None
    if numbered := re.fullmatch(r"(?:cec)?(?:20)?17(29|30)", checks.plain(str(typed))):
        return "cec2017", int(numbered[1])
    return suites.suite_name(typed), None


def _labels(given: Mapping[str, Any], suite: str | None) -> Labels:
    method = cells.clean(str(given["method"])) if "method" in given else None
    dim = checks.whole_number("dim", given["dim"], 1, checks.MAX_DIM) if "dim" in given else None
    problem = given.get("problem")
    if problem is None:
        return Labels(method, None, dim, suite)
    if hasattr(problem, "bounds"):
        problem, dim = problem.name, dim or problem.dim
    title = names.title(str(problem))
    problem = names.function(str(problem)) or str(problem).strip()
    if inner := suites.split(problem)[0]:
        if suite not in (None, suites.suite_name(inner)):
            raise ValueError(f"problem {problem!r} is not of the suite {suite!r}")
        suite = suites.suite_name(inner)
    return Labels(method, problem, dim, suite, title)


def _encoding(typed: Any) -> str | None:
    if typed is None:
        return None
    try:
        "".encode(str(typed))
    except LookupError:
        raise ValueError(f"unknown encoding {typed!r}; try one such as 'cp1251' or 'gbk'") from None
    return str(typed)


def _columns(typed: Any) -> Columns:
    """From a dict, or from text such as "method=Optimizer,error=error_val"."""
    if isinstance(typed, str) and "=" in typed:
        pairs = [part.partition("=")[::2] for part in re.split(r"[,;](?=\s*\w+\s*=)", typed)]
    elif isinstance(typed, Mapping):
        pairs = [(role, heading) for role, said in typed.items() for heading in _listed(said)]
    else:
        raise ValueError(f"columns must pair roles with headings, as in method=Optimizer, not {typed!r}")
    columns: dict[str, list[str]] = {}
    for pair in pairs:
        role, heading = (cells.clean(str(part)) for part in pair)
        if role.lower() not in _ROLES and heading.lower() in _ROLES:  # the order of pandas' rename
            role, heading = heading, role
        role = _ROLES[checks.one_of("role in columns", role, _ROLES)]
        if not heading or (role == "only" and "=" not in heading):
            example = "Indicator=Fitness" if role == "only" else "a heading"
            raise ValueError(f"in columns, {role} needs {example}, not {heading!r}")
        columns.setdefault(role, []).append(heading)
    return columns
