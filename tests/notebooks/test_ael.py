"""What the notebook on AEL+ABC says, against the shipped runs; and its editable algorithm."""

import numpy as np
import pandas as pd
from editable import agree, check_twin, finals, race, study_of
from findings import Prose, claim, gain_on_cec2017, reproduced, sci, wins_ties_losses, word

import paperabc
from paperabc.papers.ael import move
from paperabc.papers.ael.protocol import FUNCTIONS, LEVELS, PAIRS
from paperabc.replication import tables
from paperabc.replication.published import printed
from paperabc.reports.stats.significance import ALPHA
from paperabc.resources import REFERENCE

VALLEY, PITS = "schwefel-1.2", "rastrigin"
PLAIN_PAIR = ["ABC", "AEL+ABC"]
DRAWN = ("F1", "F4", "F17", "F25")
ONLY_EIGEN = {"np.eye(dim)": "eigen_axes"}
RANDOM_AXES = {"better_half.T": "rng.normal(size=(dim, size))"}


def test_the_editable_algorithm_agrees_with_the_compiled_one():
    only_natural = {"np.eye(dim), eigen_axes": "np.eye(dim), np.eye(dim)"}
    without = {"the eigen axes": only_natural, "the learning of the axes": RANDOM_AXES}
    check_twin("ael", "ael+abc", VALLEY, without, dim=10, runs=12, max_evals=8000)


def test_the_editable_algorithm_learns_to_prefer_the_natural_axes_as_the_compiled_one_does():
    without = {"the natural axes": ONLY_EIGEN, "the adaptive choice": {"< s_natural": "< 0.5"}}
    check_twin("ael", "ael+abc", PITS, without, dim=10, runs=12, max_evals=14_000)


def test_the_findings_hold(no_data):
    prose, rep = Prose("ael"), paperabc.Reproduction("ael")
    for section in (the_answer, the_run, the_tables, the_gains, the_clues, the_reading, the_rest):
        section(prose, rep)
    the_trials(prose)
    prose.given("online in 2018", "Karaboga, 2005", "by at most 10%", "better half")
    prose.given(f"all {word(len(PAIRS))} colonies", f"{word(len(PAIRS) - 1)} improved colonies", "four pairs")
    prose.says(gain_on_cec2017("AEL+ABC"))
    prose.verify()


def described(rep):
    return rep.scores.query("reading == 'described'")


def typical(rep, function, label):
    return np.median(rep.results.get(function, 30, label).values)


def gain(rep, function, base="ABC"):
    """The factor by which AEL lowers the median error, as the figure `gains` has it."""
    return max(typical(rep, function, base), 1e-8) / max(typical(rep, function, f"AEL+{base}"), 1e-8)


def the_answer(prose, rep):
    prose.says(
        f"each of {word(len(PAIRS))} bee colonies on a standard set of {len(FUNCTIONS)} test functions"
    )
    prose.says("with {}, {} and {} variables".format(*LEVELS))
    suites = [claim(rep, f"over the suite at D = {level}").verdict for level in LEVELS]
    prose.says("AEL improves all eight colonies at every size", holds=set(suites) == {"holds"})
    prose.says(f"AEL wins all {len(PAIRS) * len(LEVELS)} tests", holds=set(suites) == {"holds"})
    won, tied, lost = wins_ties_losses(claim(rep, "improves ABC at D = 30").ours)
    prose.says(f"With 30 variables it helps plain ABC on {won} of the functions and harms it on {lost}")
    prose.says("on about a third of the functions it makes no difference", 0.28 < tied / len(FUNCTIONS) < 0.4)
    prose.says("it can make the error a thousand times smaller", holds=gain(rep, "F17") > 1000)
    good, compared = reproduced(described(rep))
    prose.says(f"The paper prints {compared:,} average results")
    prose.says(f"{good:,} of ours come out the same or close")
    pair = described(rep).query("algorithm in @PLAIN_PAIR")
    good, compared = reproduced(pair)
    prose.says(
        f"only {good} of their {compared} averages reproduce, and where ours differ they are mostly worse",
        holds=(pair.verdict == "worse").sum() > (compared - good) / 2,
    )


