"""The protocol of the AEL+ABC paper."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from paperabc.algorithms.ael import BASES
from paperabc.algorithms.options import Formula, times_size_and_dim
from paperabc.replication.protocol import (
    DESCRIBED,
    Algorithm,
    Experiment,
    Function,
    Panels,
    Paper,
    ResultTable,
)

LEVELS, RUNS = (30, 50, 100), 51
FUNCTIONS = [Function(f"F{k}", f"cec2014/{k}", baseline=100.0 * k) for k in range(1, 31)]
_TWICE_D = Formula("2·D", lambda options, dim: 2 * dim)
_LABELLED = {base.label.removesuffix("-Gao"): (base, options) for base, options in BASES.items()}
PAIRS = {
    label: (
        Algorithm(label, base.name, {"colony_size": _TWICE_D, **options}),
        Algorithm(f"AEL+{label}", f"ael+{base.name}"),
    )
    for label, (base, options) in _LABELLED.items()
}
# The one reading of every base and its AEL version. The paper is silent on both points. MABC has no scouts.
HABITS: dict[str, object] = {"repair": "reflect", "scout": "spare-best"}
READINGS = {
    label: ("reflect", {name: value for name, value in HABITS.items() if name in base.options})
    for label, (base, _) in _LABELLED.items()
}
# The runs in data/reference, by dimension.
_SHIPPED = {30: RUNS, 50: RUNS, 100: 15}
SETTINGS: dict[str, dict[str, object]] = {
    "as run above": {},
    "onlookers by Eq. 4": {"onlooker": "roulette"},
    "redraw at the bounds": {"repair": "redraw"},
    "limit 200": {"limit": 200},
    "limit SN·D": {"limit": times_size_and_dim()},
}


def experiments(levels: Sequence[int]) -> Iterator[Experiment]:
    for level in levels:
        shipped = _SHIPPED.get(level, 0)
        for function in FUNCTIONS:
            for label, pair in PAIRS.items():
                for algorithm in pair:
                    reading, options = READINGS[label]
                    main = Experiment(function, level, algorithm, 10_000 * level, RUNS, shipped)
                    yield main
                    yield replace(main, algorithm=algorithm.under(reading, **options))
            for variant, options in SETTINGS.items() if level == min(levels) else ():
                for algorithm in PAIRS["ABC"]:
                    side = Experiment(function, level, algorithm.but(**options), 10_000 * level, runs=10)
                    yield replace(side, shipped=10 if level == 30 else 0, part="settings", variant=variant)


_COARSE = "The printed qABC means are shown without their bias, which leaves them coarse."
TABLES = {
    4 + 2 * step + half: ResultTable(
        f"Errors of {', '.join(bases[:-1])} and {bases[-1]}, without and with AEL, at D = {level}",
        [algorithm.label for base in bases for algorithm in PAIRS[base]],
        [level],
        controls={base: f"AEL+{base}" for base in bases},
        paired=True,
        note=_COARSE if "qABC" in bases else "",
    )
    for step, level in enumerate(LEVELS)
    for half, bases in enumerate((list(PAIRS)[:4], list(PAIRS)[4:]))
}
_DRAWN = [("F1", 30), ("F4", 30), ("F17", 30), ("F25", 30)]

PAPER = Paper(
    "ael",
    "AEL+ABC",
    LEVELS,
    RUNS,
    experiments,
    quick=["F1", "F4", "F17", "F25"],  # one of each kind, as in the paper's figures
    quick_studies={"settings": ["F4"]},
    smoke=["F1", "F17"],
    quick_runs=6,  # the signed-rank test needs six
    tables=TABLES,
    panels={
        "convergence": Panels(_DRAWN, ["AEL+ABC", "ABC"], readings=[DESCRIBED]),
        "strategies": Panels(_DRAWN, ["AEL+ABC"], readings=[DESCRIBED]),
        "simple": Panels([("F1", 30), ("F4", 30)], readings=[DESCRIBED]),
        "complex": Panels([("F17", 30), ("F25", 30)], readings=[DESCRIBED]),
    },
)
