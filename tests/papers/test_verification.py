import math

import pytest

from paperabc import Reproduction
from paperabc.cli import main
from paperabc.papers.registry import PROTOCOLS
from paperabc.replication import reference
from paperabc.replication.verification import verify


def plan_of(functions):
    return Reproduction("abcmse", functions=functions, dims=30, algorithms="ABCVSS").plan


def change_shipped(monkeypatch, change):
    find = reference.find

    def changed(*given):
        return {name: run._replace(best=change(run.best)) for name, run in find(*given).items()}

    monkeypatch.setattr(reference, "find", changed)


def test_shipped_runs_are_identical():
    assert [check.status for check in verify(plan_of("f1"), 1, 0)] == ["identical"]


def test_one_other_bit_of_a_compiled_method_fails_the_command(monkeypatch, capsys):
    change_shipped(monkeypatch, lambda best: math.nextafter(best, 1))
    monkeypatch.setattr("paperabc.commands.verify.verify", lambda *_: verify(plan_of("f1"), 1, 0))
    assert main(["verify", "abcmse"]) == 1
    assert "wrong: ABCVSS on f1" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("function", "change", "status"),
    [
        ("f1", lambda best: best * (1 + 1e-9), "consistent"),
        ("f14", lambda best: best + 3.7e-12, "consistent"),  # two rounding steps of Schwefel 2.26
        ("f14", lambda best: best + 1e-9, "wrong"),
        ("f1", lambda best: best * 1e30, "wrong"),
    ],
)
def test_a_method_in_python_need_only_give_like_results(function, change, status, monkeypatch):
    change_shipped(monkeypatch, change)
    monkeypatch.setattr("paperabc.experiments.plan.Cell.interpreted", True)
    assert [check.status for check in verify(plan_of(function), 1, 0)] == [status]


@pytest.mark.parametrize("typed", [[], ["all"], ["All"]])
def test_all_means_every_protocol(typed, monkeypatch, capsys):
    monkeypatch.setattr("paperabc.commands.verify.verify", lambda *_: [])
    assert main(["verify", *typed]) == 0
    assert capsys.readouterr().out.split() == [f"{name}:" for name in PROTOCOLS]


def test_verify_finds_stale_runs(monkeypatch):
    monkeypatch.setattr("paperabc.experiments.plan.CORE_REVISION", 0)
    (check,) = verify(plan_of("f1"), 1, 0)
    assert check.status == "wrong"
    assert "stale" in check.detail
