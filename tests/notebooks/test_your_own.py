"""What the notebook `your_own` says, against the results of its own cells."""

import numpy as np
from editable import tagged
from findings import Prose, word

import paperabc
from paperabc.replication.parameters import DEFAULTS
from paperabc.reports.stats.significance import mark
from paperabc.studies.tutorial import folder_and_settings

OPTIONS = "ABC.limit=100"


def run(tags, folder, **changed):
    """The names that the cells with these tags define."""
    parameters = DEFAULTS | {"output_dir": folder, "workers": 1} | changed
    folder, settings = folder_and_settings(parameters)
    namespace = {"paperabc": paperabc, "parameters": parameters, "folder": folder, "settings": settings}
    for tag in tags:
        exec(tagged("your_own", tag), namespace)
    return namespace


def by_rank(study):
    means = study.runs.pivot_table(index="problem", columns="method", values="error")
    return list(means.rank(axis=1).mean().sort_values().index)


def test_the_findings_hold(tmp_path, no_data):
    prose = Prose("your_own")
    cells = run(["equation", "study", "table", "files", "beside", "fit", "fits"], tmp_path)

    study, rivals = cells["study"], len(cells["methods"]) - 1
    prose.says(f"We give our move {word(rivals)} rivals")
    errors = study.runs.groupby(["problem", "method"]).error.apply(np.array).unstack()
    prose.says(
        f"AEL helps our move on all {word(len(errors))} functions",
        holds=set(map(mark, errors["with AEL"], errors["Halfway"])) == {"+"},
    )
    prose.says("that version has the best mean rank", holds=by_rank(study)[0] == "with AEL")
    curves = study.history.query("method == 'Halfway'").groupby(["problem", "evals"]).error.median()
    ratios = [
        curves[name].loc[:5000].iloc[-1] / curves[name].iloc[-1] for name in ("cec2014/1", "cec2014/17")
    ]
    prose.says("On the first and the last function our plain move stalls early", holds=max(ratios) < 3)

    (ranks,) = (line for line in cells["table"].to_markdown().splitlines() if "Mean rank" in line)
    ours, *others = (float(cell) for cell in ranks.split("|")[3:-1])
    prose.says("Our move has the best mean rank here", holds=ours < min(others))

    prose.says(f"MPEDE on {word(len(cells['written']))} functions")
    prose.says("rank second, behind sdABC", holds=by_rank(cells["beside"])[:2] == ["sdABC", "Mine"])

    made_with = [2, 0.7, 3, 0.5]
    prose.says(
        "The signal was made with {}, {}, {} and {}, and the fit finds them again".format(*made_with),
        holds=cells["misfit"](made_with) == 0 and np.allclose(cells["fit"].x, made_with, atol=1e-3),
    )
    spread = cells["fits"].runs.groupby("method").error.agg(["min", "max"])
    is_far_ahead = spread["max"]["sdABC"] < spread["min"].drop("sdABC").min() / 1000
    prose.says("sdABC fits the wave far more exactly than the other two", holds=is_far_ahead)

    prose.given("Karaboga, 2005", "between -1 and 1", "lowest value is 0", "each of its three moves")
    prose.given(
        "25 or more", OPTIONS, "the five papers'", "four parameters", 'problem("sphere", 10, shift=1)'
    )
    prose.verify()


def test_options_change_a_column_of_the_published_table(tmp_path, no_data):
    small = {"functions": "f1", "algorithms": "ABC", "runs": 3, "max_evals": 500}
    table = run(["equation", "table"], tmp_path, options=OPTIONS, **small)["table"]
    assert "| Halfway | ABC (limit=100) |" in table.to_markdown()
