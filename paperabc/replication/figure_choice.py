"""From what a user asks to see to the experiments that a figure draws."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from paperabc import checks
from paperabc.algorithms.registry import as_method
from paperabc.replication import parameters
from paperabc.replication.planning import Plan
from paperabc.replication.protocol import DESCRIBED, Experiment, Panels, Paper
from paperabc.replication.tables.cells import CHOSEN

ALL = "all"
MOST_BOXES = 11  # in a panel, unless more are asked for


def _main_experiments(paper: Paper) -> list[Experiment]:
    """Those of the main comparison at the lowest dimension."""
    return [e for e in paper.protocol if e.part == "main" and e.level == paper.levels[0]]


def default_panels(paper: Paper, kind: str) -> Panels:
    """What `convergence`, `strategies` or `boxes` shows when it is asked for nothing else."""
    if kind in paper.panels:
        return paper.panels[kind]
    main = _main_experiments(paper)
    first_cases = list(dict.fromkeys((e.function.label, e.level) for e in main))[:4]
    curves = paper.panels.get("convergence", Panels(first_cases))
    if kind == "strategies":
        adaptive = [e.algorithm.label for e in main if as_method(e.algorithm.method).state]
        return Panels(curves.cases[:4], [paper.label] if paper.label in adaptive else adaptive[:1])
    if kind == "boxes":
        is_crowded = len({e.algorithm.label for e in main}) > MOST_BOXES and paper.tables
        return Panels(curves.cases, next(iter(paper.tables.values())).algorithms if is_crowded else ())
    return curves


@dataclass(frozen=True)
class Choice:
    """What was typed into a call for a figure. None leaves a part as the figure has it by default."""

    functions: Any = None
    algorithms: Any = None
    dim: Any = None
    reading: Any = DESCRIBED

    @property
    def is_default(self) -> bool:
        return self._is_within_plan and str(self.reading) == DESCRIBED

    @property
    def _is_within_plan(self) -> bool:
        return all(checks.is_blank(typed) for typed in (self.functions, self.algorithms, self.dim))

    def experiments(self, plan: Plan, panels: Panels, own_first: bool = False) -> list[Experiment]:
        """Panel by panel, and in each in the order of its algorithms, or with the paper's own first."""
        panels = replace(panels, readings=())
        found = plan.drawn(panels) if self._is_within_plan else self._asked_for(plan, panels)
        if self._is_within_plan and not found and panels.algorithms and panels.part == "main":
            found = plan.drawn(replace(panels, algorithms=()))  # the parameters name other algorithms
        if own_first and checks.is_blank(self.algorithms):
            cases = list(dict.fromkeys(e.case[:2] for e in found))
            found.sort(key=lambda e: (cases.index(e.case[:2]), e.algorithm.label != plan.paper.label))
        return self._under_readings(plan.paper, found)

    def _asked_for(self, plan: Plan, panels: Panels) -> list[Experiment]:
        paper, usual = plan.paper, plan.cases(panels) or panels.cases
        functions = _labels(paper, "functions", self.functions) or list(dict(usual))
        algorithms = _labels(paper, "algorithms", self.algorithms)
        levels = parameters.parse(paper, {"dims": self.dim}).dims
        if levels or not checks.is_blank(self.functions):
            lowest = min((level for _, level in usual if level in plan.levels), default=plan.levels[0])
            cases = [(label, level) for label in functions for level in levels or [lowest]]
        else:
            cases = list(usual)

        # Naming the algorithms asks for their runs even where none are shipped.
        labels = algorithms or [*(panels.algorithms or _labels(paper, "algorithms", ALL))]
        dims = sorted({level for _, level in cases})
        wider = Plan(paper, replace(plan.parameters, functions=functions, algorithms=labels, dims=dims))
        found = [e for case in cases for e in _on_case(wider.experiments, *case, is_strict=bool(levels))]
        for label in algorithms:
            if all(e.algorithm.label != label for e in found):
                raise ValueError(f"the paper does not run {label} on {', '.join(functions)}")
        found = list(dict.fromkeys(found))
        order = list(dict.fromkeys(e.case for e in found))
        return sorted(found, key=lambda e: (order.index(e.case), labels.index(e.algorithm.label)))

    def _under_readings(self, paper: Paper, experiments: Sequence[Experiment]) -> list[Experiment]:
        """Each algorithm under the readings that were asked for; one that has none of them, as described."""
        readings: dict[str, dict[str, None]] = {}
        for e in _main_experiments(paper):
            readings.setdefault(e.algorithm.label, {})[e.algorithm.reading] = None
        known = dict.fromkeys([DESCRIBED, CHOSEN, ALL, *(name for own in readings.values() for name in own)])
        typed = [] if checks.is_blank(self.reading) else checks.items(self.reading)
        wanted = {checks.one_of("reading", name, known) for name in typed}

        def shown(label: str) -> set[str]:
            own = list(readings.get(label, [DESCRIBED]))
            names = set(own) if ALL in wanted else {own[-1] if name == CHOSEN else name for name in wanted}
            return names.intersection(own) or {DESCRIBED}

        return [e for e in experiments if e.algorithm.reading in shown(e.algorithm.label)]


def _labels(paper: Paper, kind: str, typed: Any) -> list[str]:
    """The paper's labels for what was typed, in the order in which it was typed."""
    if checks.is_blank(typed):
        return []
    main = _main_experiments(paper)
    in_main = {e.function.label if kind == "functions" else e.algorithm.label for e in main}
    labels: list[str] = []
    for item in checks.items(typed) or [[]]:  # an empty list gets the parser's error
        meant = getattr(parameters.parse(paper, {kind: item}), kind) or []
        # A name such as "rastrigin" may also stand in a side table of the paper.
        labels += [item] if item in meant else [label for label in meant if label in in_main] or meant
    return list(dict.fromkeys(labels))


def _on_case(experiments: Sequence[Experiment], label: str, level: int, is_strict: bool) -> list[Experiment]:
    """Those on a function: of the main comparison, or else of the first part of the paper that has it."""
    own = [e for e in experiments if e.function.label == label]
    if not own:
        return []
    first = next((e for e in own if e.part == "main"), own[0])
    own = [e for e in own if (e.part, e.variant) == (first.part, first.variant)]
    at_level = [e for e in own if e.level == level] or [e for e in own if e.dim == level]
    if is_strict and not at_level:
        raise ValueError(f"the paper has {label} only at D = {first.dim}, not at {level}")
    return at_level or own
