"""What the notebook on ABCMSE says, against the shipped runs; and its editable algorithm."""

import math

import numpy as np
from editable import agree, check_twin, finals, race, study_of
from findings import Prose, claim, gain_on_cec2017, ranking, reproduced, sci, wins_ties_losses, word

import paperabc
from paperabc.algorithms.abcmse import omega
from paperabc.papers.abcmse import move
from paperabc.papers.abcmse.protocol import FIGURE_2, FUNCTIONS, LEVELS, RIVALS, RUNS
from paperabc.replication.scorecard import distinct
from paperabc.reports.stats.significance import mark
from paperabc.reports.stats.verdicts import overlaps

RIVAL_LABELS = [rival.label for rival in RIVALS]
BLEND = "omega * x[r, j] + (1 - omega) * best[j]"
SCHEDULE = "np.exp(-30 * (spent / max_evals) ** s)"
ON_FITNESS = {"value < values[i]": "1 / (1 + value) > 1 / (1 + values[i])"}


def test_the_editable_algorithm_agrees_with_the_compiled_one():
    plain_move = {f"{BLEND} + phi * (x[r1, j] - x[r2, j])": "x[i, j] + phi * (x[i, j] - x[r, j])"}
    without = {"Eq. 7": plain_move, "the best point": {SCHEDULE: "1"}, "selection on f": ON_FITNESS}
    check_twin("abcmse", "abcmse", "sphere", without, dim=5, runs=15, max_evals=5000)


def test_the_editable_algorithm_has_the_schedule_of_the_compiled_one():
    """With the paper's S = 1, the random source fades too early to be missed."""
    twin, without = ("abcmse", {"s": 3}), {"the random source": {SCHEDULE: "0"}}
    check_twin("abcmse", twin, "sphere", without, {"s": 3}, dim=5, runs=15, max_evals=2500)


def test_the_findings_hold(no_data):
    prose, rep = Prose("abcmse"), paperabc.Reproduction("abcmse")
    for section in (the_answer, the_run, the_tables, the_rounding, the_misses):
        section(prose, rep)
    the_trials(prose)
    prose.says(gain_on_cec2017("ABCMSE"))
    prose.given("Karaboga, 2005", "by at most 10%")
    prose.verify()


def values(rep, function, label="ABCMSE", dim=30, part="main", variant=""):
    return rep.results.get(function, dim, label, part, variant).values


def printed(rep, function, label="ABCMSE", dim=30):
    rows = rep.scores.query("function == @function and algorithm == @label and level == @dim")
    return rows.published_mean.iloc[0]


def by_rule(rep, function, label, rule):
    return values(rep, function, label, part="selection", variant=f"on {rule}")


def the_answer(prose, rep):
    prose.says(f"almost all of {len(FUNCTIONS)} test functions, and beats {word(len(RIVALS))} other bee")
    prose.says(f"Each function is run in {word(len(LEVELS))} sizes")
    good, compared = reproduced(rep.scores.query("algorithm == 'ABCMSE'"))
    prose.says("Does it reproduce? Mostly.", holds=0.75 <= good / compared < 0.9)
    prose.says(f"{good} of its {compared} average results for ABCMSE came out as printed")
    against_abc = rep.claim_scores.set_index("claim").ours["ABCMSE has a lower mean than ABC"]
    wins, _, losses = wins_ties_losses(against_abc)
    prose.says(f"ABCMSE beats plain ABC in {wins} of the {compared} cases and loses in {losses}")
    prose.says(f"ranks first of the {word(len(RIVALS) + 2)} algorithms")

    plain, switched = (by_rule(rep, "f1", "ABC", rule).mean() for rule in ("fitness", "the objective"))
    lead, made_up = np.log10([plain / values(rep, "f1").mean(), plain / switched])
    prose.says("cannot see any progress below about 1e-16", holds=1 + 1e-16 == 1 < 1 + 2e-16)
    prose.says(f"ABCMSE's lead is {lead:.0f} orders of magnitude")
    prose.says(f"that lead shrinks to {lead - made_up:.0f}")


