"""The protocol of the PS-ABC paper. Our copy has lost its Table 1, so the functions are inferred."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from paperabc.algorithms.options import Formula
from paperabc.algorithms.psabc import PSI_DRAWS
from paperabc.replication.protocol import Algorithm, Experiment, Panels, Paper, ResultTable, Version, numbered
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

READINGS = [
    Algorithm("PS-ABC", "psabc", {"reading": "described"}),
    Algorithm("PS-ABC", "psabc", {"reading": "origin-scout"}, "origin-scout"),
]
# A retired reading, which data/readings.csv records: the printed equations at their best, in revision 1.
SMALL_LIMITS = {"limit_scale": Formula("D", lambda options, dim: dim)}
BEST_CASE = Algorithm("PS-ABC", "psabc", {"psi": "per-move", "clamp": 0.05, **SMALL_LIMITS}, "best-case")
RIVALS = [
    Algorithm("PSO", "pso"),
    Algorithm("ABC", "abc"),
    Algorithm("HPA", "hpa"),
    Algorithm("ABC-PS", "abc-ps"),
    Algorithm("OXDE", "oxde", {"colony_size": 100}),
]
LIMITS = [
    *((0.01, l2) for l2 in (0.05, 0.1, 0.5)),
    *((0.04, 0.09), (0.04, 0.4), (0.07, 0.1), (0.07, 0.7), (0.1, 0.5), (0.1, 1), (math.inf, math.inf)),
]  # Table 8
# The runs in data/reference, by dimension: of the main tables, and of the study of the limits.
_SHIPPED = {60: RUNS, 100: RUNS, 500: 10}
_SHIPPED_LIMITS = {60: RUNS, 100: RUNS, 500: 5}


def variant_of(l1: float, l2: float) -> str:
    """The name of a setting of Table 8, as the published data have it."""
    return f"l1={l1},l2={l2}"


def _stopping(main: Experiment, is_lowest: bool) -> Iterator[Experiment]:
    """The studies of PS-ABC whose runs stop at the thresholds of Table 9."""
    stops = replace(main, target=thresholds("psabc").get((main.function.label, main.level)), stops=True)
    stops = replace(stops, function=replace(main.function, zero_below=None))  # these tables print any size
    for l1, l2 in LIMITS:
        changed = main.algorithm.but(l1=l1, l2=l2)
        study = replace(stops, algorithm=changed, part="limits", variant=variant_of(l1, l2))
        yield replace(study, shipped=_SHIPPED_LIMITS.get(main.level, 0))
    few = replace(stops, runs=10, shipped=10 if main.level == 60 else 0)
    for psi in PSI_DRAWS if is_lowest else ():
        yield replace(few, algorithm=main.algorithm.but(psi=psi), part="psi", variant=psi)


def _our_tests(main: Experiment, shift: int) -> Iterator[Experiment]:
    """With the optimum moved; with r1 and r2 drawn once per move; and with particles that bounce."""
    side = replace(main, shipped=RUNS if main.level == 60 else 0)
    shifted = replace(side, function=main.function.but(shift=shift), part="shifted")
    yield shifted
    if main.algorithm.version in (Version("PS-ABC"), Version("PSO")):
        for pulls in ("per-coordinate", "per-move"):
            yield replace(side, algorithm=main.algorithm.but(pulls=pulls), part="pulls", variant=pulls)
    if main.algorithm.label in ("PS-ABC", "PSO"):
        for edge in ("keep", "bounce"):
            changed = main.algorithm.but(edge=edge)
            yield replace(side, algorithm=changed, part="edge", variant=edge)
            yield replace(shifted, algorithm=changed, part="shifted-edge", variant=edge)


def experiments(levels: Sequence[int]) -> Iterator[Experiment]:
    for level in levels:
        for k, function in enumerate(FUNCTIONS.values(), 1):
            for algorithm in (*READINGS, *RIVALS):
                main = Experiment(function, level, algorithm, 10_000 * level, RUNS)
                yield replace(main, shipped=_SHIPPED.get(level, 0))
                if level == min(levels):
                    yield from _our_tests(main, shift=k)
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
    quick_studies={"limits": ["f1"], "psi": ["f1"], "pulls": ["f1"], "edge": ["f1"], "shifted-edge": []},
    smoke=["f1", "f9", "f12"],
    quick_runs=5,
    tables=TABLES,
    panels={
        "convergence": Panels([(label, level) for label in ("f1", "f9", "f12") for level in LEVELS], FIVE),
        "strategies": _PHASES,
        "phases": _PHASES,
    },
)
