import pytest

from paperabc import Reproduction
from paperabc.replication import reference
from paperabc.replication.verification import verify


def plan_of(functions):
    return Reproduction("abcmse", functions=functions, dims=30, algorithms="ABCVSS").plan


@pytest.mark.parametrize(
    ("function", "change", "status"),
    [
        ("f1", lambda best: best, "identical"),
        ("f1", lambda best: best * (1 + 1e-9), "consistent"),
        ("f14", lambda best: best + 3.7e-12, "consistent"),  # two rounding steps of Schwefel 2.26
        ("f14", lambda best: best + 1e-9, "wrong"),
        ("f1", lambda best: best * 1e30, "wrong"),
    ],
)
def test_verify_tells_rounding_from_a_changed_algorithm(function, change, status, monkeypatch):
    find = reference.find

    def changed(*given):
        return {name: run._replace(best=change(run.best)) for name, run in find(*given).items()}

    monkeypatch.setattr(reference, "find", changed)
    assert [check.status for check in verify(plan_of(function), 1, 0)] == [status]


def test_verify_finds_stale_runs(monkeypatch):
    monkeypatch.setattr("paperabc.experiments.plan.CORE_REVISION", 0)
    (check,) = verify(plan_of("f1"), 1, 0)
    assert check.status == "wrong"
    assert "stale" in check.detail
