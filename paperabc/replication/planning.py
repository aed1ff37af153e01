"""From a paper and its parameters to the runs that they ask for."""

import functools
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from paperabc.algorithms.registry import as_method
from paperabc.experiments import runner
from paperabc.experiments.plan import Cell, Found, Request
from paperabc.problems.catalog import built_in
from paperabc.problems.data import loader
from paperabc.problems.data.dataset import Dataset
from paperabc.problems.problem import Problem
from paperabc.replication import changed_options, reference
from paperabc.replication.parameters import Parameters
from paperabc.replication.protocol import Experiment, Panels, Paper
from paperabc.reports.stats.verdicts import FEWEST_RUNS

SMOKE_RUNS, SMOKE_EVALS = 3, 400


@dataclass(frozen=True)
class Plan:
    paper: Paper
    parameters: Parameters

    @property
    def is_small(self) -> bool:
        return self.parameters.scale in ("smoke", "quick")

    @property
    def levels(self) -> list[int]:
        return self.parameters.dims or list(self.paper.levels[:1] if self.is_small else self.paper.levels)

    @functools.cached_property
    def _at_levels(self) -> list[Experiment]:
        is_whole = tuple(self.levels) == self.paper.levels
        return self.paper.protocol if is_whole else list(self.paper.experiments(self.levels))

    @functools.cached_property
    def functions(self) -> list[str]:
        every = dict.fromkeys(e.function.label for e in self._at_levels)
        by_scale = {"smoke": self.paper.smoke, "quick": self.paper.quick}.get(self.parameters.scale, every)
        return [label for label in every if label in (self.parameters.functions or by_scale)]

    @functools.cached_property
    def experiments(self) -> list[Experiment]:
        """The selected experiments, with the runs, budget and options that the parameters give them."""
        algorithms = self.parameters.algorithms
        selected = [
            self.scaled(experiment)
            for experiment in self._at_levels
            if experiment.function.label in self._functions_of(experiment.part)
            and (not algorithms or experiment.algorithm.label in algorithms)
        ]
        return changed_options.apply(selected, self.parameters.options)

    def _functions_of(self, part: str) -> Sequence[str]:
        if self.parameters.scale == "quick" and not self.parameters.functions:
            return self.paper.quick_studies.get(part, self.functions)
        return self.functions

    def scaled(self, experiment: Experiment) -> Experiment:
        given = self.parameters
        budget = given.max_evals or (SMOKE_EVALS if given.scale == "smoke" else experiment.max_evals)
        is_printed = experiment.level in self.paper.levels
        comparable = (
            experiment.comparable and is_printed and budget == experiment.max_evals and given.scale != "smoke"
        )
        return replace(
            experiment, runs=self._runs(experiment, is_printed), max_evals=budget, comparable=comparable
        )

    def _runs(self, experiment: Experiment, is_printed: bool) -> int:
        given = self.parameters
        if given.scale != "reference":
            return given.runs or {"smoke": SMOKE_RUNS, "quick": self.paper.quick_runs}.get(
                given.scale, experiment.runs
            )
        shipped = experiment.runs if experiment.shipped is None else experiment.shipped
        if shipped and is_printed:
            return given.runs or shipped
        is_new = (experiment.algorithm.label, experiment.part) not in self._studies_with_shipped_runs
        is_asked_for = not is_printed or (given.algorithms and is_new) or (given.dims and given.runs)
        return (given.runs or FEWEST_RUNS) if is_asked_for else 0

    @functools.cached_property
    def _studies_with_shipped_runs(self) -> set[tuple[str, str]]:
        """By label and part. To name such an algorithm selects its runs, and asks for no further ones."""
        return {(e.algorithm.label, e.part) for e in self._at_levels if e.shipped != 0}

    def cases(self, panels: Panels) -> list[tuple[str, int]]:
        """The functions and levels of a figure: the paper's, or the nearest that the parameters leave."""
        there = dict.fromkeys((e.function.label, e.level) for e in self.experiments if self._fits(e, panels))
        if exact := [case for case in panels.cases if case in there]:
            return exact
        labels = {label for label, _ in panels.cases}
        return ([case for case in there if case[0] in labels] or list(there))[: len(panels.cases)]

    @staticmethod
    def _fits(e: Experiment, panels: Panels) -> bool:
        return (
            e.runs > 0
            and e.part == panels.part
            and e.algorithm.label in (panels.algorithms or [e.algorithm.label])
            and e.algorithm.reading in (panels.readings or [e.algorithm.reading])
        )

    def drawn(self, panels: Panels) -> list[Experiment]:
        """The experiments behind a figure, in the order of its panels."""
        fitting = [e for e in self.experiments if self._fits(e, panels)]
        return [e for case in self.cases(panels) for e in fitting if (e.function.label, e.level) == case]

    def requests(
        self, experiments: Sequence[Experiment], get_data: Callable[[str], Dataset], histories: bool = False
    ) -> list[Request]:
        detailed = {e for panels in self.paper.panels.values() for e in self.drawn(panels)}
        problems: dict[tuple[str, int, str], Problem] = {}
        requests = []
        for e in experiments:
            name = e.function.problem, e.dim, json.dumps(e.function.settings)
            if name not in problems:
                problems[name] = built_in(e.function.problem, e.dim, e.function.settings, get_data)
            method, budget = as_method(e.algorithm.method), e.algorithm.real_evals(e.max_evals)
            cell = Cell(
                method, e.algorithm.options, problems[name], budget, self.parameters.seed, e.target, e.stops
            )
            requests.append(Request(cell, e.runs, histories or e in detailed))
        return requests

    def resolve(
        self, experiments: Sequence[Experiment], histories: bool = False
    ) -> tuple[list[Request], Found]:
        """A request for each experiment, and the runs at hand. Only lacking runs need their data."""
        execution = self.parameters.execution
        requests = self.requests(experiments, loader.promised, histories)
        shipped = {} if self.is_small or execution.fresh else reference.find(self.paper.name, requests)
        found = runner.look_up(requests, execution, shipped)
        lacking = [k for k, request in enumerate(requests) if runner.missing([request], found)]
        for k, request in zip(
            lacking, self.requests([experiments[k] for k in lacking], loader.load, histories), strict=True
        ):
            requests[k] = request
        return requests, found
