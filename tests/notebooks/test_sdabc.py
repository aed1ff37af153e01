"""What the notebook on sdABC says, against the shipped runs; and its editable algorithm."""

import numpy as np
import pandas as pd
from editable import agree, check_twin, finals, race, results, study_of
from findings import Prose, claim, gain_on_cec2017, ranking, reproduced, sci, wins_ties_losses, word

import paperabc
from paperabc.papers.sdabc import figure_claims, move, views
from paperabc.papers.sdabc.protocol import (
    COLONIES,
    COMPARISONS,
    G1,
    G2,
    IN_ANOTHER_BOX,
    LEVELS,
    OTHERS,
    PA_MIN,
    RUNS,
)
from paperabc.replication import tables
from paperabc.replication.protocol import DESCRIBED
from paperabc.replication.scorecard import distinct
from paperabc.reports.stats.ranking import mean_ranks, post_hoc
from paperabc.reports.stats.significance import ALPHA
from paperabc.reports.text import listed
from paperabc.resources import ROOT

VALLEY, PITS = "schwefel-1.2", "rastrigin"
DRAW = "rng.choice(3, size, p=pa)"
ONE_COORDINATE = {"strategy < 2": "True", "< CR": "< 0"}
READINGS = [algorithm.version for algorithm in (*COLONIES, *OTHERS) if algorithm.reading != DESCRIBED]
RIVAL_COLONIES = {algorithm.label for algorithm in COLONIES} - {"sdABC"}


def test_the_editable_algorithm_agrees_with_the_compiled_one():
    without = {
        "moves in many coordinates": ONE_COORDINATE,
        "the learning of the probabilities": {DRAW: "rng.choice(3, size)"},
        "the learning of F and CR": {"c=0.1": "c=0"},
    }
    check_twin("sdabc", "sdabc", VALLEY, without, dim=10, runs=20, max_evals=8000)


def test_the_findings_hold(no_data):
    prose, rep = Prose("sdabc"), paperabc.Reproduction("sdabc")
    for section in (the_answer, the_run, the_ranks, the_folds, the_misses):
        section(prose, rep)
    for section in (the_mirror, the_rivals, the_range, the_solar_cell):
        section(prose, rep)
    the_trials(prose)
    prose.says(gain_on_cec2017("sdABC"))
    prose.given("Li (2019)", "Karaboga, 2005", "by at most 10%", "three moves", "three strategies")
    prose.given("two groups of functions", "learns two things", "two sizes, and two solar-cell models")
    prose.verify()


def typical(rep, function, label):
    return np.median(rep.results.get(function, 30, label).values)


def field(first_table):
    return [*COMPARISONS[first_table][1].split(), "sdABC"]


def place(rep, first_table, level, versions=None):
    return ranking(rep, level, versions or field(first_table)).index("sdABC") + 1


def wins(rep, rival, reading=DESCRIBED, level=30):
    """sdABC's wins, ties and losses in our runs, and by the paper's own numbers."""
    row = claim(rep, f"wins over {rival} at D = {level}", reading)
    return wins_ties_losses(row.ours), wins_ties_losses(row.paper_numbers.split("; ")[-1])


def adaptation(rep, function):
    return figure_claims.adaptation(rep.results.get(function, 30, "sdABC"))


def the_answer(prose, rep):
    count = len(G1) + len(G2)
    prose.says(f"On {count} test functions, sdABC beats {word(len(RIVAL_COLONIES))} other versions of ABC")
    good, compared = reproduced(rep.scores.query("algorithm == 'sdABC'"))
    prose.says("Does it reproduce? Mostly", holds=good / compared >= 0.75)
    prose.says(f"{good} of its {compared} average results for sdABC came out as printed")
    (won, _, lost), _ = wins(rep, "ABC")
    prose.says(
        f"With 30 variables, sdABC beats plain ABC on {won} of the {count} functions and loses on {lost}"
    )
    ratio = typical(rep, "F1CEC2015", "ABC") / typical(rep, "F1CEC2015", "sdABC")
    prose.says("it can end a thousand times closer", holds=ratio > 1000)
    prose.says("With 50 variables the best rival version of ABC draws level", holds=place(rep, 3, 50) == 2)
    prose.says("DE does just as well without any bees", all(place(rep, 8, level) > 1 for level in LEVELS))
    fewer = [wins(rep, rival) for rival in ("qABC", "SaDE", "EPSDE")]
    prose.says("so sdABC wins less often against them", all(ours[0] < theirs[0] for ours, theirs in fewer))


