"""The CEC suites as data, following the organisers' programs where the reports differ."""

from typing import NamedTuple

from paperabc.problems.formulas import cec2017_basics, cec_basics, multimodal, unimodal
from paperabc.problems.formulas.base import ClosedForm


class Base(NamedTuple):
    formula: type[ClosedForm]
    rate: float = 1.0  # shrinks [−100, 100] to the function's own range
    offset: float = 0.0  # moves its optimum to the origin


BASES = {
    "sphere": Base(unimodal.Sphere),
    "schwefel-1.2": Base(unimodal.Schwefel12),
    "elliptic": Base(unimodal.Elliptic),
    "cigar": Base(unimodal.Cigar),
    "discus": Base(unimodal.Discus),
    "rosenbrock": Base(unimodal.Rosenbrock, 2.048 / 100, 1),
    "ackley": Base(multimodal.Ackley),
    "weierstrass": Base(multimodal.Weierstrass, 0.5 / 100),
    "griewank": Base(multimodal.Griewank, 6),
    "rastrigin": Base(multimodal.Rastrigin, 5.12 / 100),
    "schwefel": Base(cec_basics.ModifiedSchwefel, 10),
    "katsuura": Base(cec_basics.Katsuura, 5 / 100),
    "happycat": Base(cec_basics.HappyCat, 5 / 100, -1),
    "hgbat": Base(cec_basics.HgBat, 5 / 100, -1),
    "grierosen": Base(cec_basics.GriewankRosenbrock, 5 / 100, 1),
    "scaffer": Base(cec_basics.ExpandedScaffer),
    "powers": Base(cec2017_basics.DifferentPowers),
    "zakharov": Base(cec2017_basics.Zakharov),
    "levy-2017": Base(cec2017_basics.CecLevy, 1 / 4, 3 / 4),  # which leaves its optimum at z = 1
    "levy-2022": Base(cec2017_basics.CecLevy, 1 / 4, 1),
    "schaffer-f7": Base(cec2017_basics.SchafferF7),
    "lunacek": Base(cec2017_basics.Lunacek, 2 / 10),
}

# Each base function with its share of the coordinates, in tenths.
HYBRIDS = {
    "H1": {"schwefel": 3, "rastrigin": 3, "elliptic": 4},
    "H2": {"cigar": 3, "hgbat": 3, "rastrigin": 4},
    "H3": {"griewank": 2, "weierstrass": 2, "rosenbrock": 3, "scaffer": 3},
    "H4": {"hgbat": 2, "discus": 2, "grierosen": 3, "rastrigin": 3},
    "H5": {"scaffer": 1, "hgbat": 2, "rosenbrock": 2, "schwefel": 2, "elliptic": 3},
    "H6": {"katsuura": 1, "happycat": 2, "grierosen": 2, "schwefel": 2, "ackley": 3},
    # Those of the later suites are named by year and function number.
    "2017/11": {"zakharov": 2, "rosenbrock": 4, "rastrigin": 4},
    "2017/12": {"elliptic": 3, "schwefel": 3, "cigar": 4},
    "2017/13": {"cigar": 3, "rosenbrock": 3, "lunacek": 4},
    "2017/14": {"elliptic": 2, "ackley": 2, "schaffer-f7": 2, "rastrigin": 4},
    "2017/15": {"cigar": 2, "hgbat": 2, "rastrigin": 3, "rosenbrock": 3},
    "2017/16": {"scaffer": 2, "hgbat": 2, "rosenbrock": 3, "schwefel": 3},
    "2017/17": {"katsuura": 1, "ackley": 2, "grierosen": 2, "schwefel": 2, "rastrigin": 3},
    "2017/18": {"elliptic": 2, "ackley": 2, "rastrigin": 2, "hgbat": 2, "discus": 2},
    "2017/19": {"cigar": 2, "rastrigin": 2, "grierosen": 2, "weierstrass": 2, "scaffer": 2},
    "2017/20": {"hgbat": 1, "katsuura": 1, "ackley": 2, "rastrigin": 2, "schwefel": 2, "schaffer-f7": 2},
    "2022/6": {"cigar": 4, "hgbat": 4, "rastrigin": 2},
    "2022/7": {"hgbat": 1, "katsuura": 2, "ackley": 2, "rastrigin": 2, "schwefel": 1, "schaffer-f7": 2},
    "2022/8": {"katsuura": 3, "happycat": 2, "grierosen": 2, "schwefel": 1, "ackley": 2},
}


