"""The protocol of the ABCMSE paper."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from paperabc.replication.protocol import Algorithm, Experiment, Panels, Paper, ResultTable, numbered

LEVELS, RUNS = (30, 60, 100), 30
FUNCTIONS = numbered(
    "f",
    "sphere elliptic sum-squares sum-power schwefel-2.22 schwefel-2.21 step quartic quartic-noise rosenbrock"
    " rastrigin noncontinuous-rastrigin griewank schwefel-2.26 ackley penalized-1 penalized-2 alpine levy"
    " weierstrass schaffer himmelblau michalewicz sphere rastrigin griewank ackley alpine",
    f10=(-10, 10),
)
FUNCTIONS |= {label: replace(FUNCTIONS[label], dims={30: 100, 60: 200, 100: 300}) for label in ("f22", "f23")}
FUNCTIONS |= {f"f{k}": FUNCTIONS[f"f{k}"].but(shift=k) for k in range(24, 29)}  # the paper gives no shifts

ABC = Algorithm("ABC", "abc", {"colony_size": 20})
ABCMSE = Algorithm("ABCMSE", "abcmse")
# The paper quotes these columns without their settings. The colony sizes are those that fit its numbers.
RIVALS = [
    Algorithm("GABC", "gabc", {"colony_size": 20}),
    Algorithm("MABC", "mabc-gao", {"colony_size": 60}),
    Algorithm("ABCBest1", "abcbest1"),
    Algorithm("ABCBest2", "abcbest2"),
    Algorithm("ABCVSS", "abcvss", {"colony_size": 20}),
]
ABLATION = {
    "on fitness": [ABC, ABCMSE.but(selection="fitness")],
    "on the objective": [ABC.but(selection="objective"), ABCMSE],
}
# Near 0 all sources have a fitness of 1, so Eq. 4 treats them alike. By 1/f the best ones still stand out.
ONLOOKERS = {"by fitness": ABCMSE, "by 1/f": ABCMSE.but(onlooker="inverse")}
FIGURE_2 = [f"f{k}" for k in (1, 5, 6, 10, 11, 13, 15, 18)]  # our choice: our copy lacks the plots


def experiments(levels: Sequence[int]) -> Iterator[Experiment]:
    for level in levels:
        budget = 5_000 * level
        for function in FUNCTIONS.values():
            for algorithm in (ABC, ABCMSE, *RIVALS):
                yield Experiment(function, level, algorithm, budget, RUNS)
            for rule, algorithms in ABLATION.items() if level == min(levels) else ():
                for changed in algorithms:
                    yield Experiment(function, level, changed, budget, RUNS, part="selection", variant=rule)
            for weight, changed in ONLOOKERS.items():
                yield Experiment(function, level, changed, budget, RUNS, part="onlookers", variant=weight)


_SIXES = [list(FUNCTIONS)[start : start + 6] for start in range(0, len(FUNCTIONS), 6)]
_GROUPS = [("GABC", "MABC"), ("ABCBest1", "ABCBest2"), ("ABCVSS",)]
TABLES = {
    3 + k: ResultTable(
        f"Results of ABC and ABCMSE on {labels[0]}-{labels[-1]}",
        ("ABC", "ABCMSE"),
        functions=labels,
        statistics=("best", "worst", "mean", "sd"),
    )
    for k, labels in enumerate(_SIXES)
} | {
    8 + 3 * step + k: ResultTable(
        f"Results of {', '.join(rivals)} and ABCMSE at D = {level}", (*rivals, "ABCMSE"), [level]
    )
    for step, level in enumerate(LEVELS)
    for k, rivals in enumerate(_GROUPS)
}

PAPER = Paper(
    "abcmse",
    "ABCMSE",
    LEVELS,
    RUNS,
    experiments,
    quick=["f1", "f5", "f6", "f10", "f11", "f13", "f15", "f18", "f19", "f22", "f24", "f27"],
    quick_studies={"selection": ["f1", "f5", "f15"], "onlookers": ["f1"]},
    smoke=["f1", "f11", "f13", "f22", "f25"],
    tables=TABLES,
    panels={
        "convergence": Panels([(label, 30) for label in FIGURE_2], ("ABC", "ABCMSE")),
        "strategies": Panels([("f1", 30)], ["ABCMSE"]),  # ω is the same on every function
        "selection": Panels([("f1", 30), ("f5", 30), ("f15", 30)], part="selection"),
    },
)
