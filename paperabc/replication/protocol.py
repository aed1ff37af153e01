"""The words in which a paper's experiments, tables and figures are written down."""

import functools
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from paperabc.experiments.run_set import DESCRIBED
from paperabc.problems.descriptions import short_name
from paperabc.problems.floors import rounding_floor


@dataclass(frozen=True, eq=False)
class Function:
    """A problem under the label that a paper gives it."""

    label: str
    problem: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    dims: Mapping[int, int] | int = field(default_factory=dict)  # its dimension, where that is not the level
    baseline: float = 0.0  # subtracted from the best value, where the paper reports errors
    zero_below: float | None = None  # the paper prints smaller results as 0
    separability: str = ""  # as the paper classes it

    @property
    def name(self) -> str:
        name = short_name(self.problem)
        return f"Shifted {name}" if "shift" in self.settings else name

    @property
    def heading(self) -> str:
        """The label, with the name where the label is only a code."""
        is_code = re.match(r"[fF]\d|[A-Z]+$", self.label) and not self.name.startswith(self.label)
        return f"{self.label} {self.name}" if is_code else self.label

    def dim(self, level: int) -> int:
        return self.dims if isinstance(self.dims, int) else self.dims.get(level, level)

    def floor(self, dim: int) -> float:
        """Its rounding floor, which needs no data."""
        name = f"shifted {self.problem}" if "shift" in self.settings else self.problem
        return rounding_floor(name, dim, self.baseline)

    def but(self, **settings: Any) -> "Function":
        return replace(self, settings={**self.settings, **settings})


@dataclass(frozen=True)
class Version:
    """One of a paper's algorithms under one reading."""

    label: str
    reading: str = DESCRIBED

    def __str__(self) -> str:
        return self.label if self.reading == DESCRIBED else f"{self.label} [{self.reading}]"


def column_name(label: str, reading: str) -> str:
    return str(Version(label, reading))


@dataclass(frozen=True, eq=False)
class Algorithm:
    """A method with a paper's label and settings, in one reading."""

    label: str
    method: Any
    options: Mapping[str, Any] = field(default_factory=dict)
    reading: str = DESCRIBED
    # Under this reading the paper counts one evaluation for `clock` real ones, after the first `start`.
    clock: int = 1
    start: int = 0
    changed: Mapping[str, Any] = field(default_factory=dict)  # the user's options, where they are other ones

    @property
    def version(self) -> Version:
        return Version(self.label, self.reading)

    @property
    def name(self) -> str:
        """For display only; `version` identifies it."""
        return str(self.version)

    @property
    def changes(self) -> str:
        """The changed options in words, such as "colony_size=30"; "" if there are none."""
        return ", ".join(f"{name}={value}" for name, value in self.changed.items())

    @property
    def overspending(self) -> str:
        """What a reader must know wherever it meets other algorithms."""
        return f"{self.name} really gets {self.clock} times its rivals' budget." if self.clock > 1 else ""

    def but(self, **options: Any) -> "Algorithm":
        return replace(self, options={**self.options, **options})

    def under(self, reading: str, **options: Any) -> "Algorithm":
        """This algorithm in another reading, which changes these options."""
        return replace(self.but(**options), reading=reading)

    def real_evals(self, counted: int) -> int:
        return counted + (self.clock - 1) * max(counted - self.start, 0)

    def counted_evals(self, real: Any) -> Any:
        return real - (real > self.start) * (real - self.start) * (1 - 1 / self.clock)


class Case(NamedTuple):
    """What one line of a printed table is about."""

    function: str
    level: int
    part: str = "main"
    variant: str = ""


@dataclass(frozen=True, eq=False)
class Experiment:
    """Repeated runs of one algorithm on one function."""

    function: Function
    level: int  # the dimension by which the paper groups it; `dims` selects by this
    algorithm: Algorithm
    max_evals: int  # as the paper counts them
    runs: int
    shipped: int | None = None  # runs in data/reference; None: all of them
    part: str = "main"  # which study of the notebook it belongs to
    variant: str = ""
    target: float | None = None
    stops: bool = False  # at the target
    comparable: bool = True  # the parameters have left the protocol's budget and dimension as they are
    assumed: bool = False  # the paper does not give those, so its numbers get no verdict

    @functools.cached_property
    def case(self) -> Case:
        return Case(self.function.label, self.level, self.part, self.variant)

    @property
    def dim(self) -> int:
        return self.function.dim(self.level)


@dataclass(frozen=True)
class ResultTable:
    """A printed table with a row for each function."""

    caption: str
    algorithms: Sequence[str]
    levels: Sequence[int] = ()  # empty: all
    functions: Sequence[str] = ()  # empty: all of its part
    statistics: Sequence[str] = ("mean", "sd")  # with best or median, each gets a column
    part: str = "main"
    controls: Mapping[str, str] = field(default_factory=dict)  # marks test each key against its value
    paired: bool = False  # by the signed-rank test, not the rank-sum test
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)  # subtotals of the marks
    ranks: bool = False
    digits: int = 3
    note: str = ""
    added: Sequence[str] = ()  # a user's columns; they meet only the described readings


@dataclass(frozen=True)
class Panels:
    """The runs whose histories a figure draws."""

    cases: Sequence[tuple[str, int]]  # function and level
    algorithms: Sequence[str] = ()  # empty: all
    part: str = "main"
    readings: Sequence[str] = ()  # empty: all


@dataclass(frozen=True)
class Paper:
    name: str
    label: str  # of the proposed algorithm
    levels: tuple[int, ...]
    runs: int
    experiments: Callable[[Sequence[int]], Iterable[Experiment]]  # at these levels
    quick: Sequence[str]  # the functions of each small scale
    smoke: Sequence[str]
    quick_runs: int = 10
    tables: Mapping[int, ResultTable] = field(default_factory=dict)
    panels: Mapping[str, Panels] = field(default_factory=dict)
    printed_runs: Mapping[str, int] = field(default_factory=dict)  # by part, where they are not `runs`
    # The side studies that the quick scale runs on only some of its functions, by part.
    quick_studies: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @functools.cached_property
    def protocol(self) -> list[Experiment]:
        """The experiments at all of the paper's own levels."""
        return list(self.experiments(self.levels))


def against(control: str, algorithms: Iterable[str]) -> dict[str, str]:
    return {algorithm: control for algorithm in algorithms if algorithm != control}


def numbered(prefix: str, problems: str, **ranges: tuple[float, float]) -> dict[str, Function]:
    """Functions f1, f2, ... on their usual ranges, or on those given by label."""
    labelled = {f"{prefix}{k}": name for k, name in enumerate(problems.split(), 1)}
    return {
        label: Function(label, name, {"bounds": ranges[label]} if label in ranges else {})
        for label, name in labelled.items()
    }