class Recipe(NamedTuple):
    """One function: the names of its components, where a star marks one that is not rotated."""

    components: str
    sigmas: tuple[float, ...] = ()
    scales: tuple[float, ...] = ()  # λ
    heights: tuple[float, ...] = ()  # b, where it is neither 0, 100, 200, ... nor part of the data

    @property
    def parts(self) -> list[str]:
        return self.components.split()

    @property
    def is_shuffled(self) -> bool:
        return any(part in HYBRIDS for part in self.parts)

    @property
    def is_rotated(self) -> bool:
        return not all(part.endswith("*") for part in self.parts)

    @property
    def title(self) -> str:
        if len(self.parts) > 1:
            return "Composition of " + ", ".join(part.rstrip("*") for part in self.parts)
        if self.is_shuffled:
            return "Hybrid of " + ", ".join(HYBRIDS[self.components])
        return f"Shifted {'rotated ' * self.is_rotated}{self.components.rstrip('*')}"


def _numbered(plain: str, *compositions: Recipe) -> dict[int, Recipe]:
    return dict(enumerate([*map(Recipe, plain.split()), *compositions], 1))


_THREE_BASES = Recipe("schwefel* rastrigin hgbat", (20, 20, 20), (1, 1, 1))
_FIVE_BASES = Recipe(
    "hgbat rastrigin schwefel weierstrass elliptic", (10, 10, 10, 20, 20), (10, 10, 2.5, 25, 1e-6)
)
_RISING = (10, 20, 30, 40, 50)

CEC2014 = _numbered(
    "elliptic cigar discus rosenbrock ackley weierstrass griewank rastrigin* rastrigin schwefel* schwefel"
    " katsuura happycat hgbat grierosen scaffer H1 H2 H3 H4 H5 H6",
    Recipe("rosenbrock elliptic cigar discus elliptic*", _RISING, (1, 1e-6, 1e-26, 1e-6, 1e-6)),
    _THREE_BASES,
    Recipe("schwefel rastrigin elliptic", (10, 30, 50), (0.25, 1, 1e-7)),
    Recipe("schwefel happycat elliptic weierstrass griewank", (10,) * 5, (0.25, 1, 1e-7, 2.5, 10)),
    _FIVE_BASES,
    Recipe("grierosen happycat schwefel scaffer elliptic", _RISING, (2.5, 10, 2.5, 5e-4, 1e-6)),
    Recipe("H1 H2 H3", (10, 30, 50), (1, 1, 1)),
    Recipe("H4 H5 H6", (10, 30, 50), (1, 1, 1)),
)


def _cec2015(a: float, b: float) -> dict[int, Recipe]:
    """The two variants differ only in the scales of their `scaffer` components."""
    return _numbered(
        "elliptic cigar ackley rastrigin schwefel H1 H3 H5",
        _THREE_BASES,
        Recipe("H1 H3 H5", (10, 30, 50), (1, 1, 1)),
        _FIVE_BASES,
        Recipe("schwefel rastrigin elliptic scaffer happycat", (10, 20, 20, 30, 30), (2.5, 10, 1e-6, a, 10)),
        Recipe("H5 rastrigin H1 schwefel scaffer", (10, 10, 10, 20, 20), (1, 10, 1, 2.5, a)),
        Recipe(
            "happycat grierosen schwefel scaffer elliptic cigar rastrigin",
            (*_RISING, 50, 50),
            (10, 2.5, 2.5, a, 1e-6, 1e-6, 10),
        ),
        Recipe(
            "rastrigin weierstrass happycat schwefel rosenbrock hgbat katsuura scaffer grierosen ackley",
            (10, 10, 20, 20, 30, 30, 40, 40, 50, 50),
            (0.1, 0.25, 0.1, 0.025, 1e-3, 0.1, 1e-5, b, 0.025, 1e-3),
        ),
    )


