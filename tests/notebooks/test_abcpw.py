"""What the notebook on ABCPW says, against the shipped runs; and its editable algorithm."""

import numpy as np
from editable import agree, check_twin, finals, race, study_of
from findings import Prose, claim, gain_on_cec2017, ranking, reproduced, sci, wins_ties_losses, word

import paperabc
from paperabc.papers.abcpw import move
from paperabc.papers.abcpw.protocol import FIVE, FUNCTIONS, LEVELS, RUNS
from paperabc.replication.protocol import Version
from paperabc.replication.scorecard import distinct
from paperabc.replication.tables.side_studies import stalled
from paperabc.reports.stats.significance import mark_between

EQUAL, DOUBLED = Version("ABCPW"), Version("ABCPW", "three-as-one")
RIVALS = list(FIVE[1:])
GUESS = "density(v).argmax()"
ONLOOKERS_GUESS = {"tried = [": f"v = v[[{GUESS}]]; tried = ["}


def test_the_editable_algorithm_agrees_with_the_compiled_one():
    without = {
        "the Parzen window": {GUESS: "rng.integers(3)"},
        "the further equations": {"[own, guided, between]": "[own, own, own]"},
    }
    twin = ("abcpw", {"colony_size": 20})
    check_twin("abcpw", twin, "sphere", without, {"size": 20}, dim=5, runs=12, max_evals=5000)


def test_the_findings_hold(no_data):
    prose, rep = Prose("abcpw"), paperabc.Reproduction("abcpw")
    for section in (the_answer, the_run, the_tables, the_budget, the_parts, the_misses):
        section(prose, rep)
    the_trials(prose)
    prose.says(gain_on_cec2017("ABCPW"))
    prose.given("online in 2018", "Karaboga, 2005", "by at most 10%")
    prose.given("ABCPW makes three", "make three candidates", "half of its tries", "other half", "all three")
    prose.given("twice the budget", "three evaluations as one", "three as one", "three-as-one")
    prose.given(
        "three counted as one", "twice as many evaluations", "half cost three, which is two on average"
    )
    prose.verify()


def outcome(rep, function, version, dim=30):
    return rep.results.get(function, dim, version)


def printed(rep, function, label="ABCPW", dim=30):
    rows = rep.scores.query(
        "part == 'main' and function == @function and algorithm == @label and level == @dim"
    )
    return rows.published_mean.iloc[0]


def marks(rep, version, rival):
    """ABCPW's wins and losses against a rival in Tables 2-4, and the number of comparisons."""
    found = [mark for level in LEVELS for mark in rep.results.marks(version, rival, level)]
    return found.count("+"), found.count("-"), len(found)


def own_scores(scores, version):
    return scores[(scores.algorithm == "ABCPW") & (scores.reading == version.reading)]


def the_answer(prose, rep):
    prose.says(f"faster than {word(len(RIVALS))} other bee colonies")
    prose.says(f"most of {len(FUNCTIONS)} test functions")
    (equal, compared), (doubled, _) = (reproduced(own_scores(rep.scores, v)) for v in (EQUAL, DOUBLED))
    prose.says("Only with twice the budget", holds=equal / compared < 0.5 and doubled / compared >= 0.75)
    prose.says(f"prints {compared} average results for ABCPW that we can check")
    prose.says(f"only {equal} of them come out as printed")
    prose.says(f"that number rises to {doubled}")
    wins, losses, count = marks(rep, EQUAL, "ABC")
    prose.says("still clearly beats plain ABC", holds=wins > 0.8 * count and not losses)
    wins, losses, _ = marks(rep, EQUAL, "CABC")
    prose.says(f"on the {len(FUNCTIONS)} functions, each in {word(len(LEVELS))} sizes")
    prose.says(f"it wins {wins} times and loses {losses} times")


def the_run(prose, rep):
    pictured = list(move.cases().values())
    gains = [moves.gains.mean() for moves in pictured]
    prose.says("drops nearly all of the worse candidates", holds=(pictured[-1].gains > 0).mean() > 0.9)
    prose.says("grows from left to right", holds=gains == sorted(gains))
    low, middle, high = (outcome(rep, "f1", EQUAL, level).experiment.max_evals for level in LEVELS)
    prose.says(f"{RUNS} runs of each algorithm on each function")
    prose.says(f"budgets of {low:,}, {middle:,} and {high:,} evaluations")

    prose.says("On an equal budget it does not", holds=claim(rep, "Fig. 3").verdict != "holds")
    prose.says(
        "which looks much the same", holds=claim(rep, "Fig. 4").verdict == claim(rep, "Fig. 3").verdict
    )
    ends = {label: np.median(outcome(rep, "f1", label, 15).values) for label in FIVE}
    prose.says(
        "It is well ahead of plain ABC and GABC, but on the sphere (f1) both CABC and ABCbest fall faster",
        holds=max(ends["CABC"], ends["ABCbest"]) < ends["ABCPW"] < min(ends["GABC"], ends["ABC"]) / 1000,
    )

    history = rep.history.query("algorithm == 'ABCPW' and reading == 'described' and dim == 30")
    shares = history.groupby("function")[["chosen_abc", "chosen_abcbest", "chosen_cabc"]].mean()
    prose.says("all three are indeed in use throughout", holds=shares.min(axis=None) > 0.15)
    prose.says(
        f"leads on the sphere, with {shares.chosen_abcbest['f1']:.0%} of the choices, and plain ABC's rule",
        holds=shares.idxmax(axis=1)[["f1", "f10"]].tolist() == ["chosen_abcbest", "chosen_abc"],
    )
    rastrigin = history.query("function == 'f11'").groupby("evals")[["chosen_abc", "result"]].median()
    swinging = rastrigin[rastrigin.chosen_abc > 0.45]
    prose.says("come after it has been solved", holds=len(swinging) and swinging.result.max() < 1e-12)