def the_run(prose, rep):
    plain, *gains = (moves.gains.mean() for moves in move.cases().values())
    prose.says(f"It is {plain:.0%} for plain ABC")
    prose.says(f"{min(gains):.0%} to {max(gains):.0%} for the three strategies")
    prose.says(f"{RUNS} runs of each algorithm on each function")
    budget = rep.results.get("f1", 30, "sdABC").experiment.max_evals
    prose.says(f"{budget // 30:,} evaluations for each variable")

    abc, gabc, sdabc, mpede = (typical(rep, "F1CEC2015", name) for name in ("ABC", "GABC", "sdABC", "MPEDE"))
    prose.says(f"plain ABC ends at {sci(abc)} and that of sdABC at {sci(sdabc)}")
    prose.says("does hardly better than plain ABC there", holds=0.8 < gabc / abc <= 1)
    prose.says("it solves F1 outright", holds=mpede == 0)
    ends = [typical(rep, "f9", name) for name in ("ABC", "GABC", "sdABC", "MPEDE")]
    prose.says("the typical run of every algorithm reaches 0", holds=max(ends) == 0)

    for words, report in {
        "The strategies are about equally likely on f1 and f9": "about equally likely",
        "Current-to-pbest leads on F4": "is the likeliest on F4",
        "current-to-rand on F1 and F10": "dominates on F1 and F10",
        "On the separable f1 and f9, μCR falls": "μCR falls",
        "μF keeps changing on f9 and F4": "μF keeps changing",
    }.items():
        prose.says(words, holds=claim(rep, report).verdict == "holds")
    sphere, valley = (adaptation(rep, function).median() for function in ("f1", "F1CEC2015"))
    prose.says(f"its average probability is {valley.p_current_to_rand:.2f}, against {valley.p_pbest:.2f}")
    prose.says(f"On F1 it climbs to {valley.mu_cr:.2f}")
    on_f1 = rep.history.query("function == 'f1' and algorithm == 'sdABC' and dim == 30 and evals > 150_000")
    prose.says("only midway through the run", holds=np.ptp(on_f1.groupby("evals").mu_f.median()) < 0.05)
    prose.says(
        "settles on F1. The paper also has it settle early on the classic f1",
        holds=valley.mu_f_range < figure_claims.MARGIN <= sphere.mu_f_range,
    )


def the_ranks(prose, rep):
    prose.says(f"sdABC with {word(len(field(3)) - 1)} colonies")
    marks = rep.results.marks("sdABC", "ABC", 30)
    first, second = marks[: len(G1)].count("+"), marks[len(G1) :].count("+")
    prose.says(f"wins on {first} of the {len(G1)} functions of G1, and on {second} of the {len(G2)} of G2")
    solved = [max(typical(rep, f.label, "ABC"), typical(rep, f.label, "sdABC")) < 1e-3 for f in G1]
    prose.says("on most of G1 both end close to 0", holds=np.mean(solved) > 0.5)
    far_ahead = [
        f"F{number}"
        for number, f in enumerate(G2, 1)
        if typical(rep, f.label, "ABC") > 100 * typical(rep, f.label, "sdABC")
    ]
    prose.says(f"on {listed(far_ahead)} plain ABC's error is over a hundred times larger")
    prose.says("sdABC ranks first at D = 30", holds=place(rep, 3, 30) == 1)
    best, ours = mean_ranks(rep.results.field(50, field(3))).sort_values()[:2]
    prose.says(
        f"all but tied with DFSABC_elite, a colony that concentrates on its best sources,"
        f" with a mean rank of {ours:.2f} against {best:.2f}",
        holds=ranking(rep, 50, field(3))[:2] == ["DFSABC_elite", "sdABC"],
    )
    prose.given("two colonies with several kinds of move", "four versions of DE")
    printed = [claim(rep, f"Table 10 at D = {level}").printed for level in LEVELS]
    prose.says(
        "It comes third at both dimensions; the paper has it second at D = 30 and third at D = 50",
        holds=[place(rep, 8, level) for level in LEVELS] == [3, 3] and printed == ["place 2", "place 3"],
    )
    for level in LEVELS:
        means = rep.results.field(level, field(8)).set_axis(field(8), axis=1)
        tests = post_hoc(mean_ranks(means), len(means), "sdABC")
        prose.says(
            "None of these rivals is significantly ahead of it",
            (tests.p_unadjusted[tests.z < 0] > ALPHA).all(),
        )


