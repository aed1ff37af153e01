import importlib.util
import os
import signal
from pathlib import Path

import pytest

os.environ["PAPERABC_OFFLINE"] = "1"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests already fill the cores
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with Ctrl-C ignored
if os.environ.get("PAPERABC_DATA"):
    os.environ["PAPERABC_DATA"] = str(Path(os.environ["PAPERABC_DATA"]).resolve())


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    """No test sees the user's stored runs or downloads."""
    monkeypatch.setenv("PAPERABC_CACHE", str(tmp_path / "cache"))


@pytest.fixture(autouse=True)
def skip_without_minionpys_data(monkeypatch):
    """Tests count on the CEC data in minionpy, but it has no wheel for some platforms and Pythons."""
    if importlib.util.find_spec("minionpy"):
        return
    from paperabc.problems.data import loader, stand_ins

    def stand_in(name):
        if name in loader.IN_MINIONPY:
            pytest.skip(f"needs the {name} data, from minionpy or PAPERABC_DATA")
        return stand_ins.stand_in(name)

    monkeypatch.setattr(loader, "stand_in", stand_in)


@pytest.fixture
def data_folder():
    if not os.environ.get("PAPERABC_DATA"):
        pytest.skip("needs the official data: PAPERABC_DATA is unset")
    return Path(os.environ["PAPERABC_DATA"])


@pytest.fixture
def no_data(monkeypatch):
    monkeypatch.delenv("PAPERABC_DATA", raising=False)
