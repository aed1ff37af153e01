"""Users have copied the released notebooks and their imports. Each release's folder here never changes."""

import importlib
import json
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
import pytest
from IPython.core.formatters import DisplayFormatter

from paperabc import old_paths

RELEASES = ("1a6fa95", "9a7f247")
LAST_OUTPUT = {
    "abcmse": "scorecard.csv",
    "abcpw": "claims.csv",
    "ael": "table_settings.tex",
    "arena": "figure_centre_bias.png",
    "psabc": "figure_shift.pdf",
    "sdabc": "table_details.md",
    "start": "figure_verdicts.png",
    "your_own": "figure_study.png",
}


def frozen(release, file):
    return json.loads((Path(__file__).parent / release / file).read_text("utf-8"))


def display(*outputs):
    for output in outputs:
        assert DisplayFormatter().format(output)[0]


@pytest.fixture(autouse=True)
def own_display_options():
    """The notebooks set how pandas shows numbers, which no later test should see."""
    with pd.option_context("display.float_format", None):
        yield


@pytest.mark.filterwarnings("ignore:Using a stand-in")
@pytest.mark.parametrize(
    ("release", "name"), [(release, name) for release in RELEASES for name in frozen(release, "cells.json")]
)
def test_a_released_notebook_still_runs(release, name, tmp_path, no_data):
    namespace = {"__name__": "__main__", "display": display, "In": []}
    for lines in frozen(release, "cells.json")[name]:
        namespace["In"].append("\n".join(lines))
        exec(namespace["In"][-1], namespace)
        plt.close("all")  # as Jupyter does after each cell
        if any(line.startswith("scale = ") for line in lines):  # the parameters cell
            namespace |= {"scale": "smoke", "output_dir": str(tmp_path)}
    assert (tmp_path / "smoke" / name / LAST_OUTPUT[name]).stat().st_size


@pytest.mark.parametrize(
    "path",
    [
        "study.Study",
        "study.compare",
        "papers.reproduction.Reproduction",
        "papers.challenge.paper_table",
        "papers.claims.psabc.RIVALS",
        "papers.abcpw.READINGS",
        "papers.published.printed",
    ],
)
def test_other_released_names_are_found(path):
    module, name = f"paperabc.{path}".rsplit(".", 1)
    assert getattr(importlib.import_module(module), name)


@pytest.mark.parametrize("old", [old for old, new in old_paths.MOVED.items() if new])
def test_an_old_path_leads_to_names_that_were_released_there(old):
    released = {name for release in RELEASES for name in frozen(release, "names.json").get(old, "").split()}
    assert released, "no release had this module"
    assert released & set(vars(importlib.import_module(f"paperabc.{old}")))
