import math

import numba
import numpy as np
import pytest
from scipy import stats

from paperabc.compiled import elementary, jit, packs, trig
from paperabc.compiled.eigen import EigenSolver
from paperabc.compiled.matrices import multiply
from paperabc.compiled.packmath import uniforms
from paperabc.compiled.roots import fifth_root


@numba.njit
def waves(x, out):
    for j in packs(len(x)):
        out[0, j], out[1, j] = trig.sin(x[j]), trig.sin_at_peaks(x[j])
        out[2, j] = trig.cos(x[j])


@numba.njit
def draw(streams, out):
    for j in packs(len(out)):
        out[j] = uniforms(streams)


@numba.njit
def fifth_roots(x, out):
    for j in packs(len(x)):
        out[j] = fifth_root(x[j])


def test_fifth_roots_of_every_size():
    roots = np.append(0, np.geomspace(1e-60, 1e60, 20_001))
    out = np.empty_like(roots)
    fifth_roots(roots**5, out)
    np.testing.assert_allclose(out, roots, rtol=2e-15, atol=0)


def test_sines_agree_with_numpy_and_write_nothing_past_the_end():
    x, out = np.random.default_rng(0).uniform(-30, 30, 1003), np.full((3, 1010), 7.0)
    waves(x, out)
    np.testing.assert_allclose(out[:, :1003], [np.sin(x), np.sin(x), np.cos(x)], rtol=0, atol=1e-14)
    assert (out[:, 1003:] == 7).all()


def test_the_pack_generator_is_xoshiro256_plus():
    streams = np.random.default_rng(0).integers(1, 2**63, 32)
    a, b, c, d = (int(word) for word in streams[::8])
    out, expected, mask = np.zeros(80_000), [], 2**64 - 1
    draw(streams, out)
    for _ in range(50):
        expected.append((((a + d) & mask) >> 12) / 2**52)
        shifted, c, d = (b << 17) & mask, c ^ a, d ^ b
        b, a = b ^ c, a ^ d
        c, d = c ^ shifted, ((d << 45) | (d >> 19)) & mask
    assert list(out[:400:8]) == expected
    assert stats.kstest(out, "uniform").pvalue > 0.001


@pytest.mark.parametrize(("dim", "rank"), [(1, 1), (2, 2), (9, 3), (30, 29), (30, 0), (100, 100)])
def test_the_eigen_solver_agrees_with_lapack(dim, rank):
    points = np.random.default_rng(dim).normal(size=(rank, dim)) * np.geomspace(1, 1e-6, dim)
    matrix, solver = points.T @ points, EigenSolver(dim)
    solver.matrix[:, :dim] = matrix
    solver.solve()
    axes = solver.axes[:, :dim]
    np.testing.assert_allclose(axes @ axes.T, np.eye(dim), atol=1e-13)
    np.testing.assert_allclose(axes @ matrix @ axes.T, np.diag(solver.diagonal), atol=1e-12)
    np.testing.assert_allclose(np.sort(solver.diagonal), np.linalg.eigvalsh(matrix), atol=1e-12)


@pytest.mark.parametrize("kind", ["reversal", "graded", "twins"])
def test_the_eigen_solver_survives_rotations_by_right_angles(kind):
    ladder = np.eye(60, k=1) + np.eye(60, k=-1)
    matrix = {
        "reversal": np.eye(60)[::-1],
        "graded": ladder * np.outer(*[np.geomspace(1e-40, 1, 60)] * 2),
        "twins": (ladder + np.diag(abs(np.arange(60) - 29.5))) / 30,
    }[kind]
    solver = EigenSolver(60)
    solver.matrix[:, :60] = matrix
    solver.solve()
    axes = solver.axes[:, :60]
    np.testing.assert_allclose(axes.T @ np.diag(solver.diagonal) @ axes, matrix, atol=1e-13)
    np.testing.assert_allclose(axes @ axes.T, np.eye(60), atol=1e-13)


@pytest.mark.parametrize("shape", [(1, 1, 1), (7, 5, 9), (13, 30, 16)])
def test_the_matrix_product(shape):
    left, right = (np.random.default_rng(0).normal(size=size) for size in (shape[:2], shape[1:]))
    product = np.zeros(shape[::2])
    multiply(left, right, product)
    np.testing.assert_allclose(product, left @ right, atol=1e-13)


@pytest.mark.parametrize(
    ("name", "points"),
    [
        ("exp", [*np.linspace(-745, 709, 3001), *np.linspace(-2, 2, 3001)]),
        ("log", [*np.geomspace(1e-320, 1e308, 3001), *np.linspace(0.5, 2, 3001)]),
        ("sin", [*np.linspace(-500, 500, 3001), *(np.pi * np.arange(20))]),
    ],
)
def test_elementary_functions_agree_with_the_c_library_to_the_last_bits(name, points):
    ours, theirs = ([getattr(module, name)(x) for x in points] for module in (elementary, math))
    np.testing.assert_array_max_ulp(ours, theirs, 3)


def test_elementary_functions_at_their_edges():
    assert [*map(elementary.exp, (-np.inf, 0.0, 1.0, 710.0))] == [0, 1, math.e, np.inf]
    assert [*map(elementary.log, (0.0, 1.0, np.inf))] == [-np.inf, 0, np.inf]
    assert [elementary.power(0.0, 2.0), elementary.power(0.0, 0.0)] == [0, 1]
    assert np.isnan([elementary.exp(np.nan), elementary.log(np.nan), elementary.log(-1.0)]).all()


def test_cauchy_draws():
    @numba.njit
    def sample(rng):
        return [elementary.standard_cauchy(rng) for _ in range(20_000)]

    assert stats.kstest(sample(np.random.default_rng(0)), "cauchy").pvalue > 0.001


def test_the_cache_notices_an_edit_to_an_indirect_import(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "PACKAGE", tmp_path)
    for name, text in {
        "a": "from paperabc.b import f",
        "b": "from paperabc.c import g",
        "c": "",
        "d": "",
    }.items():
        (tmp_path / f"{name}.py").write_text(text)

    def digest_after_editing(name):
        (tmp_path / f"{name}.py").write_text(f"{name} = 1")
        jit._read.cache_clear()
        jit.source_digest.cache_clear()
        return jit.source_digest(tmp_path / "a.py")

    before = jit.source_digest(tmp_path / "a.py")
    assert digest_after_editing("d") == before
    assert digest_after_editing("c") != before