CEC2015 = _cec2015(10, 10)
CEC2015_MEX = _cec2015(5e-4, 5e-6)  # the Windows binary in the official MATLAB archive

_SIX_BASES = Recipe(
    "hgbat rastrigin schwefel cigar elliptic scaffer", (*_RISING, 60), (10, 10, 2.5, 1e-26, 1e-6, 5e-4)
)

# Numbered 1 to 30, as in the program. The revised report drops F2 and renumbers the rest.
CEC2017 = _numbered(
    "cigar powers zakharov rosenbrock rastrigin schaffer-f7* lunacek rastrigin levy-2017 schwefel"
    " 2017/11 2017/12 2017/13 2017/14 2017/15 2017/16 2017/17 2017/18 2017/19 2017/20",
    Recipe("rosenbrock elliptic rastrigin", (10, 20, 30), (1, 1e-6, 1)),
    Recipe("rastrigin griewank schwefel", (10, 20, 30), (1, 10, 1)),
    Recipe("rosenbrock ackley schwefel rastrigin", (10, 20, 30, 40), (1, 10, 1, 1)),
    Recipe("ackley elliptic griewank rastrigin", (10, 20, 30, 40), (10, 1e-6, 10, 1)),
    Recipe("rastrigin happycat ackley discus rosenbrock", _RISING, (10, 1, 10, 1e-6, 1)),
    Recipe("scaffer schwefel griewank rosenbrock rastrigin", (10, 20, 20, 30, 40), (5e-4, 1, 10, 1, 10)),
    _SIX_BASES,
    Recipe("ackley griewank discus rosenbrock happycat scaffer", (*_RISING, 60), (10, 10, 1e-6, 1, 1, 5e-4)),
    Recipe("2017/15 2017/16 2017/17", (10, 30, 50), (1, 1, 1)),
    Recipe("2017/15 2017/18 2017/19", (10, 30, 50), (1, 1, 1)),
)

CEC2022 = _numbered(
    "zakharov rosenbrock schaffer-f7* rastrigin levy-2022 2022/6 2022/7 2022/8",
    CEC2014[23]._replace(heights=(0, 200, 300, 100, 400)),
    Recipe("schwefel* rastrigin hgbat", (20, 10, 10), (1, 1, 1), (0, 200, 100)),
    CEC2017[26]._replace(sigmas=(20, 20, 30, 30, 20), heights=(0, 200, 300, 400, 200)),
    _SIX_BASES._replace(heights=(0, 300, 500, 100, 400, 200)),
)
CEC2022_OPTIMA = (300, 400, 600, 800, 900, 1800, 2000, 2200, 2300, 2400, 2600, 2700)


# The shares of the budget at which the competitions record the error. CEC2017 keeps those of CEC2014.
CEC2014_SHARES = (0.01, 0.02, 0.03, 0.05, *(k / 10 for k in range(1, 11)))


def cec2022_shares(dim: int) -> tuple[float, ...]:
    """D^(k/5 − 3), for k = 0 to 15."""
    return tuple(dim ** (k / 5 - 3) for k in range(16))


# Each function with its range and F*. F7 has no official range; this one holds its optimum.
CEC2005_DETAILS = {
    1: ("sphere*", (-100, 100), -450),
    2: ("schwefel-1.2*", (-100, 100), -450),
    6: ("rosenbrock*", (-100, 100), 390),
    7: ("griewank", (-600, 600), -180),
    8: ("ackley", (-32, 32), -140),
    9: ("rastrigin*", (-5, 5), -330),
    10: ("rastrigin", (-5, 5), -330),
    11: ("weierstrass", (-0.5, 0.5), 90),
    13: ("grierosen*", (-3, 1), -130),
}
CEC2005 = {k: Recipe(details[0]) for k, details in CEC2005_DETAILS.items()}

RECIPES = {"cec2005": CEC2005, "cec2014": CEC2014, "cec2015": CEC2015, "cec2017": CEC2017, "cec2022": CEC2022}
DIMS = {
    "cec2005": (10, 30, 50),
    "cec2014": (10, 30, 50, 100),
    "cec2015": (10, 30, 50, 100),
    "cec2017": (10, 30, 50, 100),
    "cec2022": (10, 20),
}
