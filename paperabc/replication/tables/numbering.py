"""A paper's tables by their numbers, and the names of their files."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from paperabc import checks
from paperabc.replication.protocol import DESCRIBED
from paperabc.replication.results import Results
from paperabc.replication.tables import ranks, setup
from paperabc.replication.tables.cells import CHOSEN
from paperabc.reports.tables.table import Table

# Makes a table from a `Reproduction`, the table's number and a reading.
Recipe = Callable[[Any, int, str], Table]
Recipes = Mapping[int, Recipe]


def table_number(typed: Any, known: Iterable[int]) -> int:
    """From 3, "3" or "Table 3"."""
    numbers = sorted(known)
    digits = re.sub(r"(?i)^tab(le)?[._ ]*|\.0$", "", str(typed).strip())
    if digits.isdecimal() and int(digits) in numbers:
        return int(digits)
    if not numbers:
        raise ValueError(f"there are no numbered tables here, so no table {typed!r}")
    nearest = min(numbers, key=lambda number: abs(number - int(digits))) if digits.isdecimal() else None
    suggestion = f"did you mean {nearest}? The" if nearest else "the"
    raise ValueError(
        f"unknown table {typed!r}; {suggestion} paper's tables are {', '.join(map(str, numbers))}"
    )


def reading_name(typed: Any, results: Results) -> str:
    if checks.is_blank(typed):
        return DESCRIBED
    readings = dict.fromkeys(e.algorithm.reading for e in results.protocol)
    return checks.one_of("reading", typed, dict.fromkeys([DESCRIBED, CHOSEN, *readings]))


def file_stem(name: int | str, reading: str) -> int | str:
    if reading == DESCRIBED:
        return name
    return "_".join(
        [f"{name:02}" if isinstance(name, int) else name, *re.findall("[a-z0-9-]+", reading.lower())]
    )


def functions(caption: str, labels: Sequence[str] = (), part: str = "main") -> Recipe:
    return lambda rep, number, _: setup.functions(rep.results, f"Table {number}. {caption}", labels, part)


def settings(caption: str, labels: Sequence[str]) -> Recipe:
    return lambda rep, number, _: setup.settings(rep.results, f"Table {number}. {caption}", labels)


def friedman_ranks(rep: Any, number: int, reading: str) -> Table:
    return ranks.friedman_ranks(rep.results, number, ranks.cases_under(rep.results, number, reading), reading)


def post_hoc(rep: Any, number: int, reading: str) -> Table:
    return ranks.post_hoc(rep.results, number, ranks.cases_under(rep.results, number, reading), reading)


def suite_tests(rep: Any, number: int, reading: str) -> Table:
    return ranks.suite_tests(rep.results, number, reading)
