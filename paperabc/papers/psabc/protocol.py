"""The protocol of the PS-ABC paper. Our copy has lost its Table 1, so the functions are inferred."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from paperabc.algorithms.options import Formula
from paperabc.algorithms.psabc import PSI_DRAWS
from paperabc.replication.protocol import Algorithm, Experiment, Panels, Paper, ResultTable, numbered
from paperabc.replication.published import thresholds

LEVELS, RUNS = (60, 100, 500), 20
FUNCTIONS = {
    label: function.but(bounds=(-100, 100))
    for label, function in numbered(
        "f",
        "elliptic cigar discus rosenbrock ackley weierstrass griewank rastrigin modified-schwefel katsuura"
        " happycat hgbat griewank-rosenbrock",
    ).items()
}
FUNCTIONS["f9"] = FUNCTIONS["f9"].but(peak=418.9829)  # as the CEC2014 report rounds it
# The cut-off for printing 0 is lost too; for f1-f3, Table 9's threshold stands in.
FUNCTIONS |= {label: replace(FUNCTIONS[label], zero_below=1e-60) for label in ("f1", "f2", "f3")}

# The printed equations, with the draw of ψ and the largest speed that suit them best.
BEST_CASE = Algorithm("PS-ABC", "psabc", {"psi": "per-move", "clamp": 0.05}, "best-case")
READINGS = [
    Algorithm("PS-ABC", "psabc", {"reading": "described"}),
    BEST_CASE,
    Algorithm("PS-ABC", "psabc", {"reading": "origin-scout"}, "origin-scout"),
]
RIVALS = [
    Algorithm("PSO", "pso"),
    Algorithm("ABC", "abc"),
    Algorithm("HPA", "hpa"),
    Algorithm("ABC-PS", "abc-ps"),
    Algorithm("OXDE", "oxde", {"colony_size": 100}),
    Algorithm(
        "OXDE", "oxde", {"colony_size": Formula("D", lambda options, dim: max(dim, 4))}, reading="NP=D"
    ),
]
LIMITS = [
    *((0.01, l2) for l2 in (0.05, 0.1, 0.5)),
    *((0.04, 0.09), (0.04, 0.4), (0.07, 0.1), (0.07, 0.7), (0.1, 0.5), (0.1, 1), (math.inf, math.inf)),
]  # Table 8


def _stopping(main: Experiment, is_lowest: bool) -> Iterator[Experiment]:
    """The studies of PS-ABC whose runs stop at the thresholds of Table 9."""
    stops = replace(main, target=thresholds("psabc").get((main.function.label, main.level)), stops=True)
    stops = replace(stops, function=replace(main.function, zero_below=None))  # these tables print any size
    for l1, l2 in LIMITS:
        changed = main.algorithm.but(l1=l1, l2=l2)
        study = replace(stops, algorithm=changed, part="limits", variant=f"l1={l1},l2={l2}")
        yield replace(study, shipped=5 if main.level == 500 else RUNS)
    few = replace(stops, runs=10, shipped=10 if main.level == 60 else 0)
    for psi in PSI_DRAWS if is_lowest and main.algorithm is not BEST_CASE else ():
        yield replace(few, algorithm=main.algorithm.but(psi=psi), part="psi", variant=psi)


def experiments(levels: Sequence[int]) -> Iterator[Experiment]:
    for level in levels:
        for k, function in enumerate(FUNCTIONS.values(), 1):
            for algorithm in (*READINGS, *RIVALS):
                main = Experiment(function, level, algorithm, 10_000 * level, RUNS)
                yield replace(main, shipped=10 if level == 500 else RUNS)
                if level == min(levels):
                    shifted = replace(main, function=function.but(shift=k), part="shifted")
                    yield replace(shifted, shipped=0 if level == 500 else RUNS)
                if algorithm in READINGS:
                    yield from _stopping(main, is_lowest=level == min(levels))


FIVE = ("PS-ABC", "PSO", "ABC", "HPA", "ABC-PS")
_FIVES = [list(FUNCTIONS)[start : start + 5] for start in range(0, len(FUNCTIONS), 5)]
TABLES = {
    **{
        2 + k: ResultTable(
            f"Results of PS-ABC and four rivals at D = {level}", FIVE, [level], ranks=True, digits=5
        )
        for k, level in enumerate(LEVELS)
    },
    7: ResultTable("Results of PS-ABC and OXDE", ("PS-ABC", "OXDE"), digits=5),
    **{
        10 + k: ResultTable(
            f"Results of PS-ABC with ten settings of (l1, l2) on {labels[0]}-{labels[-1]}",
            ["PS-ABC"],
            functions=labels,
            statistics=("mean", "sd", "mean_fes"),
            part="limits",
            note="Runs stop at the threshold of Table 9.",
        )
        for k, labels in enumerate(_FIVES)
    },
}
_PHASES = Panels([("f1", 60), ("f9", 60), ("f12", 60)], ["PS-ABC"])

PAPER = Paper(
    "psabc",
    "PS-ABC",
    LEVELS,
    RUNS,
    experiments,
    quick=["f1", "f4", "f8", "f9", "f12"],
    quick_studies={"limits": ["f1"], "psi": ["f1"]},
    smoke=["f1", "f9", "f12"],
    quick_runs=5,
    tables=TABLES,
    panels={
        "convergence": Panels([(label, level) for label in ("f1", "f9", "f12") for level in LEVELS], FIVE),
        "strategies": _PHASES,
        "phases": _PHASES,
    },
)