def the_tables(prose, rep):
    good, compared = reproduced(rep.scores.query("table == '2' and algorithm != 'ABCPW'"))
    prose.says("Most of the rivals' results reproduce", holds=good > compared / 2)
    theirs, ours = printed(rep, "f3", dim=15), outcome(rep, "f3", EQUAL, 15).values.mean()
    prose.says(
        f"the paper has {sci(theirs)} and we have {sci(ours)}: about half as many zeros",
        holds=0.4 < np.log(ours) / np.log(theirs) < 0.6,
    )
    digits = [
        np.log(np.median(outcome(rep, "f1", EQUAL, d).values)) / np.log(printed(rep, "f1", dim=d))
        for d in LEVELS
    ]
    prose.says("all with that pattern", holds=0.4 < min(digits) <= max(digits) < 0.6)
    prose.says(
        "ABCPW comes third at every dimension, behind CABC and ABCbest",
        holds=all(ranking(rep, level, FIVE)[:3] == ["CABC", "ABCbest", "ABCPW"] for level in LEVELS),
    )

    speeds = own_scores(rep.other_scores, EQUAL).query("statistic == 'aven'")
    prose.says("ABCPW needs more evaluations than printed", holds=(speeds.verdict == "worse").mean() > 0.8)
    quoted = [claim(rep, f"(Table {number})").verdict for number in (8, 9, 10)]
    prose.says("It leads in most cases", holds="fails" not in quoted)
    verdicts = [claim(rep, f"than {rival}").verdict for rival in ("CMA-ES", "WWO", "LOA")]
    prose.says("ABCPW leads in Table 11, but not in Table 12", holds=verdicts == ["holds", "fails", "fails"])
    shifted = [claim(rep, f"beats {rival} in Table 14") for rival in RIVALS]
    prose.says(
        "ABCPW wins less often than printed",
        holds=all(wins_ties_losses(row.ours)[0] < wins_ties_losses(row.paper_numbers)[0] for row in shifted),
    )
    prose.says("ABCPW has the best mean, as the paper says", holds=claim(rep, "FM").verdict == "holds")


def the_budget(prose, rep):
    prose.given("half the zeros is what you would get from half the evaluations")
    cell = outcome(rep, "f1", EQUAL).cell
    size = cell.method.identifying(cell.options, 30)["colony_size"]
    prose.says(
        f"With {size} sources, a cycle costs {size} evaluations for the employed bees and {3 * size} for the"
        f" onlookers, which makes {4 * size}"
    )
    prose.says(f"would show {2 * size}")

    def slope(version):
        scores = own_scores(rep.scores, version).query("part == 'main' and median > 0 and published_mean > 0")
        return np.polyfit(np.log(scores.published_mean), np.log(scores["median"]), 1)[0]

    prose.says("a line of about half that slope", holds=0.4 < slope(EQUAL) < 0.65)
    prose.says("our typical runs lie along the diagonal", holds=0.9 < slope(DOUBLED) < 1.2)

    overshot = [
        outcome(rep, "f4", DOUBLED, d).values.mean() < printed(rep, "f4", dim=d) / 1e10 for d in LEVELS
    ]
    prose.says("but for f4 at the bottom, where they overshoot", holds=all(overshot))
    third = rep.scores.query("table == '3'")
    (before, compared), (after, _) = (reproduced(own_scores(third, v)) for v in (EQUAL, DOUBLED))
    prose.says(f"ABCPW's misses fall from {compared - before} to {compared - after}")

    speeds = rep.other_scores.query("statistic == 'aven' and verdict != 'none'")
    fits = speeds.verdict.isin(["match", "close"])
    equal, doubled = (fits[own_scores(speeds, version).index] for version in (EQUAL, DOUBLED))
    prose.says(f"Counting every evaluation, we reproduce {equal.sum()} of {len(equal)} such numbers")
    prose.says(f"as one, we reproduce {doubled.sum()} of {len(doubled)}")
    prose.says(f"since {fits[speeds.algorithm != 'ABCPW'].mean():.0%} of theirs reproduce")

    is_first = all(ranking(rep, level, [DOUBLED, *RIVALS])[0] == "ABCPW" for level in LEVELS)
    has_lost = any(marks(rep, DOUBLED, rival)[1] for rival in RIVALS)
    prose.says("ABCPW ranks first and never loses to a rival in Tables 2-4", holds=is_first and not has_lost)
    wins, losses, _ = marks(rep, EQUAL, "CABC")
    prose.says("it loses to CABC more often than it wins", holds=losses > wins)
    wins, losses, _ = marks(rep, EQUAL, "ABCbest")
    prose.says("is about level with ABCbest", holds=abs(wins - losses) <= 5)
    totals = [
        claim(rep, f"beats {rival} in Table {n}", DOUBLED.reading) for rival in RIVALS[:3] for n in (2, 3, 4)
    ]
    gaps = [
        wins_ties_losses(row.ours)[0] - wins_ties_losses(row.paper_numbers.split("; ")[-1])[0]
        for row in totals
    ]
    prose.says("the paper's numbers give much the same counts as ours", holds=max(map(abs, gaps)) <= 2)
    good, compared = reproduced(own_scores(rep.scores, DOUBLED).query("part == 'main'"))
    prose.says("Most of ABCPW's results now reproduce", holds=good > compared / 2)
    ends = [np.median(outcome(rep, "f1", version).values) for version in (DOUBLED, "CABC", EQUAL)]
    prose.says("ABCPW falls faster than CABC only when", ends == sorted(ends))