def the_folds(prose, rep):
    counts = [wins(rep, rival, level=level)[0] for rival in ("SABCGB", "ABCVSS") for level in LEVELS]
    prose.says("beats both colonies far more often", holds=all(won > 2 * lost for won, _, lost in counts))
    prose.says(
        "sdABC ranks first at both dimensions, which is better than printed",
        holds=[place(rep, 13, level) for level in LEVELS] == [1, 1],
    )
    leaders = [set(ranking(rep, level, field(17))[:3]) for level in LEVELS]
    prose.says("The best three stay ahead of sdABC", holds=leaders == [{"MVMO", "ABC-X-LS", "DEsPA"}] * 2)
    gaps = [np.subtract(*wins(rep, rival)) for rival in ("TEBO", "MVMO")]
    prose.says("gives much the same counts for the paper's own means", holds=np.abs(gaps).max() <= 1)
    times = [table.data.set_index("algorithm").T2 for table in views.complexity(rep).values()]
    prose.says("sdABC takes longer than plain ABC", holds=all(t["sdABC"] > t["ABC"] for t in times))
    prose.says("the lowest mean error of all the colonies", claim(rep, "lower mean RMSE").verdict == "holds")
    prose.says("No value beats the paper's 0.2", holds=claim(rep, "no other pa_min").verdict == "holds")
    verdicts = [claim(rep, f"a {size} pa_min").verdict for size in ("small", "large")]
    prose.says(f"{min(PA_MIN)} does, but {max(PA_MIN)} does not", holds=verdicts == ["holds", "fails"])


def the_misses(prose, rep):
    scores = distinct(rep.scores.query("algorithm == 'sdABC'"))
    good, compared = reproduced(scores)
    unclear = (scores.verdict == "inconclusive").sum()
    prose.says(f"sdABC's {compared - good} results that do not reproduce, {unclear} scatter too widely")
    missed = scores.query("verdict in ['better', 'worse']")
    prose.says(
        "we are worse on the competition's F11 at both dimensions, and better on the classic f7 at D = 30",
        holds=set(zip(missed.function, missed.dim, missed.verdict, strict=True))
        == {("F11CEC2015", 30, "worse"), ("F11CEC2015", 50, "worse"), ("f7", 30, "better")},
    )
    on_f4, on_f10 = (adaptation(rep, function).mu_cr for function in ("F4CEC2015", "F10CEC2015"))
    prose.says(f"μCR ends below 0.2 in {(on_f4 < 0.2).sum()} of our {len(on_f4)} runs")
    prose.says(
        f"most runs do rise, but {(on_f10 < 0.2).sum()} of them end below 0.2", holds=on_f10.median() > 0.6
    )
    both = scores.query("function in ['F4CEC2015', 'F10CEC2015'] and dim == 30")
    prose.says("our errors on both functions reproduce the paper's", holds=reproduced(both) == (2, 2))
    bests = [
        min(("sdABC", "ABC", "MPEDE"), key=lambda label: typical(rep, f"F{k}CEC2015", label))
        for k in (1, 4, 11)
    ]
    prose.says(
        "MPEDE is the best of these on F1, sdABC on F4, and plain ABC", bests == ["MPEDE", "sdABC", "ABC"]
    )


def count_for(scores, label, reading=DESCRIBED):
    return reproduced(scores[(scores.algorithm == label) & (scores.reading == reading)])


