"""The protocol of the sdABC paper."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from paperabc.papers.sdabc.variants import STALE_SADE, UNBOUNDED_EPSDE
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

LEVELS, RUNS = (30, 50), 51
_YAO = numbered(
    "f",
    "sphere schwefel-2.22 schwefel-1.2 schwefel-2.21 rosenbrock step quartic-noise schwefel-2.26 rastrigin"
    " ackley griewank penalized-1 penalized-2",
)
_YAO["f8"] = _YAO["f8"].but(peak=418.9829)  # the optimum of Table 1
_CLASSES = dict.fromkeys(("f2", "f5", "f10", "f11"), "partial") | dict.fromkeys(("f3", "f12", "f13"), "none")
# Both thresholds are inferred from the smallest numbers that the tables print.
G1 = [replace(f, zero_below=1e-100, separability=_CLASSES.get(label, "full")) for label, f in _YAO.items()]
G2 = [
    Function(f"F{k}CEC2015", f"cec2015-mex/{k}", baseline=100.0 * k, zero_below=1e-8, separability="none")
    for k in range(1, 16)
]
SOLAR = [Function("SDM", "sdm/pvm752", dims=5), Function("DDM", "ddm/pvm752", dims=7)]

SDABC = Algorithm("sdABC", "sdabc")


def _with_reflection(algorithm: Algorithm) -> tuple[Algorithm, Algorithm]:
    """As described, and under the reading that the rival colonies and TLBO share."""
    return algorithm, algorithm.under("reflect", repair="reflect")


COLONIES = [
    *_with_reflection(Algorithm("ABC", "abc")),
    *_with_reflection(Algorithm("GABC", "gabc")),
    *_with_reflection(Algorithm("MABC", "mabc-akay")),
    *_with_reflection(Algorithm("GBABC", "gbabc")),
    Algorithm("qABC", "qabc", {"r": 0.3}),
    Algorithm("qABC", "qabc", {"r": 1.0, "repair": "reflect"}, "r=1+reflect"),
    *_with_reflection(Algorithm("DFSABC_elite", "dfsabc-elite")),
    *_with_reflection(Algorithm("SABCGB", "sabcgb")),
    *_with_reflection(Algorithm("ABCVSS", "abcvss")),
    SDABC,
]
OTHERS = [
    *(Algorithm(label, label.lower()) for label in ["SaDE", "EPSDE", "CoDE", "MPEDE"]),
    *_with_reflection(Algorithm("TLBO", "tlbo")),
    *(Algorithm(label, label.lower()) for label in ["NoCuSa", "LoTFWA", "GBSO", "EPSO"]),
    Algorithm("SaDE", STALE_SADE, reading="stale-best"),
    Algorithm("EPSDE", UNBOUNDED_EPSDE, reading="unbounded"),
    Algorithm("GBSO", "gbso", {"limit": 11}, "limit=11"),
]
REPRESENTATIVE = ("f1", "f9", "F1CEC2015", "F4CEC2015", "F10CEC2015")
PA_MIN = (0.05, 0.1, 0.15, 0.2, 0.25)
# The other choice for details that our sources leave uncertain.
ALTERNATIVES: dict[str, list[dict[str, float]]] = {
    "MABC": [{"shared_phi": False}],
    "GBABC": [{"force_one": True}],
    "ABCVSS": [{"random_bases": True}],
    "EPSDE": [{"winners_keep": True}],
    "NoCuSa": [{"shared_eta": False}, {"pa": 0.7}],
    "GBSO": [{"limit": 30}],
    "EPSO": [{"period": 2000}],
}
# Their printed errors on f8 are the least that the box [-100, 100] allows, or just above it.
IN_ANOTHER_BOX = ("MABC", "GBABC", "qABC", "LoTFWA")


def _details(main: Experiment) -> Iterator[Experiment]:
    alternatives = main.algorithm.reading == DESCRIBED and ALTERNATIVES.get(main.algorithm.label)
    for options in [{}, *alternatives] if alternatives and main.level == 30 else []:
        variant = ",".join(f"{name}={value}" for name, value in options.items()) or "default"
        changed = main.algorithm.but(**options)
        yield replace(main, algorithm=changed, runs=5, shipped=5, part="details", variant=variant)


def _boxes(main: Experiment) -> Iterator[Experiment]:
    is_suspect = main.algorithm.reading == DESCRIBED and main.algorithm.label in IN_ANOTHER_BOX
    if is_suspect and main.level == 30 and main.function in G1:
        yield replace(main, part="box", variant="as stated")
        yield replace(main, function=main.function.but(bounds=(-100, 100)), part="box", variant="±100")


def experiments(levels: Sequence[int]) -> Iterator[Experiment]:
    for level in levels:
        budget = 10_000 * level
        for function in (*G1, *G2):
            for algorithm in (*COLONIES, *OTHERS):
                main = Experiment(function, level, algorithm, budget, RUNS)
                yield from (main, *_details(main), *_boxes(main))
            for pa_min in PA_MIN if function.label in REPRESENTATIVE and level == min(levels) else ():
                side = Experiment(function, level, SDABC.but(pa_min=pa_min), budget, RUNS, part="pa_min")
                yield replace(side, shipped=RUNS if level == 30 else 0, variant=str(pa_min))
    for function in SOLAR:
        yield from (Experiment(function, 30, algorithm, 20_000, RUNS, part="solar") for algorithm in COLONIES)
        for box in ("cell", "wide"):
            yield Experiment(function.but(bounds=box), 30, SDABC, 20_000, RUNS, part="bounds", variant=box)


# Each comparison by the number of its first table, which the D = 50 table, the ranks and the p-values follow.
COMPARISONS = {
    3: ("single-strategy colonies", "ABC GABC MABC GBABC qABC DFSABC_elite"),
    8: ("multi-strategy colonies and DE", "SABCGB ABCVSS SaDE EPSDE CoDE MPEDE"),
    13: ("other metaheuristics", "TLBO NoCuSa LoTFWA GBSO EPSO"),
    17: ("quoted CEC2015 entrants", "TEBO dynFWACM SaDPSO ABC-X-LS MVMO DEsPA"),
}
_GROUPS = {"G1": [f.label for f in G1], "G2": [f.label for f in G2]}
TABLES = {
    first + step: ResultTable(
        f"Errors of sdABC and the {kind} at D = {level}",
        (*rivals.split(), "sdABC"),
        [level],
        _GROUPS["G2"] if first == 17 else (),
        controls=against("sdABC", rivals.split()),
        groups={} if first == 17 else _GROUPS,
    )
    for first, (kind, rivals) in COMPARISONS.items()
    for step, level in enumerate(LEVELS)
} | {
    23 + k: ResultTable(
        f"RMSE of the {model}-diode model of the PVM 752 cell",
        list(dict.fromkeys(algorithm.label for algorithm in COLONIES)),
        functions=[SOLAR[k].label],
        statistics=("best", "median", "mean", "worst"),
        part="solar",
        digits=6,
    )
    for k, model in enumerate(("single", "double"))
}
_ADAPTATION = Panels([(label, 30) for label in REPRESENTATIVE], ["sdABC"])

PAPER = Paper(
    "sdabc",
    "sdABC",
    LEVELS,
    RUNS,
    experiments,
    quick=["f1", "f5", "f9", "f10", "F1CEC2015", "F4CEC2015", "SDM", "DDM"],
    quick_studies={"details": ["f1"], "box": ["f1"], "pa_min": ["f9", "F4CEC2015"]},
    smoke=["f1", "F1CEC2015", "F4CEC2015", "SDM", "DDM"],
    quick_runs=5,
    tables=TABLES,
    panels={
        "convergence": Panels(
            [(label, 30) for label in ("f1", "f5", *REPRESENTATIVE[1:])],
            ["sdABC", "ABC", "GABC", "MPEDE"],
            readings=[DESCRIBED],
        ),
        "strategies": _ADAPTATION,
        "adaptation": _ADAPTATION,
        "fits": Panels([("SDM", 30), ("DDM", 30)], part="bounds"),
    },
)
