"""The suites on which the arena's contenders meet, each under its competition's rules."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from paperabc.experiments.run_set import SOLVED_BELOW
from paperabc.problems.cec_suites import CEC2022_OPTIMA
from paperabc.replication.protocol import Algorithm, Experiment, Function, Panels, Paper


@dataclass(frozen=True, eq=False)
class Contest:
    """One competition's functions, budgets and runs."""

    suite: str  # as in the names of its problems
    protocol: str  # the name that `Reproduction` knows it by
    functions: Sequence[Function]
    budgets: Mapping[int, int]  # at each dimension that it has
    shipped_dims: tuple[int, ...]
    runs: int
    unranked: tuple[str, ...] = ()  # the labels of the functions that it is the custom to leave out

    @property
    def title(self) -> str:
        return self.suite.upper()

    @property
    def labels(self) -> dict[str, str]:
        """By problem: cec2017/9 is F9."""
        return {function.problem: function.label for function in self.functions}

    def budget(self, dim: int) -> int:
        if dim not in self.budgets:
            raise ValueError(f"dim must be {' or '.join(map(str, self.budgets))} for {self.title}, not {dim}")
        return self.budgets[dim]

    def paper(self, contenders: Sequence[Algorithm], sample: Sequence[str]) -> Paper:
        """A protocol that runs these contenders on it, and at the small scales on a sample of functions."""

        def experiments(levels: Sequence[int]) -> Iterator[Experiment]:
            for level in levels:
                for function in self.functions:
                    for algorithm in contenders:
                        yield Experiment(function, level, algorithm, self.budget(level), self.runs)

        cases = [(function.label, dim) for dim in self.shipped_dims for function in self.functions]
        return Paper(
            self.protocol,
            self.protocol,
            self.shipped_dims,
            self.runs,
            experiments,
            quick=sample,
            smoke=sample,
            quick_runs=5,
            panels={"ecdf": Panels(cases)},
        )


def _functions(suite: str, optima: Sequence[int]) -> list[Function]:
    return [
        Function(f"F{k}", f"{suite}/{k}", baseline=float(optimum), zero_below=SOLVED_BELOW)
        for k, optimum in enumerate(optima, 1)
    ]


_HUNDREDS = range(100, 3100, 100)
_BY_DIM = {dim: 10_000 * dim for dim in (10, 30, 50, 100)}

CEC2014 = Contest("cec2014", "arena", _functions("cec2014", _HUNDREDS), _BY_DIM, (30,), 51)
CEC2017 = Contest("cec2017", "arena_cec2017", _functions("cec2017", _HUNDREDS), _BY_DIM, (30,), 51, ("F2",))
CEC2022 = Contest(
    "cec2022", "arena_cec2022", _functions("cec2022", CEC2022_OPTIMA), {10: 200_000, 20: 10**6}, (10, 20), 30
)
CONTESTS = {contest.suite: contest for contest in (CEC2014, CEC2017, CEC2022)}
