import pytest

from paperabc import Reproduction
from paperabc.replication.parameters import DEFAULTS, from_notebook


@pytest.mark.parametrize(
    ("paper", "name", "typed", "expected"),
    [
        *[("abcmse", "dims", typed, [30]) for typed in (30, "30", [30], 30.0)],
        *[("ael", "dims", typed, [30, 50]) for typed in ("30,50", "[30, 50]", "50 30", (30, 50))],
        *[("abcmse", "max_evals", typed, 100_000) for typed in (1e5, "1e5", "100,000", "100_000")],
        *[
            ("abcmse", "functions", typed, ["f1", "f11"])
            for typed in ("F1, f11", "sphere,Rastrigin", "f11 f1", [1, 11], "['f1', 'f11']")
        ],
        ("abcmse", "functions", "f2-f4, Schwefel 2.22, shifted sphere", ["f2", "f3", "f4", "f5", "f24"]),
        *[
            ("abcmse", "functions", typed, ["f1", "f2", "f3", "f4", "f5"])
            for typed in ("f1..5", "f1...f5", "1:5", "f1 to f5", "f1–5")
        ],
        ("abcmse", "functions", "f1 5", ["f1", "f5"]),
        ("abcpw", "functions", "F4", ["F4"]),
        ("abcpw", "functions", "F12", ["f12"]),
        ("ael", "functions", "f1, cec2014/17", ["F1", "F17"]),
        ("sdabc", "functions", "f4cec2015, cec2015/5, sdm", ["F4CEC2015", "F5CEC2015", "SDM"]),
        ("abcmse", "algorithms", "ABCMSE,abc", ["ABC", "ABCMSE"]),
        ("ael", "algorithms", "ael + mabc-gao", ["AEL+MABC"]),
        ("psabc", "algorithms", "psabc", ["PS-ABC"]),
        ("abcmse", "runs", "None", None),
        ("PS-ABC", "scale", " Quick", "quick"),
    ],
)
def test_what_people_type(paper, name, typed, expected):
    assert getattr(Reproduction(paper, **{name: typed}).parameters, name) == expected


def test_false_as_text_is_false():
    assert [
        Reproduction("ael", fresh=typed).parameters.execution.fresh for typed in ("false", "True", 0)
    ] == [False, True, False]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"rnus": 5}, "did you mean 'runs'"),
        ({"scale": "qick"}, "did you mean 'quick'"),
        ({"functions": "f1, rastrigen"}, "did you mean 'rastrigin'"),
        *[({"functions": typed}, "unknown function") for typed in ("f1.5", "f1_5")],
        ({"functions": "f9, f5-f1"}, "runs backwards"),
        ({"colony_size": 10}, 'options="colony_size='),
        ({"functions": []}, "functions is empty"),
        ({"algorithms": "pso"}, "unknown algorithm 'pso'"),
        ({"runs": 2.5}, "runs must be a whole number"),
        ({"dims": 10**6}, "dims must be at most"),
        ({"fresh": "maybe"}, "fresh must be true or false"),
        ({"output_dir": __file__}, "is a file"),
    ],
)
def test_mistakes_are_named(typed, message):
    with pytest.raises(ValueError, match=message):
        Reproduction("abcmse", **typed)


def test_a_parameter_that_papermill_only_warns_of_is_an_error():
    assert from_notebook(DEFAULTS | {"In": ["# Parameters\nruns = 5\n"], "runs": 5})["runs"] == 5
    with pytest.raises(ValueError, match="did you mean 'runs'"):
        from_notebook(DEFAULTS | {"In": ["# Parameters\nrnus = 5\n"]})


CELL = 'scale = "reference"  # a comment\noutput_dir = None\n'


@pytest.mark.parametrize("line", ["colony_size = 10", "colony_size: int = 10", "runs, colony_size = 5, 10"])
def test_an_unknown_name_in_the_parameters_cell_points_to_options(line):
    with pytest.raises(ValueError, match=r"unknown parameter 'colony_size'.*options=\"colony_size="):
        from_notebook(DEFAULTS | {"In": ["", CELL + line, "import paperabc"]})
    mended = ["", CELL + line, "a typo (", CELL + "_mine = 1", "elsewhere = 2"]
    assert from_notebook(DEFAULTS | {"In": mended}) == DEFAULTS


def test_options_count_only_where_the_notebook_has_them_as_a_parameter():
    namespace = DEFAULTS | {"options": "limit=5"}
    assert from_notebook(namespace | {"In": [CELL, "options = 'limit=5'"]})["options"] is None
    for cells in ([CELL + "options = 'limit=5'"], [CELL, "# Parameters\noptions = 'limit=5'\n"]):
        assert from_notebook(namespace | {"In": cells})["options"] == "limit=5"


@pytest.mark.parametrize("place", [".", "notebooks"])
def test_outputs_land_beside_the_notebooks_folder(place, tmp_path, monkeypatch):
    (tmp_path / "notebooks").mkdir()
    monkeypatch.chdir(tmp_path / place)
    assert Reproduction("ael", scale="smoke").folder == tmp_path / "figures" / "smoke" / "ael"