def the_mirror(prose, rep):
    good, compared = count_for(rep.scores, "ABC", "reflect")
    prose.says(f"then all {compared} of plain ABC's results reproduce", holds=good == compared)
    prose.says(f"in place of {count_for(rep.scores, 'ABC')[0]}")
    prose.says(
        f"the mirror to all {word(len(RIVAL_COLONIES))} rival colonies, and to TLBO",
        holds={version.label for version in READINGS if "reflect" in version.reading}
        == {*RIVAL_COLONIES, "TLBO"},
    )
    at_50 = rep.scores.query("level == 50")
    tested = at_50[at_50.algorithm.isin([v.label for v in READINGS if v.reading == "reflect"])]
    (before, compared), (after, _) = (reproduced(tested[tested.reading == r]) for r in (DESCRIBED, "reflect"))
    prose.says(f"There {after} of {compared} results reproduce with the mirror, and {before} without it")
    by_level = [scores for _, scores in rep.scores.groupby("level")]
    prose.says(
        "fits worse at both dimensions",
        holds=all(
            count_for(scores, "SABCGB", "reflect") < count_for(scores, "SABCGB") for scores in by_level
        ),
    )
    trials = pd.read_csv(ROOT / "data" / "readings.csv")
    (trial,) = trials.query("algorithm == 'sdABC' and change == 'repair=reflect'").itertuples()
    prose.says("For sdABC itself the mirror mends a single result", (trial.mended, trial.broken) == (1, 0))


def the_rivals(prose, rep):
    rivals = rep.scores.query("algorithm != 'sdABC' and reading == 'described' and verdict != 'none'")
    good, compared = reproduced(rivals)
    prose.says(f"all {rivals.algorithm.nunique()} rivals that the paper ran, and {good} of their {compared}")
    own = [version for version in READINGS if version.reading != "reflect"]
    prose.says(f"For {word(len(own))} rivals, the printed numbers fit much better")
    at_50 = rep.scores.query("level == 50")
    for version in own:
        label, reading = version.label, version.reading
        before, compared = count_for(rep.scores, label)
        prose.says(f"| {before} of {compared} | {count_for(rep.scores, label, reading)[0]} of {compared} |")
        prose.says("also fit better at D = 50", count_for(at_50, label, reading) > count_for(at_50, label))
    prose.given("the usual radius of 1, not the printed 0.3", "after 11 failures")

    (described, theirs), (stale, _) = wins(rep, "SaDE"), wins(rep, "SaDE", "stale-best")
    prose.says(f"beating it on {theirs[0]} functions")
    prose.says(f"wins on {described[0]} functions against SaDE")
    prose.says(f"and on {stale[0]} against the version that never updates")
    good, compared = count_for(rep.scores, "NoCuSa")
    prose.says(f"only {good} of {compared} results reproduce")

    chosen = {first: list([*rep.results.views(field(first)).values()][-1].values()) for first in (3, 8, 13)}
    prose.says(
        "sdABC keeps its places, except among the colonies at D = 50, where it falls to third",
        holds=place(rep, 3, 50, chosen[3]) == 3
        and [(n, d) for n in chosen for d in LEVELS if place(rep, n, d) != place(rep, n, d, chosen[n])]
        == [(3, 50)],
    )
    swapped = views.swapped_places(rep, 8).data.set_index("column taken from the paper")
    prose.says(
        "sdABC's own column lifts it most", swapped["sdABC's mean rank"].drop("all").idxmin() == "sdABC"
    )


def the_range(prose, rep):
    on_f8 = rep.scores.query("table == '3' and function == 'f8' and reading == 'described'")
    *same, lotfwa = (
        rep.scores.query("function == 'f8' and dim == 30 and algorithm == @label").published_mean.iloc[0]
        for label in IN_ANOTHER_BOX
    )
    prose.says(
        f"the same large error, {sci(same[0], 3)}, for the colonies MABC, GBABC and qABC, and slightly more",
        holds=len(set(same)) == 1 and 1 < lotfwa / same[0] < 1.05,
    )
    x = np.linspace(-100, 100, 20_001)
    least = 30 * (418.9829 - (x * np.sin(np.sqrt(abs(x)))).max())
    prose.says(
        "the least error possible if each variable is kept within ±100", sci(least, 3) == sci(same[0], 3)
    )
    prose.given(
        "Four rivals' numbers",
        "states ±500",
        "those four",
        "a range of ±100",
        "narrower than ±100",
        "within ±100",
    )

    rows = tables.variants(rep.results, "", "box", "as stated").data.itertuples()
    off = {
        (row.algorithm.split()[0], row.variant): {*row.missed.split(", "), *row.inconclusive.split(", ")}
        for row in rows
    }
    mended = {label: off[label, "as stated"] - off[label, "±100"] for label in IN_ANOTHER_BOX}
    prose.says("All four then reproduce on f8", holds=all("f8" in found for found in mended.values()))
    prose.says(
        "MABC's large errors on f7 and f9, and LoTFWA's on f9 and f10",
        holds={"f7", "f9"} <= mended["MABC"] and {"f9", "f10"} <= mended["LoTFWA"],
    )
    prose.says("on f10 that we do not reach", holds="f10" in off["GBABC", "±100"] & off["qABC", "±100"])
    own = on_f8.query("algorithm == 'sdABC'").iloc[0]
    prose.says(
        "cannot quite reach 0, but sdABC and EPSDE print errors lower than the function allows",
        holds=own.published_mean < own["median"] / 2,
    )


