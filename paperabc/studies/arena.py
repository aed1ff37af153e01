"""`arena`: your methods and result files beside the five papers' algorithms, on a CEC suite."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from paperabc import checks
from paperabc.experiments.plan import thinned
from paperabc.experiments.run_set import RunSet
from paperabc.papers.arena.contests import CEC2014, CONTESTS, Contest
from paperabc.papers.registry import Reproduction
from paperabc.problems.catalog import problem
from paperabc.replication.outcome import Outcome
from paperabc.replication.protocol import Experiment
from paperabc.studies import additions, suites
from paperabc.studies.budgets import unequal_budgets
from paperabc.studies.compare import compare
from paperabc.studies.remarks import Remarks, ResultsWarning
from paperabc.studies.study import Study

LABELS = CEC2014.labels


def arena(
    add: Any = (),
    *,
    suite: str = "cec2014",
    dim: int | str | Iterable[int] | None = None,
    functions: str | Iterable[str | int] | None = None,
    algorithms: str | Iterable[str] | None = None,
    runs: int | None = None,
    max_evals: int | None = None,
    options: str | Mapping[str, Any] | None = None,
    scale: str = "reference",
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    fresh: bool = False,
    store_dir: str | Path | None = None,
    progress: bool = True,
    **unknown: Any,
) -> Study:
    """Set your methods or result files beside the five papers' algorithms, on a competition's functions.

    The other contenders are plain ABC, MPEDE and L-SHADE, and on CEC2014 also CMA-ES. Their runs ship with
    paperabc, so only your methods are run. Another dimension, budget, seed or scale runs the contenders too.
    As in the competitions, errors below 1e-8 count as 0.

    Parameters
    ----------
    add : Study, method, list or dict, optional
        Studies, such as those of `read_results`, and anything that `compare` takes as its methods. A dict
        names them. With studies, only the functions and dimensions that they have are used.
    suite : {"cec2014", "cec2017", "cec2022"}, default "cec2014"
        The competition whose functions, budgets and numbers of runs are used.
    dim : int, str or list, optional
        The dimensions. The default is those of the shipped runs: 30, or for CEC2022 both 10 and 20.
    functions : str or list, optional
        Such as "F1, F9" or "F1-F10". The default is all but CEC2017's F2, which its organisers withdrew.
    algorithms : str or list, optional
        The contenders to keep, such as "ABC, sdABC".
    runs : int, optional
        How many runs your methods make on each function: by default 51, or 30 on CEC2022. Shipped runs are
        all kept, whatever this is.
    max_evals : int, optional
        The evaluations that one run may use. The default is the competition's budget.
    options : dict or str, optional
        Other settings for a contender, such as "ABC.limit=100", which is then run anew.
    scale : {"reference", "quick", "smoke", "paper"}, default "reference"
        "quick" and "smoke" take a few functions and runs, and "paper" gives CMA-ES as many runs as the rest.
    seed : int, default 0
        Every run's random numbers follow from it. The shipped runs have seed 0.
    workers : int, optional
        How many runs are made at once. The default is one on each core, or one for your own Python code.
    scheduler : str, optional
        The address of a Dask scheduler whose workers make the runs, such as "tcp://127.0.0.1:8786".
    fresh : bool, default False
        Whether to compute every run anew, even those that are shipped or stored.
    store_dir : str or pathlib.Path, optional
        The folder in which finished runs are kept. The default is in the user's cache.
    progress : bool, default True
        Whether to show a progress bar while runs are computed.
    **unknown
        `dims` stands for `dim`, and `output_dir` has no effect, so that a notebook's parameters can be
        passed on. Any other argument is an error, which says what to write instead.

    Returns
    -------
    Study
        All the runs, with yours first.

    Examples
    --------
    >>> study = paperabc.arena(functions="F1, F9", algorithms="sdABC, ABC")
    >>> study.runs.groupby("method", sort=False).size().to_dict()
    {'sdABC': 102, 'ABC': 102}
    """
    contest = CONTESTS[checks.one_of("suite", suites.suite_name(suite), CONTESTS)]
    progress = checks.flag("progress", progress)
    typed: dict[str, Any] = {
        "dims": unknown.pop("dims", None) or dim,
        "functions": functions,
        "algorithms": algorithms,
        "runs": runs,
        "max_evals": max_evals,
        "options": options,
        "scale": scale,
        "seed": seed,
        "workers": workers,
        "scheduler": scheduler,
        "fresh": fresh,
        "store_dir": store_dir,
        **unknown,
    }
    whole, added, remarks = Reproduction(contest.protocol, **typed), additions.sorted_out(add), Remarks()
    offered = [batch for study in added.studies for batch in study.batches]
    theirs = additions.fitting(offered, contest, whole.plan.levels, remarks)
    chosen = _chosen_functions(whole, contest, theirs, remarks)

    batches: list[RunSet] = []
    for level in whole.plan.levels:
        from_files = [b for b in theirs if b.dim == level and b.built_in_problem in chosen]
        names = [name for name in chosen if not theirs or any(b.built_in_problem == name for b in from_files)]
        if not names:
            continue
        labels = [contest.labels[name] for name in names]
        rep = _contenders(contest, typed | {"dims": level, "functions": labels})
        experiments = [e for e in rep.plan.experiments if e.part == "main"]
        computed = _run_methods(added.methods, whole, experiments, progress) if added.methods else []
        yours = [*from_files, *computed] if added.studies_lead else [*computed, *from_files]
        additions.check(yours, experiments[0].max_evals, remarks)
        batches += _together(yours, rep.compute(experiments, progress=progress).outcomes, names)
    if not batches:
        raise ValueError(
            f"functions must name some of {contest.title}'s, and of those that any added study has"
        )

    notes = [note for study in added.studies for note in study.notes]
    notes += [*remarks.sentences(serious=True), *remarks.sentences(serious=False)]
    for sentence in (*remarks.sentences(serious=True), *unequal_budgets(batches)):
        warnings.warn(sentence, ResultsWarning, stacklevel=2)
    return Study(batches, list(dict.fromkeys(notes)))


def is_comparable(batch: RunSet, dim: int = 30) -> bool:
    """Whether these runs can meet the contenders on CEC2014 at this dimension."""
    return additions.fits(batch, CEC2014, [dim])


def beside_shipped_runs(study: Study) -> Study:
    """A study with the shipped runs on its functions, of whichever suite. No run is computed.

    Results that no shipped run matches stay in the study, among themselves.

    Parameters
    ----------
    study : Study
        Results, such as those of `read_results`.
    """
    joined: list[RunSet] = []
    notes, apart = list(study.notes), list(study.batches)
    for contest in CONTESTS.values():
        fitting = [batch for batch in apart if additions.fits(batch, contest, contest.shipped_dims)]
        ranked = [b for b in fitting if contest.labels[b.built_in_problem] not in contest.unranked]
        if ranked:
            together = arena(Study(fitting, []), suite=contest.suite)
            joined += together.batches
            notes += together.notes
            apart = [batch for batch in apart if batch not in fitting]
    if apart:
        where = [f"{c.title} at D = {' and '.join(map(str, c.shipped_dims))}" for c in CONTESTS.values()]
        notes.append(f"Some results stand apart, since the shipped runs are only on {', '.join(where)}.")
    return Study([*joined, *apart], notes)


def _chosen_functions(
    rep: Reproduction, contest: Contest, theirs: Sequence[RunSet], remarks: Remarks
) -> list[str]:
    """The names of the problems that the parameters select. An unranked one must be asked for."""
    chosen = []
    for name, label in contest.labels.items():
        if label in contest.unranked and not rep.parameters.functions:
            if any(batch.built_in_problem == name for batch in theirs):
                remarks.note(name, "left out, as is the custom, since the organisers withdrew it")
        elif label in rep.plan.functions:
            chosen.append(name)
    return chosen


def _contenders(contest: Contest, typed: dict[str, Any]) -> Reproduction:
    """The contenders' runs at one dimension. Where the shipped ones serve, all of them do."""
    rep = Reproduction(contest.protocol, **typed)
    if not any(e.part == "main" for e in rep.plan.experiments):
        known = dict.fromkeys(
            e.algorithm.label for e in rep.paper.experiments(rep.plan.levels) if e.part == "main"
        )
        raise ValueError(f"algorithms must name some of {', '.join(known)}")
    given, (dim,) = rep.parameters, rep.plan.levels
    is_default = given.max_evals in (None, contest.budget(dim)) and given.seed == 0
    if (
        is_default
        and given.scale == "reference"
        and dim in contest.shipped_dims
        and not given.execution.fresh
    ):
        whatever_the_runs: dict[str, Any] = typed | {"runs": None}
        return Reproduction(contest.protocol, **whatever_the_runs)
    return rep


