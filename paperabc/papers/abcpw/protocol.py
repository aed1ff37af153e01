"""The protocol of the ABCPW paper."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from paperabc.papers.abcpw.variants import NO_COPIES
from paperabc.replication.protocol import (
    DESCRIBED,
    Algorithm,
    Experiment,
    Function,
    Panels,
    Paper,
    ResultTable,
    against,
    numbered,
)
from paperabc.replication.published import printed, thresholds

LEVELS, RUNS = (15, 30, 60), 25
FUNCTIONS = numbered(
    "f",
    "sphere elliptic sum-squares sum-power schwefel-2.22 schwefel-2.21 step exponential quartic-noise"
    " rosenbrock rastrigin noncontinuous-rastrigin griewank schwefel-2.26 ackley penalized-1 penalized-2"
    " alpine levy weierstrass himmelblau michalewicz",
    f4=(-1, 1),
    f10=(-5, 10),
)
FUNCTIONS |= {label: replace(FUNCTIONS[label], dims={15: 50, 30: 100, 60: 200}) for label in ("f21", "f22")}
# Table 13. F5-F7 are not in CEC2005, so their shifts are seeded. The printed errors are too small to hold F*.
SHIFTED = [
    *(Function(f"F{k}", f"cec2005/{own}", {"bias": False}, 30) for k, own in enumerate((1, 2, 6, 9), 1)),
    *(
        Function(f"F{k}", name, {"shift": k}, 30)
        for k, name in enumerate(("griewank", "ackley", "alpine"), 5)
    ),
    *(Function(f"F{k}", f"cec2005/{own}", {"bias": False}, 30) for k, own in enumerate((8, 10, 11, 13), 8)),
]
TABLE_11 = [
    Function("Sphere", "sphere", dims=30),
    Function("Rosenbrock", "rosenbrock", dims=30),
    Function("Step", "step", dims=30),
    Function("Quartic", "quartic-noise", dims=30),
    Function("Schwefel", "schwefel-2.26", dims=30),
    Function("Rastrigin", "rastrigin", dims=30),
    Function("Griewank", "griewank", dims=30),
    Function("Penalized", "penalized-1", dims=30),
    Function("Penalized 2", "penalized-2", dims=30),
    Function("Foxholes", "foxholes", dims=2),
    Function("Goldstein-Price", "goldstein-price", dims=2),
    Function("Shekel 10", "shekel-10", dims=4),
]
TABLE_12 = [
    Function("Hybrid function 6", "cec2014/22", dims=30),
    *(Function(f"Composition function {k}", f"cec2014/{22 + k}", dims=30) for k in range(1, 9)),
]
FM = Function("FM", "fm", dims=6)

# A cycle makes 4·SN evaluations. If an onlooker's three count as one, the paper charges 2·SN for it.
READINGS = [
    Algorithm("ABCPW", "abcpw"),
    Algorithm("ABCPW", "abcpw", reading="three-as-one", clock=2, start=50),
]
_COMMON = {"colony_size": 50, "limit": 200, "selection": "objective"}
RIVALS = [
    Algorithm(label, method, _COMMON)
    for label, method in {"CABC": "cabc", "ABCbest": "abcbest1", "GABC": "gabc", "ABC": "abc"}.items()
]
ABLATION = {
    "as published": {},
    "random choice": {"choice": "random"},
    "by fitness only": {"neighbourhood": "fitness"},
    "by distance only": {"neighbourhood": "distance"},
}


def _main(levels: Sequence[int]) -> Iterator[Experiment]:
    for level in levels:
        for label, function in FUNCTIONS.items():
            target = thresholds("abcpw").get((label, function.dim(level)))
            for algorithm in (*READINGS, *RIVALS):
                experiment = Experiment(function, level, algorithm, 10_000 * level // 3, RUNS, target=target)
                yield experiment
                if algorithm in READINGS and level == (30 if 30 in levels else min(levels)):
                    for variant, options in ABLATION.items():
                        changed = algorithm.but(**options)
                        yield replace(experiment, algorithm=changed, part="ablation", variant=variant)
                    if algorithm.reading != DESCRIBED:  # the stalls matter only beside the printed numbers
                        changed = replace(algorithm, method=NO_COPIES)
                        yield replace(experiment, algorithm=changed, part="ablation", variant="no copies")


def _beside_quoted(algorithm: Algorithm) -> Iterator[Experiment]:
    for table in (8, 9, 10):
        for row in printed("abcpw", table=table, algorithm="ABCPW", statistic="mean").itertuples():
            function = replace(FUNCTIONS[row.function], dims=int(row.dim))
            budget = int(row.variant.removeprefix("fes=") or 200_000)  # Table 10's is inferred
            yield Experiment(function, 30, algorithm, budget, RUNS, part=f"table {table}")
    for table, functions, budget in ((11, TABLE_11, 100_000), (12, TABLE_12, 300_000)):
        for function in functions:
            yield Experiment(function, 30, algorithm, budget, RUNS, part=f"table {table}", assumed=True)


def experiments(levels: Sequence[int]) -> Iterator[Experiment]:
    yield from _main(levels)
    for algorithm in READINGS:
        yield from _beside_quoted(algorithm)
    for algorithm in (*READINGS, *RIVALS):
        yield from (
            Experiment(function, 30, algorithm, 100_000, RUNS, part="shifted") for function in SHIFTED
        )
        yield Experiment(FM, 30, algorithm, 500_000, 30, part="fm")


FIVE = ("ABCPW", "CABC", "ABCbest", "GABC", "ABC")
_MARKS = against("ABCPW", FIVE)
_CASES = dict(zip(LEVELS, ("low", "middle", "high"), strict=True))
_QUOTED = {
    8: ("evolutionary algorithms", "LEA OGA/Q CEP/best FEP ALEP EDA/L", "ABCPW has the paper's budgets."),
    9: ("differential evolution", "DE jDE SaDE JADE", "Each row has the paper's budget."),
    10: ("particle swarms", "PSO FIPS CLPSO HPSO-TVAC OLPSO-G", "We assume 200,000 evaluations."),
    11: (
        "CMA-ES",
        "CMA-ES",
        "No verdicts: we assume the dimensions, the usual ranges and 100,000 evaluations.",
    ),
    12: ("WWO and LOA", "WWO LOA", "We assume D = 30 and 300,000 evaluations. Values include the CEC bias."),
}
TABLES = {
    **{
        2 + k: ResultTable(f"Results on the {case}-dimensional cases", FIVE, [level], controls=_MARKS)
        for k, (level, case) in enumerate(_CASES.items())
    },
    **{
        5 + k: ResultTable(
            f"Success on the {case}-dimensional cases", FIVE, [level], statistics=("success_rate", "aven")
        )
        for k, (level, case) in enumerate(_CASES.items())
    },
    **{
        number: ResultTable(
            f"ABCPW beside quoted results of {kind}",
            ("ABCPW", *quoted.split()),
            statistics=("worst", "best", "median", "sd") if number == 12 else ("mean", "sd"),
            part=f"table {number}",
            note=note,
        )
        for number, (kind, quoted, note) in _QUOTED.items()
    },
    14: ResultTable("Results on the shifted functions at D = 30", FIVE, part="shifted", controls=_MARKS),
    15: ResultTable(
        "Errors in FM sound synthesis", FIVE, statistics=("best", "worst", "median", "mean", "sd"), part="fm"
    ),
}
_QUICK_OF_OTHER_TABLES = ("F1", "F5", "F9", "Sphere", "Foxholes", "Hybrid function 6")

PAPER = Paper(
    "abcpw",
    "ABCPW",
    LEVELS,
    RUNS,
    experiments,
    quick=[*(f"f{k}" for k in (1, 2, 5, 6, 10, 11, 13, 15, 18, 21)), *_QUICK_OF_OTHER_TABLES],
    quick_studies={"ablation": ["f1", "f11"], "table 8": ["f1"], "table 9": ["f1"], "table 10": ["f1"]},
    smoke=["f1", "f11", "f21", "F5", "FM", "Foxholes", "Hybrid function 6"],
    tables=TABLES,
    panels={
        "convergence": Panels([("f1", 30), ("f10", 30), ("f11", 30), ("f15", 30)]),
        "low": Panels(
            [(f"f{k}", level) for level, ks in {15: (1, 5, 11, 15), 30: (2, 6, 10, 13)}.items() for k in ks]
        ),
        "high": Panels(
            [(f"f{k}", level) for level, ks in {30: (1, 5, 11, 15), 60: (2, 6, 10, 13)}.items() for k in ks]
        ),
        "strategies": Panels([("f1", 30), ("f10", 30), ("f11", 30), ("f15", 30)], ["ABCPW"]),
    },
    printed_runs={"fm": 30},
)