def the_run(prose, rep):
    gains = [moves.gains.mean() for moves in move.cases().values()]
    prose.says("grows from left to right", holds=gains == sorted(gains))
    (per_variable,) = {e.max_evals // e.level for e in rep.results.protocol}
    prose.says(f"{RUNS} runs of each algorithm on each function")
    prose.says(f"a budget of {per_variable:,}·D evaluations")

    prose.says("ABCMSE falls faster, as the paper reports", claim(rep, "converges faster").verdict == "holds")
    behind = [f for f in FIGURE_2 if np.median(values(rep, f, "ABC")) < np.median(values(rep, f))]
    prose.says("On Rosenbrock's curved valley (f10) plain ABC ends lower", holds=behind == ["f10"])
    prose.says("after a sixth of the budget, the random source has less than 1%", omega(1 / 6, 1.0) < 0.01)


def the_tables(prose, rep):
    first = rep.scores.query("table == '3' and algorithm == 'ABCMSE'")
    plain = rep.scores.query("table == '3' and algorithm == 'ABC'")
    prose.says(f"on its first {word(first.function.nunique())} functions")
    is_ahead = [
        (2 * first[mean].to_numpy() < plain[mean].to_numpy()).all() for mean in ("mean", "published_mean")
    ]
    prose.says("ABCMSE is far ahead on every one of these functions", holds=all(is_ahead))
    missed = first[~first.verdict.isin(["match", "close"])]
    prose.says(
        "Only on f4 do ABCMSE's results differ much from the paper's, and there ours are better",
        holds=(set(missed.function), set(missed.verdict)) == ({"f4"}, {"better"}),
    )

    prose.says(f"compares ABCMSE with {word(len(RIVALS))} other bee colonies")
    prose.says(f"all {word(len(RIVALS) + 2)} algorithms at the lowest dimension")
    orders = [ranking(rep, level, ["ABCMSE", "ABC", *RIVAL_LABELS]) for level in LEVELS]
    prose.says(
        "ABCMSE ranks first at every dimension, with ABCVSS second and plain ABC last",
        holds=all((*order[:2], order[-1]) == ("ABCMSE", "ABCVSS", "ABC") for order in orders),
    )
    against = claim(rep, "than ABCVSS")
    wins, ties, losses = wins_ties_losses(against.ours)
    prose.says(f"it wins {wins} of the {wins + ties + losses} cases, ties {ties} and loses {losses}")
    prose.says("give it {} wins, {} ties and {} losses".format(*wins_ties_losses(against.paper_numbers)))
    rivals = distinct(rep.scores).query("algorithm in @RIVAL_LABELS")
    worst = rivals.query("verdict == 'worse'").algorithm.mode().tolist()
    prose.says("falls short of the quoted results more often than any other rival", holds=worst == ["ABCVSS"])

    prose.says("Both solve f7, f11, f12 and f25 in every run", claim(rep, "solve f7").verdict == "holds")
    (low, compared), (middle, _), (high, _) = (reproduced(rivals[rivals.level == level]) for level in LEVELS)
    prose.says(f"The {word(len(RIVALS))} rivals at D = 30, where {low} of their {compared} results reproduce")
    prose.says(f"at D = 60, where {middle} do")
    prose.says(f"at D = 100, where {high} do")


def the_rounding(prose, rep):
    easy = rep.scores.query("table == '3' and algorithm == 'ABC' and function != 'f6'")
    ends = easy[["mean", "published_mean"]].to_numpy()
    prose.says("ends between 1e-17 and 1e-14 on each of f1 to f5", 1e-17 < ends.min() < ends.max() < 1e-14)
    prose.says("keeps about 16 digits, so adding a tiny value to 1 loses it")

    stopped = by_rule(rep, "f1", "ABCMSE", "fitness").mean()
    prose.says(f"Judged on fitness, ABCMSE stops near 1e{round(math.log10(stopped))} on the sphere")
    plain, mixed = (np.median(by_rule(rep, "f1", label, "the objective")) for label in ("ABC", "ABCMSE"))
    prose.says(f"plain ABC goes on to {sci(plain)}, and ABCMSE to {sci(mixed)}")
    prose.says("about double the speed", holds=1.8 < math.log(mixed) / math.log(plain) < 2.2)
    ackley = [
        [np.median(by_rule(rep, "f15", label, rule)) for rule in ("fitness", "the objective")]
        for label in ("ABC", "ABCMSE")
    ]
    prose.says("(f15) the rule changes nothing", holds=all(first == second for first, second in ackley))


def the_misses(prose, rep):
    prose.says(f"our mean is {sci(values(rep, 'f4').mean())} and the paper's is {sci(printed(rep, 'f4'))}")
    apart = rep.scores.query("algorithm == 'ABCMSE' and level == 100 and disjoint and mean > published_mean")
    prose.says(
        "on f1, f2, f3 and f5 at D = 100, even our best run ends above the paper's worst",
        holds=(set(apart.function), set(apart.verdict)) == ({"f1", "f2", "f3", "f5"}, {"close"}),
    )

    def lie_apart(variant):
        outcomes = [o for o in rep.results.select(part="onlookers") if o.experiment.variant == variant]
        assert len(outcomes) == len(FUNCTIONS) * len(LEVELS)
        return sum(not overlaps(o.values, rep.results.main_cell(o.experiment).span()) for o in outcomes)

    prose.given("Near 0 every source has a fitness of 1", "$1/f$")
    prose.says(f"There are {lie_apart('by fitness')} cases in which none of our runs ends between")
    prose.says(f"all {lie_apart('by fitness')} overlap with the paper's", holds=not lie_apart("by 1/f"))

    alpine = values(rep, "f18")
    prose.says(
        f"our typical run ends at {sci(np.median(alpine))}, close to the paper's mean of"
        f" {sci(printed(rep, 'f18'))}. But {(alpine > 1e-50).sum()} of our {RUNS} runs ends at"
        f" {sci(alpine.max())}"
    )
    outcomes = [rep.results.get("f14", level, "ABCMSE") for level in LEVELS]
    prose.says(
        "On Schwefel 2.26 (f14) the typical run ends within rounding of the optimum",
        holds=all(abs(np.median(outcome.values)) <= outcome.floor for outcome in outcomes),
    )
    mixed, plain = values(rep, "f10"), values(rep, "f10", "ABC")
    prose.says("its good runs are as good as plain ABC's", holds=mixed.min() < np.quantile(plain, 0.25))
    prose.says(f"{(mixed > plain.max()).sum()} of its {RUNS} runs end above plain ABC's worst")


def the_trials(prose):
    def yours(edits):
        return finals(race("abcmse", edits, ["sphere"]), "yours", "sphere")

    study = race("abcmse")
    prose.given("The lowest value of both is 0")
    for problem in ("sphere", "rastrigin"):
        mine, compiled, plain = (finals(study, method, problem) for method in ("yours", "ABCMSE", "ABC"))
        prose.says("differs from the compiled one only by chance", holds=agree(mine, compiled))
        prose.says(
            "both leaves plain ABC far behind", np.median([*mine, *compiled]) < np.median(plain) / 1000
        )
    stuck = study.runs.query("problem == 'rastrigin' and method != 'ABC'").best > 0.9
    prose.says("a few runs of the greedier ABCMSE get stuck", holds=0 < stuck.mean() < 0.25)
    mine, compiled = (finals(study, method, "sphere") for method in ("yours", "ABCMSE"))

    trial = study_of("abcmse", "trial")
    first, third = (np.median(finals(trial, f"S = {s}", "sphere")) for s in (1, 3))
    prose.says("It costs very little on the sphere", holds=math.log(third) / math.log(first) > 0.95)
    first, third = (finals(trial, f"S = {s}", "rosenbrock") for s in (1, 3))
    prose.says("on Rosenbrock's function S = 3 does clearly better", holds=mark(third, first) == "+")
    prose.given("The paper only tries S = 1", 'options = "s=2"')

    prose.given("by `1 / (1 + value) > 1 / (1 + values[i])`", "`omega = 0`", "`omega = 1`")
    stopped, before = (round(math.log10(np.median(ends))) for ends in (yours(ON_FITNESS), mine))
    prose.says(f"Near 1e{stopped}, where it used to reach about 1e{before}")
    prose.says("cannot be told from ABCMSE's", holds=agree(yours({SCHEDULE: "0"}), compiled))
    is_far_higher = np.median(yours({SCHEDULE: "1"})) > 1e6 * np.median(compiled)
    prose.says("it ends more than a million times higher", holds=is_far_higher)

    prose.given("`0.5 * best[j]`", '`paperabc.problem("sphere", 10, shift=1)`')
    trap = race("abcmse", {BLEND: "0.5 * best[j]"}, ["sphere", paperabc.problem("sphere", 10, shift=1)])
    ends = trap.runs.groupby(["problem", "method"]).best.median()
    prose.says(
        "It beats ABCMSE on the sphere", holds=ends["sphere", "yours"] < ends["sphere", "ABCMSE"] / 100
    )
    shifted = ends["shifted sphere"]
    prose.says("ends far behind even plain ABC", holds=shifted["yours"] > 1e6 * shifted["ABC"])
    prose.says(
        "ABCMSE does as well as before", holds=agree(finals(trap, "ABCMSE", "shifted sphere"), compiled)
    )
