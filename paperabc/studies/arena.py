"""`arena`: your methods and result files beside the shipped runs on CEC2014."""

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from paperabc import checks
from paperabc.experiments.run_set import RunSet
from paperabc.papers.arena import protocol
from paperabc.papers.registry import Reproduction
from paperabc.problems.catalog import problem
from paperabc.replication.outcome import Outcome
from paperabc.studies.budgets import unequal_budgets
from paperabc.studies.compare import compare
from paperabc.studies.remarks import Remarks, ResultsWarning, some
from paperabc.studies.study import Study
from paperabc.studies.suites import ZERO_BELOW

LABELS = {function.problem: function.label for function in protocol.FUNCTIONS}
(SHIPPED_DIM,) = protocol.LEVELS


def arena(add: Any = (), *, dim: Any = SHIPPED_DIM, progress: bool = True, **parameters: Any) -> Study:
    """The five papers' algorithms, ABC and three outsiders on CEC2014, with yours first.

    `add` takes studies, such as those of `read_results`, and anything that `compare` takes as its methods.
    With studies, only their functions are used. The other arguments are the notebooks' parameters.

    The shipped runs serve at D = 30 with the default budget and seed, whatever `runs` asks of your methods.
    Anything else computes the contenders too. Errors below 1e-8 count as 0.
    """
    dim = checks.whole_number("dim", parameters.pop("dims", None) or dim, 2, checks.MAX_DIM)
    add = add if isinstance(add, Mapping) else _listed(add)
    studies, methods = _sorted_out(add)
    remarks = Remarks()
    theirs = _comparable([batch for study in studies for batch in study.batches], dim, remarks)
    rep = Reproduction("arena", dims=dim, **parameters)
    labels = [label for label in rep.plan.functions if label in LABELS.values()]
    if theirs:
        labels = [label for label in labels if label in {LABELS[batch.built_in_problem] for batch in theirs}]
        theirs = [batch for batch in theirs if LABELS[batch.built_in_problem] in labels]
    if not labels:
        raise ValueError("functions must name some of CEC2014's, and of those that any added study has")
    rep = Reproduction("arena", dims=dim, **parameters | {"functions": labels})
    cases = {e.function.label: e for e in rep.plan.experiments if e.part == "main"}
    if not cases:
        raise ValueError(f"algorithms must name some of {', '.join(a.label for a in protocol.CONTENDERS)}")
    given, budget = rep.parameters, cases[labels[0]].max_evals

    if methods:
        computed = compare(
            methods,
            [problem(case.function.problem, dim) for case in cases.values()],
            runs=given.runs or (cases[labels[0]].runs if rep.plan.is_small else protocol.RUNS),
            max_evals=budget,
            seed=given.seed,
            **vars(replace(given.execution, progress=progress)),
        )
        first = next(iter(add.values() if isinstance(add, Mapping) else add))
        theirs = [*theirs, *computed.batches] if isinstance(first, Study) else [*computed.batches, *theirs]
    _check_added(theirs, budget, remarks)
    if _is_shipped(rep, dim):
        rep = Reproduction("arena", dims=dim, **parameters | {"functions": labels, "runs": None})
    outcomes = rep.compute([e for e in rep.plan.experiments if e.part == "main"]).outcomes
    study = _together(theirs, outcomes, [note for study in studies for note in study.notes], remarks)
    for sentence in (*remarks.sentences(serious=True), *unequal_budgets(study.batches)):
        warnings.warn(sentence, ResultsWarning, stacklevel=2)
    return study


def is_comparable(batch: RunSet, dim: int = SHIPPED_DIM) -> bool:
    return batch.built_in_problem in LABELS and not batch.stand_in and batch.dim == dim and batch.has_errors


def _is_shipped(rep: Reproduction, dim: int) -> bool:
    given = rep.parameters
    is_default = given.max_evals in (None, protocol.EVALS_PER_DIM * dim) and given.seed == 0
    return is_default and given.scale == "reference" and dim == SHIPPED_DIM and not given.execution.fresh


def _sorted_out(add: Any) -> tuple[list[Study], Any]:
    """The studies, and the methods in the form that `compare` takes."""
    if isinstance(add, Mapping):
        studies = [_renamed(item, str(name)) for name, item in add.items() if isinstance(item, Study)]
        return studies, {name: item for name, item in add.items() if not isinstance(item, Study)}
    return [item for item in add if isinstance(item, Study)], [i for i in add if not isinstance(i, Study)]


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


def _comparable(batches: Sequence[RunSet], dim: int, remarks: Remarks) -> list[RunSet]:
    for batch in batches:
        if batch.built_in_problem not in LABELS or batch.stand_in:
            remark = (
                "left out, since the arena's runs are on CEC2014 (for results on it, pass suite='cec2014')"
            )
            remarks.warn(batch.problem, remark)
        elif batch.dim is None:
            remarks.warn(batch.method, "left out, since its dimension is unknown; pass dim= to read_results")
        elif batch.dim != dim:
            remark = f"left out at D = {batch.dim}; arena(dim={batch.dim}) would compute the contenders there"
            remarks.warn(batch.method, remark)
        elif not batch.has_errors:
            remarks.warn(batch.problem, "left out, since its runs are on another box than the suite's")
    kept = [batch for batch in batches if is_comparable(batch, dim)]
    if batches and not kept:
        reasons = " ".join(remarks.sentences(serious=True))
        raise ValueError(f"the results share no function with the arena at D = {dim}. {reasons}")
    return kept


def _check_added(batches: Sequence[RunSet], budget: int, remarks: Remarks) -> None:
    seen = set()
    for batch in batches:
        if (batch.method, batch.problem) in seen:
            raise ValueError(f"add has {batch.method} on {batch.problem} twice; a dict gives each its name")
        seen.add((batch.method, batch.problem))
        if batch.allowed is None and not (batch.nfev <= budget).all():
            remark = (
                f"its budget is unknown, while the others had {budget:,}; pass max_evals= to read_results"
            )
            remarks.warn(batch.method, remark)
    if stand_ins := [batch.problem for batch in batches if batch.stand_in]:
        remarks.warn(some(list(dict.fromkeys(stand_ins))), "these meet no runs on the official data")


def _shipped(outcome: Outcome, taken: set[str]) -> RunSet:
    name, ours = outcome.experiment.algorithm.name, outcome.cell.problem
    return RunSet.from_cell(
        f"{name} (arena)" if checks.plain(name) in taken else name,
        ours.name,
        outcome.cell,
        outcome.runs,
    )


def _together(
    theirs: Sequence[RunSet], outcomes: Sequence[Outcome], notes: list[str], remarks: Remarks
) -> Study:
    taken = {checks.plain(batch.method) for batch in theirs}
    batches = [*theirs, *(_shipped(outcome, taken) for outcome in outcomes)]
    order = list(LABELS)
    batches.sort(key=lambda batch: order.index(batch.built_in_problem))
    zeroed = [
        replace(batch, problem=batch.built_in_problem, zero_below=ZERO_BELOW, label="") for batch in batches
    ]
    return Study(zeroed, list(dict.fromkeys([*notes, *remarks.sentences(serious=True)])))
