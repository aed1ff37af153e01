"""`read_results`: other people's result files, and our own, as a study."""

import contextlib
import warnings
from typing import Any

from paperabc.studies.budgets import unequal_budgets
from paperabc.studies.reading import result_files
from paperabc.studies.reading.formats import sources
from paperabc.studies.reading.names import Labels, PathLabels
from paperabc.studies.reading.ours import stores
from paperabc.studies.reading.place import Place
from paperabc.studies.reading.records import oddities, problem_names, selection
from paperabc.studies.reading.request import ReadRequest
from paperabc.studies.remarks import Remarks, ResultsWarning, some
from paperabc.studies.study import Study


def read_results(
    path: Any,
    *,
    suite: Any = None,
    method: str | None = None,
    problem: Any = None,
    dim: Any = None,
    values: str | None = None,
    layout: str | None = None,
    columns: Any = None,
    maximize: bool | None = None,
    max_evals: Any = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Study:
    """Read the results of runs from files, to compare them with each other or with the shipped runs.

    Start with the path alone. Where a file can be understood in several ways, an error shows what was found
    and lists the argument to add for each.

    Parameters
    ----------
    path : str, Path or a list of them
        A file, a folder or a zip. Files may be text (such as CSV, or the CEC competitions' format),
        workbooks (.xlsx, .xls, .ods), MATLAB files or a run store.
    suite : str, optional
        The suite of functions that the files only number, such as "cec2014". "cec2017-29" is CEC2017
        numbered from 1 to 29, without its F2.
    method : str, optional
        The method's name, if the files do not give one. If they hold several methods, the one to read.
    problem : str, int or Problem, optional
        The function, such as "rastrigin" or "cec2014/9". If the files hold several, the one to read.
    dim : int, optional
        The dimension. If the files hold several, the one to read.
    values : {"errors", "raw"}, optional
        Whether the optimum has been subtracted from the numbers, or they are the function's own values.
    layout : str, optional
        What the rows and the columns of a matrix are: "runs-by-functions", "runs-by-methods",
        "checkpoints-by-runs", or the reverse of one. For a MATLAB struct or cell array,
        "methods-by-functions" or its reverse.
    columns : dict, optional
        What headings mean, such as ``{"method": "Optimizer", "error": "error_val"}``. The keys are "method",
        "problem", "dim", "suite", "run", "evals", "step" (an iteration), "budget", "error", "best" (a raw
        value), "result" (either), "ignore" and "only" (as in "Indicator=Fitness"). Each takes a heading, a
        column's number from 1, or a list of them. "ignore" and the three kinds of result also take the name
        of a sheet, a variable or a file.
    maximize : bool, optional
        True if larger results are better, as with accuracies. Otherwise smaller ones are.
    max_evals : int, optional
        The budget of a run, in evaluations. With it, results for each iteration can be drawn as curves.
    encoding : str, optional
        The encoding of text that is not Unicode, such as "gbk".
    decimal : {".", ","}, optional
        The decimal mark, where a number such as 1,234 leaves it open.

    Returns
    -------
    Study
        As from `compare`. Its `notes` say what was assumed or left out.

    Raises
    ------
    ValueError
        If the files hold no runs, or leave a question open.

    Examples
    --------
    >>> import pathlib, tempfile, paperabc
    >>> file = pathlib.Path(tempfile.mkdtemp(), "results.csv")
    >>> _ = file.write_text("Solver,Trial,gap,seconds\\nMine,1,0.5,9\\nMine,2,1.5,8\\n")
    >>> study = paperabc.read_results(file, problem="cec2014/9", dim=30, columns={"error": "gap"})
    >>> study.runs[["method", "error", "best"]]
      method  error   best
    0   Mine    0.5  900.5
    1   Mine    1.5  901.5
    """
    typed = {"suite": suite, "method": method, "problem": problem, "dim": dim, "values": values}
    typed |= {"layout": layout, "columns": columns, "maximize": maximize, "max_evals": max_evals}
    typed |= {"encoding": encoding, "decimal": decimal}
    study, doubts = read(path, ReadRequest.of(typed))
    for sentence in doubts:
        warnings.warn(sentence, ResultsWarning, stacklevel=2)
    return study


def read(path: Any, request: ReadRequest) -> tuple[Study, list[str]]:
    """The study, and the sentences that its user should be warned with."""
    paths, remarks = sources.paths(path), Remarks()
    store = Place("the store", PathLabels(Labels()), request, remarks)
    with contextlib.ExitStack() as stack:
        found = sources.find(paths, stack, remarks)
        stored = stores.read([source for source in found if source.is_stored], remarks)
        files = [source for source in found if not source.is_stored]
        placed = [(store, record.on_built_in(problem_names.built_in(record.problem))) for record in stored]
        placed += result_files.read(files, request, remarks, is_all=not stored)
    request.check_columns_were_met()
    if not placed:
        raise ValueError(f"{some([str(path) for path in paths])} holds no result files")
    if stored and request.maximize:
        raise ValueError("the runs in a store were minimised, so maximize does not go with one")
    chosen = selection.chosen(placed, request)
    selection.check_together(chosen)
    oddities.warn_of(chosen, remarks)
    doubts = remarks.sentences(serious=True)
    study = Study([record for _, record in chosen], [*doubts, *remarks.sentences(serious=False)])
    return study, [*doubts, *unequal_budgets(study.batches)]