def _run_methods(methods: Any, rep: Reproduction, like: Sequence[Experiment], progress: bool) -> list[RunSet]:
    """Your methods, on the functions and the budget of these experiments, which share one dimension."""
    given, sample = rep.parameters, like[0]
    problems = [problem(name, sample.dim) for name in dict.fromkeys(e.function.problem for e in like)]
    study = compare(
        methods,
        problems,
        runs=given.runs or (sample.runs if rep.plan.is_small else rep.paper.runs),
        max_evals=sample.max_evals,
        seed=given.seed,
        **vars(replace(given.execution, progress=progress)),
    )
    return [_at_checkpoints(batch, problems[0].checkpoints) for batch in study.batches]


def _at_checkpoints(batch: RunSet, shares: Sequence[float]) -> RunSet:
    """With the checkpoints of the shipped runs. Beside their coarse curves, a finer one would look faster."""
    if not shares or not batch.budget:
        return batch
    return replace(batch, histories=[thinned(history, shares, batch.budget) for history in batch.histories])


def _contender(outcome: Outcome, taken: set[str]) -> RunSet:
    name, solved = outcome.run_set.label or outcome.experiment.algorithm.name, outcome.cell.problem
    name = f"{name} (arena)" if checks.plain(name) in taken else name
    return _at_checkpoints(
        RunSet.from_cell(name, solved.name, outcome.cell, outcome.runs), solved.checkpoints
    )


def _together(yours: Sequence[RunSet], outcomes: Sequence[Outcome], names: list[str]) -> list[RunSet]:
    """In the order of the functions, and on each of them yours first."""
    taken = {checks.plain(batch.method) for batch in yours}
    batches = [*yours, *(_contender(outcome, taken) for outcome in outcomes)]
    batches.sort(key=lambda batch: names.index(batch.built_in_problem))
    return [replace(b, problem=b.built_in_problem, zero_below=suites.ZERO_BELOW, label="") for b in batches]
