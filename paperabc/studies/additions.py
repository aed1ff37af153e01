"""What a user adds to the arena: sorting studies from methods, and finding the results that fit."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from paperabc import checks
from paperabc.experiments.run_set import RunSet
from paperabc.papers.arena.contests import CONTESTS, Contest
from paperabc.studies.remarks import Remarks
from paperabc.studies.study import Study


class Additions(NamedTuple):
    studies: list[Study]
    methods: Any  # in the form that `compare` takes
    studies_lead: bool  # a study was named first, so the studies come before the methods


def sorted_out(add: Any) -> Additions:
    """The argument `add` of `arena`: one item, a list, or a dict that names them."""
    if isinstance(add, Mapping):
        items = list(add.values())
        studies = [_renamed(item, str(name)) for name, item in add.items() if isinstance(item, Study)]
        methods: Any = {name: item for name, item in add.items() if not isinstance(item, Study)}
    else:
        items = _listed(add)
        studies = [item for item in items if isinstance(item, Study)]
        methods = [item for item in items if not isinstance(item, Study)]
    return Additions(studies, methods, bool(items) and isinstance(items[0], Study))


def _listed(add: Any) -> list[Any]:
    is_pair = isinstance(add, tuple | list) and len(add) == 2 and isinstance(add[1], Mapping)
    items = [add] if is_pair else checks.items([] if add is None else add)
    for item in items:
        if isinstance(item, os.PathLike) or (isinstance(item, str) and "/" in item):
            raise ValueError(f"add takes methods and studies; pass paperabc.read_results({str(item)!r}, ...)")
    return items


def _renamed(study: Study, name: str) -> Study:
    methods = dict.fromkeys(batch.method for batch in study.batches)
    names = {method: name if len(methods) == 1 else f"{name}: {method}" for method in methods}
    return replace(study, batches=[replace(s, method=names[s.method], label="") for s in study.batches])


def fits(batch: RunSet, contest: Contest, dims: Sequence[int]) -> bool:
    """Whether these are errors on one of the contest's own functions, at one of these dimensions."""
    is_official = batch.built_in_problem in contest.labels and not batch.stand_in
    return is_official and batch.dim in dims and batch.has_errors


def fitting(
    batches: Sequence[RunSet], contest: Contest, dims: Sequence[int], remarks: Remarks
) -> list[RunSet]:
    """Those that fit. The remarks say why each other one does not, and it is an error if none does."""
    for batch in batches:
        if not fits(batch, contest, dims):
            remarks.warn(*_why_not(batch, contest, dims))
    kept = [batch for batch in batches if fits(batch, contest, dims)]
    if batches and not kept:
        where = f"{contest.title} at D = {' or '.join(map(str, dims))}"
        reasons = " ".join(remarks.sentences(serious=True))
        raise ValueError(f"the results share no function with the arena on {where}. {reasons}")
    return kept


def _why_not(batch: RunSet, contest: Contest, dims: Sequence[int]) -> tuple[str, str]:
    """Whom a remark is about, and the remark."""
    if batch.stand_in:
        return batch.problem, "left out, since its runs are on stand-in data"
    if batch.built_in_problem not in contest.labels:
        advice = f"for results on it, pass suite={contest.suite!r} to read_results"
        for other in CONTESTS.values():
            if batch.built_in_problem in other.labels:
                advice = f"for its runs on {other.title}, pass suite={other.suite!r} to arena"
        return batch.problem, f"left out, since the arena's runs are on {contest.title} ({advice})"
    if batch.dim is None:
        return batch.method, "left out, since its dimension is unknown; pass dim= to read_results"
    if batch.dim not in contest.budgets:
        return batch.method, f"left out, since {contest.title} has no D = {batch.dim}"
    if batch.dim not in dims:
        return batch.method, f"left out at D = {batch.dim}; arena(dim={batch.dim}) would run the others there"
    return batch.problem, "left out, since its runs are on another box than the suite's"


def check(batches: Sequence[RunSet], budget: int, remarks: Remarks) -> None:
    """For the added runs at one dimension: refuse a name that comes twice, and remark on what is unequal."""
    seen = set()
    for batch in batches:
        if (batch.method, batch.problem) in seen:
            raise ValueError(f"add has {batch.method} on {batch.problem} twice; a dict gives each its name")
        seen.add((batch.method, batch.problem))
        if batch.allowed is None and not (batch.nfev <= budget).all():
            advice = "pass max_evals= to read_results"
            remarks.warn(batch.method, f"its budget is unknown, while the others had {budget:,}; {advice}")
        if batch.stand_in:
            remarks.warn(batch.problem, "these meet no runs on the official data")