def eigen_use(rep, function, label="AEL+ABC"):
    return rep.results.get(function, 30, label).history("p_eigen")[1].mean(axis=0)


def the_run(prose, rep):
    aligned, turned, eigen = (moves.gains.mean() for moves in move.cases().values())
    prose.says(f"cuts it from {aligned:.0%} to {turned:.0%}")
    prose.says(f"the mean gain is back at {eigen:.0%}")
    low, middle, high = (rep.results.get("F1", level, "ABC") for level in LEVELS)
    prose.says(f"{low.experiment.max_evals // 30:,} evaluations for each variable")
    prose.says(
        f"we make {len(low.runs)} runs, but only {len(high.runs)} at D = 100",
        len(low.runs) == len(middle.runs),
    )
    prose.says("AEL ends lower on each", holds=all(gain(rep, function) > 1 for function in DRAWN))
    prose.says("falls from {} to {}".format(*(sci(typical(rep, "F1", label)) for label in PLAIN_PAIR)))
    prose.says("only from {:.0f} to {:.0f}".format(*(typical(rep, "F25", label) for label in PLAIN_PAIR)))
    prose.says(
        f"it passes 95% on all {word(len(DRAWN))} functions",
        holds=claim(rep, "Fig. 6").verdict == "holds" and all(eigen_use(rep, f)[-1] > 0.95 for f in DRAWN),
    )
    others = [eigen_use(rep, "F4", label).max() for label in ("AEL+GABC", "AEL+qABC")]
    prose.says("other colonies take to the eigen axes as well", holds=min(others) > 0.8)

    lower = sum(int(claim(rep, f"Fig. {number}").ours.split()[0]) for number in (3, 4))
    prose.says(f"AEL ends lower in {lower} of the {len(DRAWN) * len(PAIRS)} pairs")
    timings = pd.read_csv(REFERENCE / "ael" / "timing.csv")
    seconds = timings.pivot(index="function", columns="algorithm", values="seconds")
    ours = [(seconds[f"AEL+{base}"] / seconds[base]).mean() for base in PAIRS]
    theirs = printed("ael", statistic="runtime_ratio").value
    prose.says(f"take {min(ours):.1f} to {max(ours):.1f} times as long")
    prose.says(f"the paper has {theirs.min():.1f} to {theirs.max():.1f}")


def the_tables(prose, rep):
    prose.says(
        "at least a factor of ten for every colony", claim(rep, "order of magnitude").verdict == "holds"
    )
    misses = described(rep).query("table == '4' and verdict not in ['match', 'close']")
    prose.says("Most of the tinted cells are in the columns", misses.algorithm.isin(PLAIN_PAIR).mean() > 0.5)
    prose.says(f"A p below {ALPHA}")
    counts = [claim(rep, f"improves {base} at D = {level}") for base in PAIRS for level in LEVELS]
    held = sum(row.verdict == "holds" for row in counts)
    prose.says(f"close to the paper's in {held} of the {len(counts)} comparisons")
    weak = claim(rep, "improves ABCVSS at D = 100")
    ours, theirs = (wins_ties_losses(text)[0] for text in (weak.ours, weak.paper_numbers))
    prose.says(
        f"ABCVSS at D = 100, with {ours} wins against the paper's {theirs}", holds=weak.verdict != "holds"
    )
    for level in LEVELS[1:]:
        good, compared = reproduced(described(rep).query("level == @level"))
        prose.says(f"at D = {level}, where {good} of {compared} results reproduce")


