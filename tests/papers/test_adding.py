import os
import shutil
import subprocess
import sys

from paperabc import Reproduction
from paperabc.resources import PUBLISHED, ROOT

SCRIPT = """
from paperabc import Reproduction, cli
from paperabc.papers.registry import PAPERS
from paperabc.replication.results import Results

rep = Reproduction("novel")
rep.results = Results(rep.paper, [])
print("novel" in PAPERS, len(rep.scores), len(rep.claim_scores))
cli.main(["reproduce", "--help"])
"""


def test_a_folder_and_a_csv_make_a_paper(tmp_path):
    papers = tmp_path / "paperabc" / "papers"
    shutil.copytree(ROOT / "paperabc", papers.parent, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(PUBLISHED, tmp_path / "data" / "published")
    shutil.copytree(papers / "abcmse", papers / "novel")
    shutil.copy(PUBLISHED / "abcmse.csv", tmp_path / "data" / "published" / "novel.csv")
    protocol = papers / "novel" / "protocol.py"
    protocol.write_text(protocol.read_text("utf-8").replace('Paper(\n    "abcmse"', 'Paper("novel"'), "utf-8")

    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    claims = len(Reproduction("abcmse", functions="f1").claim_scores)
    assert done.stdout.startswith(f"True 840 {claims}\n"), done.stderr
    assert "novel," in done.stdout
