import numpy as np
import pytest
from numpy import abs, cos, exp, pi, sin, sqrt

import paperabc
from paperabc.problems.classic import CLASSICS


def i(x):
    return np.arange(1, len(x) + 1)


def u(x, a):
    return np.sum(100 * np.maximum(abs(x) - a, 0) ** 4)


def rastrigin(x):
    return np.sum(x**2 - 10 * cos(2 * pi * x) + 10)


def penalized_1(x):
    y = 1 + (x + 1) / 4
    chain = np.sum((y[:-1] - 1) ** 2 * (1 + 10 * sin(pi * y[1:]) ** 2))
    return pi / len(x) * (10 * sin(pi * y[0]) ** 2 + chain + (y[-1] - 1) ** 2) + u(x, 10)


def levy_chain(x):
    return sin(3 * pi * x[0]) ** 2 + np.sum((x[:-1] - 1) ** 2 * (1 + sin(3 * pi * x[1:]) ** 2))


def weierstrass(x):
    a, b = 0.5 ** np.arange(21), 3.0 ** np.arange(21)
    return sum(a @ cos(2 * pi * b * (t + 0.5)) for t in x) - len(x) * a @ cos(pi * b)


def modified_schwefel(x):
    v, n = x + 420.9687462275036, len(x)
    m = 500 - abs(v) % 500
    outer = np.sign(v) * m * sin(sqrt(m)) - (abs(v) - 500) ** 2 / (10000 * n)
    return 418.9828872724338 * n - np.sum(np.where(abs(v) <= 500, v * sin(sqrt(abs(v))), outer))


def katsuura(x):
    powers, n = 2.0 ** np.arange(1, 33), len(x)
    rough = np.array([np.sum(abs(powers * t - np.floor(powers * t + 0.5)) / powers) for t in x])
    return 10 / n**2 * np.prod((1 + i(x) * rough) ** (10 / n**1.2)) - 10 / n**2


def griewank_rosenbrock(x):
    t = 100 * ((x + 1) ** 2 - np.roll(x + 1, -1)) ** 2 + x**2
    return np.sum(t**2 / 4000 - cos(t) + 1)


def schaffer(q):
    return 0.5 + (sin(sqrt(q)) ** 2 - 0.5) / (1 + 0.001 * q) ** 2


def foxholes(x):
    grid = [(a, b) for b in range(-32, 33, 16) for a in range(-32, 33, 16)]
    return 1 / (1 / 500 + sum(1 / (j + np.sum((x - hole) ** 6)) for j, hole in enumerate(grid, 1)))


def goldstein_price(x):
    s, t = x[0] + x[1], 2 * x[0] - 3 * x[1]  # in these, it is a product of two quartics
    return (1 + (s + 1) ** 2 * (19 - 14 * s + 3 * s**2)) * (30 + t**2 * (18 - 16 * t + 3 * t**2))


def shekel(x):
    pairs = [(4, 4), (1, 1), (8, 8), (6, 6), (3, 7), (2, 9), None, (8, 1), (6, 2), (7, 3.6)]
    centres = np.array([pair * 2 if pair else (5, 5, 3, 3) for pair in pairs])
    return -np.sum(1 / (((x - centres) ** 2).sum(axis=1) + np.array([1, 2, 2, 4, 4, 6, 3, 7, 5, 5]) / 10))


def fm(x):
    def wave(a1, w1, a2, w2, a3, w3, t=np.arange(101) * 2 * pi / 100):  # noqa: B008
        return a1 * sin(w1 * t - a2 * sin(w2 * t + a3 * sin(w3 * t)))

    return np.sum((wave(*x) - wave(1, 5, 1.5, 4.8, 2, 4.9)) ** 2)