def the_gains(prose, rep):
    factors = pd.DataFrame({f.label: [gain(rep, f.label, base) for base in PAIRS] for f in FUNCTIONS})
    digits = np.log10(factors)
    prose.says("it is the function that decides", holds=digits.mean().std() > 10 * digits.mean(axis=1).std())
    prose.says(
        "Every colony gains more than tenfold on the valleys F1 to F3, and on F17, F18, F20 and F21",
        holds=list(factors.columns[factors.min() > 10]) == ["F1", "F2", "F3", "F17", "F18", "F20", "F21"],
    )
    prose.says(
        "next to nothing on F8 and F10", (digits[["F8", "F9", "F10", "F11"]].median().abs() < 0.1).all()
    )
    on_f13 = [rep.results.marks(f"AEL+{base}", base, 30, paired=True)[12] for base in PAIRS]
    prose.says(f"On F13 it makes {word(on_f13.count('-'))} of the eight colonies slightly but significantly")


def the_clues(prose, rep):
    scores = described(rep)
    prose.given("two small details", "Two small habits", "two functions give a clue", "with two changes")
    impatient = [
        algorithm.label for pair in PAIRS.values() for algorithm in pair if "limit" in pair[0].options
    ]
    on_f12 = scores.query("function == 'F12'")
    is_impatient = on_f12.algorithm.isin(impatient)
    prose.says(f"{word(len(impatient) // 2).capitalize()} of the colonies call a scout early")
    prose.says(
        "after only 100 or 200 failures. On F12 all of those do worse than printed",
        holds=(on_f12.verdict[is_impatient] == "worse").all(),
    )
    good, compared = reproduced(on_f12[~is_impatient])
    prose.says("Most of the others reproduce", holds=good > compared / 2)
    on_f28 = scores.query("function == 'F28' and level == 100").verdict
    prose.says(f"in {(on_f28 == 'better').sum()} of the {len(on_f28)} columns at D = 100")

    def before_and_after(function, label):
        rows = rep.scores.query("function == @function and algorithm == @label and level == 30")
        return (rows.set_index("reading").loc[reading] for reading in ("described", "reflect"))

    for label in PLAIN_PAIR:
        for function, sign in (("F12", -1), ("F28", 1)):
            before, after = before_and_after(function, label)
            is_nearer = abs(after["mean"] - after.published_mean) < abs(
                before["mean"] - before.published_mean
            )
            prose.says(
                "lowers the errors on F12 and raises those on F28, in both cases towards the paper's",
                holds=is_nearer and np.sign(after["mean"] - before["mean"]) == sign,
            )
    before, after = before_and_after("F29", "MABC")
    prose.says(
        f"MABC on F29, where we had {before['mean']:,.0f} against the paper's {before.published_mean:,.0f}",
        holds=after.verdict in ("match", "close"),
    )


def the_reading(prose, rep):
    reflected = rep.scores.query("reading == 'reflect' and verdict != 'none'")
    plain = reproduced(reflected[reflected.algorithm.isin(PLAIN_PAIR)])
    prose.says("With those changes, {} of the {} reproduce".format(*plain))
    choice = [scores.query("level == 30") for scores in (described(rep), reflected)]
    (before, compared), (after, _) = map(reproduced, choice)
    prose.says(f"{after} of the {compared} results reproduce under this reading, against {before} without it")
    prose.says("explain most of the misses", holds=compared - after < (compared - before) / 2)
    prose.says("Few misses remain", holds=reproduced(reflected)[0] > 0.9 * len(reflected))
    (before, compared), (after, _) = (reproduced(s[s.algorithm.isin(PLAIN_PAIR)]) for s in choice)
    prose.says(f"For ABC and AEL+ABC the count rises from {before} to {after} of {compared}")
    prose.says("Most of that gap closes", holds=compared - after < (compared - before) / 2)

    (before, compared), (after, _) = (reproduced(s.query("level > 30")) for s in (described(rep), reflected))
    prose.says(
        f"It passes: there {after} of the {compared} results reproduce, or {after / compared:.0%}, against"
        f" {before} without it",
        holds=compared - after < (compared - before) / 2,
    )
    suites = {claim(rep, f"over the suite at D = {level}", "reflect").verdict for level in LEVELS}
    prose.says("AEL improves all eight colonies under either reading", holds=suites == {"holds"})

    changes = tables.variants(rep.results, "", "settings", "as run above").data
    good = changes["match or close"].str.split().str[0].astype(int).groupby(changes.variant).sum()
    prose.says(
        "A much larger limit mends many of the same misses", good["limit SN·D"] > good["as run above"] + 5
    )


