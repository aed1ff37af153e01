"""The arena: the comparison that none of the papers makes, written as a protocol of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from paperabc.algorithms.registry import methods
from paperabc.papers.arena.contests import CEC2014
from paperabc.replication.protocol import Algorithm, Experiment, Function, Panels, Paper

LEVELS, RUNS, EVALS_PER_DIM = CEC2014.shipped_dims, CEC2014.runs, 10_000

# The runs of each cell in data/reference/arena. CMA-ES runs in Python, and so gets fewer.
SHIPPED = dict.fromkeys(("abcmse", "abcpw", "sdabc", "ael+abc", "psabc", "abc", "mpede", "lshade"), RUNS)
SHIPPED["cma-es"] = 15
SHIPPED_IN_CENTRE_TEST = 15

# Each with the defaults of `minimize`, which are its paper's.
CONTENDERS = [Algorithm("CMA-ES" if name == "cma-es" else methods()[name].label, name) for name in SHIPPED]
COMPILED = [algorithm for algorithm in CONTENDERS if algorithm.method != "cma-es"]  # meet on the later suites
OUTSIDERS = ("MPEDE", "L-SHADE", "CMA-ES")
# L-SHADE as it entered the CEC2014 competition, which is where its printed results come from.
ENTRY = Algorithm("L-SHADE", "lshade", {"reading": "competition"}, "competition")

FUNCTIONS = CEC2014.functions
KINDS = {
    "unimodal": range(1, 4),
    "multimodal": range(4, 17),
    "hybrid": range(17, 23),
    "composition": range(23, 31),
}
# Functions whose optimum is the centre of the box.
CENTRED = [Function(name, name) for name in ("sphere", "schwefel-1.2", "rastrigin", "ackley", "griewank")]
EVERY_METHOD = [
    *(Algorithm(method.label, name) for name, method in methods().items()),
    Algorithm("PS-ABC", "psabc", {"reading": "origin-scout"}, "origin-scout"),
]


def _on_cec2014(level: int) -> Iterator[Experiment]:
    budget = EVALS_PER_DIM * level
    for function in FUNCTIONS:
        for algorithm in CONTENDERS:
            yield Experiment(function, level, algorithm, budget, RUNS, shipped=SHIPPED[algorithm.method])
        yield Experiment(function, level, ENTRY, budget, RUNS, part="entry")


def _centre_test(level: int) -> Iterator[Experiment]:
    budget = 500 * level  # short, so that the floating-point floor of a shifted function is not reached
    for seed, function in enumerate(CENTRED, 1):
        for variant, placed in {"centred": function, "shifted": function.but(shift=seed)}.items():
            for algorithm in EVERY_METHOD:
                test = Experiment(placed, level, algorithm, budget, RUNS, part="centre", variant=variant)
                yield replace(test, shipped=SHIPPED_IN_CENTRE_TEST)


def experiments(levels: Sequence[int]) -> Iterator[Experiment]:
    for level in levels:
        yield from _on_cec2014(level)
        yield from _centre_test(level)


PAPER = Paper(
    "arena",
    "arena",
    LEVELS,
    RUNS,
    experiments,
    quick=["F1", "F9", "F17", "F23", "sphere", "rastrigin"],
    smoke=["F1", "F9", "F17", "F23", "sphere"],
    quick_runs=3,  # CMA-ES runs in Python
    panels={
        "ecdf": Panels([(function.label, 30) for function in FUNCTIONS]),
        "convergence": Panels([("F1", 30), ("F9", 30), ("F17", 30), ("F25", 30)]),
        "strategies": Panels([("F1", 30), ("F9", 30), ("F17", 30), ("F25", 30)], ["sdABC"]),
    },
)