def the_solar_cell(prose, rep):
    cell, wide = (rep.results.get("SDM", 30, "sdABC", "bounds", box).values for box in ("cell", "wide"))
    prose.says(
        f"every run of our sdABC finds the paper's best RMSE, {sci(cell.max(), 4)}",
        holds=claim(rep, "printed least RMSE").verdict == "holds" and np.ptp(cell) < 1e-7,
    )
    prose.says("lower than every rival colony's", holds=claim(rep, "lower mean RMSE").verdict == "holds")
    fits = views.best_fits(rep).data.query("bounds == 'cell'")
    prose.says(
        "Both resistances then sit on their upper bounds", (fits["on an upper bound"] == "Rs, Rsh").all()
    )
    prose.says(f"sdABC's error is {cell.min() / wide.min():.0f} times smaller")


def the_trials(prose):
    def yours(edits, problem=VALLEY):
        return finals(race("sdabc", edits, [problem]), "yours", problem)

    study = race("sdabc")
    prose.given("Schwefel's function 1.2", "The lowest value of both is 0")
    for problem in (VALLEY, PITS):
        mine, compiled = (finals(study, method, problem) for method in ("yours", "sdABC"))
        prose.says("differs from the compiled one only by chance", holds=agree(mine, compiled))
    ends = study.runs.groupby(["problem", "method"]).best.median()
    prose.says("both leave plain ABC far behind", ends[VALLEY].drop("ABC").max() < ends[VALLEY, "ABC"] / 1000)
    prose.says("plain ABC wins this short race", holds=ends[PITS].idxmin() == "ABC")

    trial = study_of("sdabc", "trial")
    prose.given("With `c` at 0", "`pa_min` at a third", '"c=0"')
    prose.says(
        "Without it no run solves Rastrigin's function, and with it every run does",
        holds=finals(trial, "sdABC", PITS).max() < 1e-8 < finals(trial, "fixed F and CR", PITS).min(),
    )
    full, fixed = (finals(trial, method, VALLEY) for method in ("sdABC", "fixed probabilities"))
    prose.says(
        "Fixing the probabilities makes little difference",
        holds=agree(full, fixed) and finals(trial, "fixed probabilities", PITS).max() < 1e-8,
    )

    prose.given("`strategy < 2`", "`< 0`")
    narrow = yours(ONE_COORDINATE)
    prose.says(f"worsens from {sci(ends[VALLEY, 'yours'])} to {sci(np.median(narrow))}")
    prose.says("which is where plain ABC ends", holds=agree(narrow, finals(study, "ABC", VALLEY)))
    prose.says(f"improves, from {ends[PITS, 'yours']:.0f} to {np.median(yours(ONE_COORDINATE, PITS)):.1f}")

    alone = ["np.full(size, 1)", "np.full(size, 2)"]
    prose.given(DRAW, *alone, "second of the two")
    pbest, current_to_rand = (np.median(yours({DRAW: edit})) for edit in alone)
    prose.says(f"ends at {sci(current_to_rand)} against {sci(pbest)}")
    prose.says("it even beats the mixture", holds=current_to_rand < ends[VALLEY, "yours"])

    prose.given("change `1 / 3` to `0`", "a probability of 0")
    greedy = results(("sdabc", {"pa_min": 0}), VALLEY, dim=20, runs=10, max_evals=100_000)
    prose.says(f"worsens from {sci(np.median(full))} to {sci(np.median(greedy))}")