def the_rest(prose, rep):
    reflected = rep.scores.query("reading == 'reflect'")
    misses = reflected.query("verdict not in ['match', 'close']")
    bases = misses.algorithm.str.removeprefix("AEL+")
    prose.says(
        f"{len(misses)} of the {len(reflected):,} results still miss, and"
        f" {bases.isin(['GABC', 'ABCVSS']).sum()} of them belong to GABC and ABCVSS"
    )
    gabc, abcvss = (misses.verdict[bases == base] for base in ("GABC", "ABCVSS"))
    prose.says(
        "The two go opposite ways: where they miss, our GABC is mostly better than the printed one",
        holds=min((gabc == "better").mean(), (abcvss == "worse").mean()) > 0.5,
    )
    hard = rep.scores.query("level > 30 and function in ['F18', 'F29', 'F30']")
    above = (hard.verdict == "worse").groupby(hard.reading)
    before, after = above.sum()[["described", "reflect"]]
    prose.says(
        f"{before} of our {above.size()['reflect']} errors on those functions were above the printed ones,"
        f" and now {after} are",
        holds=after < before / 2,
    )


def the_trials(prose):
    def yours(edits, problem=VALLEY):
        return finals(race("ael", edits, [problem]), "yours", problem)

    study = race("ael")
    prose.given("Schwefel's function 1.2", "The lowest value of both is 0")
    for problem in (VALLEY, PITS):
        mine, compiled = (finals(study, method, problem) for method in ("yours", "AEL+ABC"))
        prose.says("differs from the compiled one only by chance", holds=agree(mine, compiled))
    ends = study.runs.groupby(["problem", "method"]).best.median()
    prose.says("both leave plain ABC far behind", ends[VALLEY].drop("ABC").max() < ends[VALLEY, "ABC"] / 1000)
    prose.says("On Rastrigin's function AEL gains nothing", holds=ends[PITS].idxmin() == "ABC")

    trial = study_of("ael", "trial")
    prose.given("two sources for each variable, which gives 40 sources", "colony_size=120")
    by_size = [np.median(finals(trial, f"{size} sources", VALLEY)) for size in (80, 40, 10)]
    prose.says("the larger the colony, the better it does", holds=by_size == sorted(by_size))
    prose.says(
        "with 80 sources it no longer finishes Rastrigin's function",
        holds=finals(trial, "40 sources", PITS).max() < 1e-12 < finals(trial, "80 sources", PITS).min(),
    )

    prose.says("In the valley little changes", agree(yours(ONLY_EIGEN), finals(study, "yours", VALLEY)))
    # The last bits of the eigenvectors depend on the LAPACK, so these runs do too: the text gives no digits.
    learnt, by_chance = ends[VALLEY, "yours"], np.median(yours(RANDOM_AXES))
    prose.says("more than five times worse", np.median(yours(ONLY_EIGEN, PITS)) > 5 * ends[PITS, "yours"])
    prose.says("the typical run ends below plain ABC's", holds=by_chance < ends[VALLEY, "ABC"])
    prose.says("more than a hundred times lower again", holds=learnt < by_chance / 100)
    prose.says("the typical run ends lower still", np.median(yours({"better_half.T": "x.T"})) < learnt)
    prose.given("has 10 points", "in 10 dimensions")
