"""A seeded run changes only with a raised revision; otherwise users' stores would mix old and new runs."""

import shutil
from dataclasses import replace

import pytest
import run_bits

from paperabc.algorithms.registry import methods

RUNS = run_bits.short_runs()
PINNED = run_bits.read_pin()
ADVICE = "run `python scripts/run_bits.py --pin NAME`"


def test_the_pin_lists_every_run_at_its_present_revisions():
    pinned = {run: (bits.method_revision, bits.problem_revision) for run, bits in PINNED.items()}
    assert pinned == {run: run_bits.revisions(run) for run in RUNS}, ADVICE


@pytest.mark.parametrize("run", RUNS, ids=lambda run: f"{run.method} on {run.problem}, data {run.data}")
def test_a_seeded_run_has_its_pinned_bits(run):
    bits = run_bits.measure(run)
    if bits is None:
        pytest.skip("needs the official data")
    assert bits == PINNED.get(run), f"if the change is meant, raise the revision and {ADVICE}"


def test_pinning_refuses_a_changed_run_until_its_revision_is_raised(tmp_path, monkeypatch):
    monkeypatch.setattr(run_bits, "PIN", shutil.copyfile(run_bits.PIN, tmp_path / "pin.csv"))
    (sphere,) = run_bits.short_runs(["sphere"])
    edited = replace(methods()["gabc"], name="abc", revision=methods()["abc"].revision)
    monkeypatch.setitem(methods(), "abc", edited)
    with pytest.raises(ValueError, match="revisions have not: abc on sphere"):
        run_bits.update_pin([sphere])
    assert run_bits.read_pin() == PINNED

    monkeypatch.setitem(methods(), "abc", replace(edited, revision=edited.revision + 1))
    run_bits.update_pin([sphere])
    assert [run for run, bits in run_bits.read_pin().items() if bits != PINNED[run]] == [sphere]