def the_parts(prose, rep):
    def changed(variant):
        pairs = [
            [rep.results.get(f, 30, EQUAL, "ablation", v) for v in (variant, "as published")]
            for f in FUNCTIONS
        ]
        found = [mark_between(first.sample, second.sample) for first, second in pairs]
        return found.count("+"), found.count("-")

    better, worse = changed("random choice")
    prose.says(f"significantly worse on {worse} of the {len(FUNCTIONS)} functions, and better on {better}")
    better, worse = changed("by fitness only")
    prose.says(f"the typical run is better on {better} functions and worse on {word(worse)}")


def the_misses(prose, rep):
    scores = distinct(own_scores(rep.scores, DOUBLED))
    good, compared = reproduced(scores)
    unclear = (scores.verdict == "inconclusive").sum()
    prose.says(
        f"{compared - good} results do not reproduce. In {unclear} of them our runs scatter too widely"
    )
    elliptic = outcome(rep, "f2", DOUBLED).values
    prose.says(
        f"our typical run ends at {sci(np.median(elliptic))}, near the paper's mean of"
        f" {sci(printed(rep, 'f2'))}, but {(elliptic > 1e-14).sum()} of our {RUNS} runs stop above 1e-14"
    )

    def stuck(variant):
        runs = rep.results.get("f2", 30, DOUBLED, "ablation", variant)
        return stalled(runs.values, runs.floor)

    prose.says("the stuck runs on f2 disappear", holds=stuck("no copies") == 0 < stuck("as published"))
    shifted = scores.query("table == '14'").set_index("function").verdict
    prose.says(
        "F2 and F3 of Table 14, where our results are better than the paper's on the first and worse on",
        holds=(shifted["F2"], shifted["F3"]) == ("better", "worse"),
    )


def the_trials(prose):
    def yours(edits, problem="sphere"):
        return finals(race("abcpw", edits, [problem]), "yours", problem)

    study = race("abcpw")
    prose.given("The lowest value of both is 0")
    for problem in ("sphere", "rastrigin"):
        mine, compiled, plain = (finals(study, method, problem) for method in ("yours", "ABCPW", "ABC"))
        prose.says("differs from the compiled one only by chance", holds=agree(mine, compiled))
        prose.says("Both leave plain ABC far behind", np.median([*mine, *compiled]) < np.median(plain) / 1000)
    mine, plain = (finals(study, method, "sphere") for method in ("yours", "ABC"))

    trial = study_of("abcpw", "trial")
    ends = [np.median(finals(trial, method, "sphere")) for method in ("CABC", "ABCPW", "blind guess")]
    prose.says("On the sphere the window beats the blind guess, and CABC beats both", ends == sorted(ends))

    bad = yours({GUESS: "density(v).argmin()"})
    prose.says(f"worsens from about {sci(np.median(mine))} to {sci(np.median(bad))}")
    prose.says("which is where plain ABC ends", holds=agree(bad, plain))

    prose.given("The onlookers spend three quarters of the budget", "pays for twice as many cycles")
    prose.says(
        "On the sphere the typical run ends lower", np.median(yours(ONLOOKERS_GUESS)) < np.median(mine)
    )
    is_stuck = yours(ONLOOKERS_GUESS, "rastrigin") > 0.1
    prose.says("on Rastrigin's function most runs get stuck", holds=is_stuck.mean() > 0.5)

    nearest = "return -np.linalg.norm(v - rank @ x / rank.sum(), axis=1)"
    prose.given(nearest)
    short_cut = yours({"return (1 - ((v[:, None] - x) ** 2).sum(axis=2) / width_squared) @ rank": nearest})
    prose.says("the results on the sphere are the same, run for run", holds=(short_cut == mine).all())
