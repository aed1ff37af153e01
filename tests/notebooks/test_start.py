"""What the introduction says, against its own code and the shipped runs."""

import math
import re
from itertools import islice

import nbformat
import numpy as np
from editable import DIFFERS, agree, finals, tagged
from findings import Prose, sci
from scipy.stats import mannwhitneyu
from verdict_table import check_verdicts

import paperabc
from paperabc.cli import main
from paperabc.resources import NOTEBOOKS

PROBLEMS = 'problems = ["sphere", "rastrigin"]'
SHIFTED = 'paperabc.problem("sphere", 10, shift=1)'
TRAP = {"value = f(v)": "v *= 0.5; value = f(v)", PROBLEMS: f'problems = ["rastrigin", {SHIFTED}]'}


def run(edits=None):
    """The names that the cells of the algorithm, the colony and the race define, after these edits."""
    source = "\n".join(tagged("start", tag) for tag in ("algorithm", "colony", "race")).rpartition("\n")[0]
    for old, new in (edits or {}).items():
        assert source.count(old) == 1, f"the cells should have {old!r} once"
        source = source.replace(old, new)
    namespace = {"paperabc": paperabc, "islice": islice, "seed": 0, "runs": 15, "max_evals": 3000}
    exec(source, namespace)
    return namespace


def typical(race, problem, method="yours"):
    return np.median(finals(race, method, problem))


def differ(race, problem):
    return mannwhitneyu(finals(race, "yours", problem), finals(race, "compiled", problem)).pvalue < DIFFERS


def is_level(race):
    return all(agree(*(finals(race, m, p) for m in ("yours", "compiled"))) for p in ("sphere", "rastrigin"))


def test_the_findings_hold(no_data):
    prose, as_is = Prose("start"), run()
    race, (sources, _) = as_is["race"], as_is["cycles"][-1]
    prose.says(f"search it for {len(as_is['cycles']) - 1} cycles, with two variables", sources.shape[1] == 2)
    prose.says("where its value is 0", holds=as_is["rastrigin"](np.zeros(2)) == 0)
    prose.says(
        "gather in the middle and around it", holds=np.median(abs(sources)) < 0.1 and sources.max() < 2.1
    )
    prose.says("we race the two many times, with ten variables", holds=set(race.runs.dim) == {10})
    prose.says("the two versions differ only by chance", holds=is_level(race))
    prose.given("billions of evaluations", "the middle half", "Five papers, five changes", "all five")
    check_verdicts(prose)
    the_exercises(prose, race)
    prose.verify()


def the_exercises(prose, before):
    sphere, rastrigin = typical(before, "sphere"), typical(before, "rastrigin")
    race = run({", p=fitness / fitness.sum()": ""})["race"]
    prose.says(
        f"ends at about {typical(race, 'sphere'):.0f}, where it used to reach {sphere:.1g}",
        differ(race, "sphere"),
    )

    prose.given("`limit=5`", "`limit=10**9`")
    race = run({"limit=100": "limit=5"})["race"]
    is_worse = typical(race, "sphere") > 100 * sphere and typical(race, "rastrigin") > 2 * rastrigin
    prose.says("far worse on both functions", holds=is_worse)
    prose.says(
        "makes no difference that the race can detect", is_level(run({"limit=100": "limit=10**9"})["race"])
    )

    race = run({"v[j] = x[i, j] +": "v[j] = x[values.argmin(), j] +"})["race"]
    prose.says(
        f"falls from {sphere:.1g} to {sci(typical(race, 'sphere'))} on the sphere,"
        f" and from about {rastrigin:.0f} to {typical(race, 'rastrigin'):.0f} on Rastrigin's function",
        holds=differ(race, "sphere") and differ(race, "rastrigin"),
    )

    text = "".join(cell.source for cell in nbformat.read(NOTEBOOKS / "start.ipynb", 4).cells)
    (turning,) = re.findall("```python\n(.*?)```", text, re.DOTALL)
    race = run({PROBLEMS: turning})["race"]
    prose.says("ends more than five times higher", holds=typical(race, "turned") > 5 * rastrigin)

    prose.given("`v *= 0.5`", SHIFTED)
    race = run(TRAP)["race"]
    prose.says("the typical run now reaches exactly 0", holds=typical(race, "rastrigin") == 0)
    ratio = typical(race, "shifted sphere") / typical(race, "shifted sphere", "compiled")
    prose.says("about a million times higher than plain ABC", holds=round(math.log10(ratio)) == 6)


def test_start_names_the_parameters_that_it_has_no_use_for(capsys):
    assert (
        main(["reproduce", "Start.ipynb", "-p", "functions", "F30", "--dry-run", "--scale", "reference"]) == 0
    )
    assert capsys.readouterr().err == "start: has no use for functions\n"
