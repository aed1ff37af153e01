import shutil

import pytest

from paperabc.experiments import cluster


@pytest.mark.parametrize("file", ["experiments/plan.py", "fingerprints.py", "papers/abcpw/protocol.py"])
def test_a_worker_with_other_code_is_refused(file, tmp_path, monkeypatch):
    ours = cluster._code_digest()
    copy = shutil.copytree(cluster.PACKAGE, tmp_path / "worker", ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(cluster, "PACKAGE", copy)
    monkeypatch.setattr(cluster, "_code_digest", cluster._code_digest.__wrapped__)
    assert cluster._code_digest() == ours
    (copy / file).write_text((copy / file).read_text("utf-8") + "EDITED = True\n", "utf-8")
    with pytest.raises(ValueError, match="another version of paperabc"):
        cluster._on_worker(b"", [0], ours, "call")