FORMULAS = {
    "sphere": lambda x: x @ x,
    "elliptic": lambda x: np.logspace(0, 6, len(x)) @ x**2,
    "cigar": lambda x: x[0] ** 2 + 1e6 * x[1:] @ x[1:],
    "discus": lambda x: 1e6 * x[0] ** 2 + x[1:] @ x[1:],
    "sum-squares": lambda x: i(x) @ x**2,
    "sum-power": lambda x: np.sum(abs(x) ** (i(x) + 1)),
    "schwefel-2.22": lambda x: abs(x).sum() + abs(x).prod(),
    "schwefel-2.21": lambda x: abs(x).max(),
    "schwefel-1.2": lambda x: np.sum(np.cumsum(x) ** 2),
    "step": lambda x: np.sum(np.floor(x + 0.5) ** 2),
    "exponential": lambda x: exp(0.5 * x @ x) - 1,
    "quartic": lambda x: i(x) @ x**4,
    "rosenbrock": lambda x: np.sum(100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2),
    "rastrigin": rastrigin,
    "noncontinuous-rastrigin": lambda x: rastrigin(np.where(abs(x) < 0.5, x, np.round(2 * x) / 2)),
    "griewank": lambda x: x @ x / 4000 - np.prod(cos(x / sqrt(i(x)))) + 1,
    "schwefel-2.26": lambda x: 418.98288727243369 * len(x) - x @ sin(sqrt(abs(x))),
    "ackley": lambda x: 20 + np.e - 20 * exp(-0.2 * sqrt(np.mean(x**2))) - exp(np.mean(cos(2 * pi * x))),
    "penalized-1": penalized_1,
    "penalized-2": lambda x: (
        (levy_chain(x) + (x[-1] - 1) ** 2 * (1 + sin(2 * pi * x[-1]) ** 2)) / 10 + u(x, 5)
    ),
    "alpine": lambda x: np.sum(abs(x * sin(x) + 0.1 * x)),
    "levy": lambda x: levy_chain(x) + abs(x[-1] - 1) * (1 + sin(3 * pi * x[-1]) ** 2),
    "weierstrass": weierstrass,
    "schaffer": lambda x: schaffer(x @ x),
    "himmelblau": lambda x: np.mean(x**4 - 16 * x**2 + 5 * x),
    "michalewicz": lambda x: -np.sum(sin(x) * sin(i(x) * x**2 / pi) ** 20),
    "modified-schwefel": modified_schwefel,
    "katsuura": katsuura,
    "happycat": lambda x: abs(x @ x - len(x)) ** 0.25 + (x @ x / 2 + x.sum()) / len(x) + 0.5,
    "hgbat": lambda x: sqrt(abs((x @ x) ** 2 - x.sum() ** 2)) + (x @ x / 2 + x.sum()) / len(x) + 0.5,
    "griewank-rosenbrock": griewank_rosenbrock,
    "expanded-scaffer": lambda x: np.sum(schaffer(x**2 + np.roll(x, -1) ** 2)),
    "foxholes": foxholes,
    "goldstein-price": goldstein_price,
    "shekel-10": shekel,
    "fm": fm,
}


@pytest.mark.parametrize("classic", [c for c in CLASSICS if not c.noisy], ids=lambda c: c.name)
def test_each_function_equals_its_formula(classic):
    for dim in classic.dims or (1, 2, 8, 9, 30, 61, *[500] * (classic.name == "katsuura")):
        problem = paperabc.problem(classic.name, dim=dim)
        points = np.random.default_rng(dim).uniform(*problem.bounds.T, (6, dim))
        for x in (*points, *points / 50):
            assert problem(x) == pytest.approx(FORMULAS[classic.name](x), rel=1e-10, abs=1e-10)


@pytest.mark.parametrize(
    "classic", [c for c in CLASSICS if c.at is not None and not c.noisy], ids=lambda c: c.name
)
def test_a_shift_moves_the_optimum_to_where_it_says(classic):
    shift = np.linspace(0.01, 0.2, 10)
    problem = paperabc.problem(classic.name, dim=10, shift=shift)
    assert problem(classic.at + shift) == pytest.approx(
        problem.optimum, abs=2e-4 if "cat" in classic.name else 1e-7
    )
    assert problem(classic.at + shift + 0.7) > problem.optimum + 1e-4


@pytest.mark.parametrize(
    ("name", "at", "floor"),
    [
        ("rastrigin", 1e-9, 0),
        ("griewank", 1e-9, 0),
        ("weierstrass", 1e-16, 0),
        ("ackley", 1e-14, 4e-14),
        ("penalized-1", -1, 1.57e-32),
        ("penalized-2", 1, 1.35e-32),
        ("levy", 1, 1.35e-31),
    ],
)
def test_the_floors_that_the_papers_print(name, at, floor):
    assert paperabc.problem(name, dim=30)(np.full(30, at)) == pytest.approx(floor, rel=0.02, abs=0)


def test_noise_is_uniform_and_follows_the_seed():
    problem, x = paperabc.problem("quartic-noise", dim=3), np.ones(3)
    noise = np.array([problem(x) for _ in range(200)]) - 6
    assert 0 <= noise.min() < 0.2 < 0.8 < noise.max() < 1
    assert len({paperabc.minimize(problem, method="abc", max_evals=500, rng=1).fun for _ in range(2)}) == 1


def test_a_seeded_shift_is_repeatable_and_off_centre():
    first, again, other = (paperabc.problem("sphere", shift=seed)(np.zeros(30)) for seed in (1, 1, 2))
    assert first == again != other
    assert first > 1e4


def test_bad_points_and_names():
    problem = paperabc.problem("Schwefel 2.21", dim=3)
    assert np.isnan(problem([0, np.nan, 0]))
    with pytest.raises(ValueError, match="3 numbers"):
        problem([0, 0])
    with pytest.raises(ValueError, match="did you mean 'rastrigin'"):
        paperabc.problem("rastrigen")
    with pytest.raises(ValueError, match="dim must be at most 10,000"):
        paperabc.problem("sphere", dim=10**9)
    with pytest.raises(ValueError, match="dim must be 10 or 30 or 50 or 100"):
        paperabc.problem("cec2014/1", dim=20)
    assert np.isnan(paperabc.problem("sphere", bounds=(1, 2)).optimum)
