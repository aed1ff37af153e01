"""The built-in problems in a table's words: a short name, and the formula as plain text or LaTeX."""

import re

from paperabc.problems.catalog import entries
from paperabc.problems.latex_formulas import LATEX

_CEC_LEVY = "sin²(πw₁) + Σ (wᵢ − 1)² [1 + 10 sin²(πwᵢ + 1)] + (w[D] − 1)² [1 + sin²(2πw[D])]"
# Sums and products run over i = 1..D, or as far as there is a next coordinate. x[D] is the last one.
FORMULAS = {
    "sphere": "Σ xᵢ²",
    "elliptic": "Σ 10^(6(i−1)/(D−1)) xᵢ²",
    "cigar": "x₁² + 10⁶ (x₂² + x₃² + ...)",
    "discus": "10⁶ x₁² + x₂² + x₃² + ...",
    "sum-squares": "Σ i xᵢ²",
    "sum-power": "Σ |xᵢ|ⁱ⁺¹",
    "schwefel-2.22": "Σ |xᵢ| + Π |xᵢ|",
    "schwefel-2.21": "max |xᵢ|",
    "schwefel-1.2": "Σ (x₁ + ... + xᵢ)²",
    "step": "Σ ⌊xᵢ + 0.5⌋²",
    "exponential": "exp(0.5 Σ xᵢ²) − 1",
    "quartic": "Σ i xᵢ⁴",
    "quartic-noise": "Σ i xᵢ⁴ + a uniform number in [0, 1)",
    "rosenbrock": "Σ [100 (xᵢ² − xᵢ₊₁)² + (xᵢ − 1)²]",
    "rastrigin": "Σ [xᵢ² − 10 cos(2πxᵢ) + 10]",
    "noncontinuous-rastrigin": "Rastrigin, with each xᵢ beyond ±0.5 rounded to a multiple of 0.5",
    "griewank": "Σ xᵢ²/4000 − Π cos(xᵢ/√i) + 1",
    "schwefel-2.26": "418.9829 D − Σ xᵢ sin √|xᵢ|",
    "ackley": "20 + e − 20 exp(−0.2 √(Σ xᵢ²/D)) − exp(Σ cos(2πxᵢ)/D)",
    "penalized-1": "π/D {10 sin²(πy₁) + Σ (yᵢ − 1)² [1 + 10 sin²(πyᵢ₊₁)] + (y[D] − 1)²}"
    " + 100 Σ max(|xᵢ| − 10, 0)⁴, with yᵢ = 1 + (xᵢ + 1)/4",
    "penalized-2": "0.1 {sin²(3πx₁) + Σ (xᵢ − 1)² [1 + sin²(3πxᵢ₊₁)] + (x[D] − 1)² [1 + sin²(2πx[D])]}"
    " + 100 Σ max(|xᵢ| − 5, 0)⁴",
    "alpine": "Σ |xᵢ sin xᵢ + 0.1 xᵢ|",
    "levy": "sin²(3πx₁) + Σ (xᵢ − 1)² [1 + sin²(3πxᵢ₊₁)] + |x[D] − 1| [1 + sin²(3πx[D])]",
    "weierstrass": "Σ [w(xᵢ) − w(0)], where w(t) sums 0.5ᵏ cos(2π 3ᵏ (t + 0.5)) over k = 0..20",
    "schaffer": "0.5 + (sin²(√q) − 0.5)/(1 + 0.001 q)², with q = Σ xᵢ²",
    "himmelblau": "Σ (xᵢ⁴ − 16 xᵢ² + 5 xᵢ)/D",
    "michalewicz": "−Σ sin(xᵢ) sin²⁰(i xᵢ²/π)",
    "modified-schwefel": "418.9829 D − Σ yᵢ sin √|yᵢ|, with yᵢ = xᵢ + 420.9687, folded back beyond ±500",
    "katsuura": "10/D² {Π [1 + i r(xᵢ)]^(10/D^1.2) − 1},"
    " where r(t) sums |2ᵏt − round(2ᵏt)|/2ᵏ over k = 1..32",
    "happycat": "|Σ xᵢ² − D|^0.25 + (0.5 Σ xᵢ² + Σ xᵢ)/D + 0.5",
    "hgbat": "√|(Σ xᵢ²)² − (Σ xᵢ)²| + (0.5 Σ xᵢ² + Σ xᵢ)/D + 0.5",
    "griewank-rosenbrock": "Σ [tᵢ²/4000 − cos tᵢ + 1], with tᵢ = 100 (yᵢ² − yᵢ₊₁)² + (yᵢ − 1)², y = x + 1,"
    " and y₁ following y[D]",
    "expanded-scaffer": "Σ Schaffer(xᵢ, xᵢ₊₁), with x₁ following x[D]",
    "powers": "Σ |xᵢ|ⁱ",
    "zakharov": "Σ xᵢ² + s² + s⁴, with s = 0.5 Σ i xᵢ",
    "levy-2017": f"{_CEC_LEVY}, with wᵢ = 1 + (xᵢ − 1)/4",
    "levy-2022": f"{_CEC_LEVY}, with wᵢ = 1 + xᵢ/4",
    "schaffer-f7": "{Σ √sᵢ [1 + sin²(50 sᵢ^0.2)]/(D − 1)}², with sᵢ = √(xᵢ² + xᵢ₊₁²)",
    "lunacek": "The lower of two bowls, plus Rastrigin's ripples; only the ripples are rotated",
}
CEC_LEGEND = "In a CEC function, x stands for the point after its shift, scaling and rotation."
_CEC_BASES = {
    "schwefel": "modified-schwefel",
    "grierosen": "griewank-rosenbrock",
    "scaffer": "expanded-scaffer",
}
# The names of the base functions that are no problems of their own.
_ONLY_IN_CEC = {
    "powers": "Different powers",
    "zakharov": "Zakharov",
    "levy-2017": "Levy",
    "levy-2022": "Levy",
    "schaffer-f7": "Schaffer F7",
    "lunacek": "Lunacek",
}


def _cec_base(title: str) -> str | None:
    """The classic function that a CEC function shifts; None for any other title."""
    base = title.split()[-1]
    return _CEC_BASES.get(base, base) if title.startswith("Shifted") else None


def short_name(problem: str) -> str:
    """Empty for a problem that is not built in."""
    if problem not in entries():
        return ""
    title = entries()[problem].title
    if base := _cec_base(title):
        name = _ONLY_IN_CEC.get(base) or entries()[base].title
        return f"{'Rotated' if 'rotated' in title else 'Shifted'} {name}"
    if kind := re.match("Hybrid|Composition", title):
        suite = problem.split("/")[0] + "/"
        alike = [
            name for name, e in entries().items() if name.startswith(suite) and e.title.startswith(kind[0])
        ]
        return f"{kind[0]} {alike.index(problem) + 1}"
    return title.split(",")[0]


def formula(problem: str) -> str:
    """A hybrid or a composition is described by its parts."""
    title = entries()[problem].title
    return FORMULAS.get(_cec_base(title) or problem, title)


def latex_formula(problem: str) -> str:
    """Empty for a problem that `formula` describes in words."""
    return LATEX.get(_cec_base(entries()[problem].title) or problem, "")
