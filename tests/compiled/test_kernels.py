import numba
import numpy as np
import pytest
from scipy import stats

from paperabc.compiled import jit, packs, trig
from paperabc.compiled.eigen import EigenSolver
from paperabc.compiled.packmath import uniforms


@numba.njit
def waves(x, out):
    for j in packs(len(x)):
        out[0, j], out[1, j] = trig.sin(x[j]), trig.sin_at_peaks(x[j])
        out[2, j] = trig.cos(x[j])


@numba.njit
def draw(streams, out):
    for j in packs(len(out)):
        out[j] = uniforms(streams)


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
    solver.matrix[:] = matrix
    solver.solve()
    np.testing.assert_allclose(solver.axes @ solver.axes.T, np.eye(dim), atol=1e-13)
    np.testing.assert_allclose(solver.axes @ matrix @ solver.axes.T, np.diag(solver.diagonal), atol=1e-12)
    np.testing.assert_allclose(np.sort(solver.diagonal), np.linalg.eigvalsh(matrix), atol=1e-12)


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
