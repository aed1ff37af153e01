"""What a study holds, in a table and a sentence, so that its reader can check it before any conclusion."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from paperabc.experiments.run_set import RunSet
from paperabc.studies.remarks import some

HEADINGS = ["Method", "Problems", "Dimensions", "Runs of each", "Budget"]


def rows(run_sets: Sequence[RunSet]) -> list[list[str]]:
    """One for each method, under `HEADINGS`."""
    by_method = defaultdict(list)
    for run_set in run_sets:
        by_method[run_set.method].append(run_set)
    return [_row(method, group) for method, group in by_method.items()]


def _row(method: str, group: Sequence[RunSet]) -> list[str]:
    problems = list(dict.fromkeys(run_set.problem_key.label for run_set in group))
    dims = [str(dim or "unknown") for dim in sorted({run_set.dim or 0 for run_set in group})]
    budgets = [run_set.allowed for run_set in group if run_set.allowed]
    listed = (
        some(problems) if len(problems) <= 3 else f"{len(problems)}, from {problems[0]} to {problems[-1]}"
    )
    return [method, listed, ", ".join(dims), _span(map(len, group)), _span(budgets) if budgets else "unknown"]


def _span(counts: Iterable[int]) -> str:
    distinct = sorted(set(counts))
    return f"{distinct[0]:,}" if len(distinct) == 1 else f"{distinct[0]:,} to {distinct[-1]:,}"


def direction(run_sets: Sequence[RunSet]) -> str:
    """Which numbers are compared, and which way is better."""
    problems: dict[str, dict[str, None]] = defaultdict(dict)
    for run_set in run_sets:
        if run_set.maximize:
            rule = "raw values, and higher is better"
        elif run_set.has_errors:
            rule = "errors (the value less the optimum), and lower is better"
        else:
            rule = "raw values, and lower is better"
        problems[rule][run_set.problem_key.label] = None
    if len(problems) == 1:
        return f"The results are {next(iter(problems))}."
    return " ".join(f"On {some(list(names))}, the results are {rule}." for rule, names in problems.items())


def as_text(run_sets: Sequence[RunSet]) -> str:
    """For a terminal."""
    table = [HEADINGS, *rows(run_sets)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
    return "\n".join([*lines, "", direction(run_sets)])
