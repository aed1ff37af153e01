"""What the notebook on PS-ABC says, against the shipped runs; and its editable algorithm."""

import numpy as np
import pandas as pd
from editable import agree, check_twin, finals, race, study_of
from findings import Prose, claim, gain_on_cec2017, ranking, reproduced, sci, wins_ties_losses, word

import paperabc
from paperabc.papers.psabc import first_scout, move, views
from paperabc.papers.psabc.protocol import FIVE, FUNCTIONS, LEVELS, LIMITS, RUNS, variant_of
from paperabc.replication.protocol import Version
from paperabc.replication.published import printed, thresholds
from paperabc.replication.scorecard import distinct
from paperabc.reports.stats.ranking import mean_ranks
from paperabc.reports.stats.significance import ALPHA
from paperabc.resources import ROOT

DESCRIBED, ORIGIN = Version("PS-ABC"), Version("PS-ABC", "origin-scout")
RIVALS = list(FIVE[1:])
LOWER = [60, 100]
FITS = ["match", "close"]
ORIGIN_SCOUT = {"x[i] + psi * (pbest[k1]": "psi * (pbest[k1]"}
BOUNCE = "velocity[i, (x[i] == low) | (x[i] == high)] *= -1"
BOUNCING = {"values[i] = f(x[i])": f"values[i] = f(x[i]); {BOUNCE}"}


def test_the_editable_algorithm_agrees_with_the_compiled_one():
    without = {
        "ageing": {"age[i] += 1": "pass"},
        "onlookers": {"elif age[i] < limit2": "elif False"},
        "scouts": {"elif age[i] < limit2": "elif True"},
        "the scout's own position": ORIGIN_SCOUT,
    }
    twin = ("psabc", {"colony_size": 30})
    check_twin("psabc", twin, "sphere", without, {"size": 30}, dim=10, runs=25, max_evals=4500)


def test_the_findings_hold(no_data):
    prose, rep = Prose("psabc"), paperabc.Reproduction("psabc")
    for section in (the_answer, the_run, the_tables, the_origin, the_shift, the_limits):
        section(prose, rep)
    for section in (the_second_way, our_guesses, the_bounce, the_rivals):
        section(prose, rep)
    the_trials(prose)
    prose.says(gain_on_cec2017("PS-ABC"))
    prose.given("42(22), 2015", "Karaboga, 2005", "by at most 10%", "the point (0, …, 0)")
    prose.verify()


def outcome(rep, function, version, dim=60, *study):
    return rep.results.get(function, dim, version, *study)


def main_scores(rep, version, levels=LEVELS):
    """The verdicts on an algorithm's printed means."""
    version = rep.results.version(version)
    scores = distinct(rep.scores).query("part == 'main' and verdict != 'none'")
    is_own = (scores.algorithm == version.label) & (scores.reading == version.reading)
    return scores[is_own & scores.level.isin(levels)]


def printed_mean(rep, function, label="PS-ABC", dim=60):
    return main_scores(rep, label, [dim]).set_index("function").published_mean[function]


def places(rep, version):
    return [ranking(rep, level, [version, *RIVALS]).index("PS-ABC") + 1 for level in LEVELS]


def zeros(rep, version):
    """How many of the paper's zeros we get, and how many it has."""
    rows = main_scores(rep, version).query("published_mean == 0")
    return (rows["mean"] == 0).sum(), len(rows)


def tried(algorithm, change):
    """The record of a setting that was tried, by dimension."""
    rows = pd.read_csv(ROOT / "data" / "readings.csv")
    return rows[(rows.algorithm == algorithm) & (rows.change == change)].set_index("dim")


def the_answer(prose, rep):
    solved = main_scores(rep, DESCRIBED, [60]).query("published_mean == 0")
    prose.says(f"On {len(FUNCTIONS)} test functions of up to {max(LEVELS)} variables")
    prose.says(
        f"ranks first of {word(len(FIVE))} algorithms, and on {word(len(solved))} of them it reaches the"
        " lowest value, 0"
    )
    good, compared = reproduced(main_scores(rep, DESCRIBED, LEVELS))
    prose.says(f"We can check {compared} of the paper's average results")
    prose.says(f"only {good} come out as printed")
    prose.says("and PS-ABC ranks fourth or last", holds=places(rep, DESCRIBED) == [4, 4, 5])
    good, _ = reproduced(main_scores(rep, ORIGIN, LEVELS))
    prose.says(f"Then {good} of the {compared} results reproduce")
    prose.says("and PS-ABC ranks first", holds=places(rep, ORIGIN) == [1, 1, 1])


def the_run(prose, rep):
    flight, onlooker, scout, _ = ((moves.gains > 0).mean() for moves in move.cases().values())
    prose.says("pay for that with many worse candidates", holds=max(onlooker, scout) < 0.6 < 0.95 < flight)
    first = outcome(rep, "f1", DESCRIBED)
    size = first.cell.method.identifying(first.cell.options, 60)["colony_size"]
    prose.says(f"with {size} particles and a budget of {first.experiment.max_evals // 60:,} evaluations")
    prose.says(f"Each algorithm has {RUNS} runs")
    prose.given("two earlier mixtures")
    (runs,) = {len(o.runs) for o in rep.results.select(500)}
    prose.says(f"At D = 500 we make {runs} runs, where the paper has {RUNS}")

    reports = [f"reaches 0 on f1 at D = {d}" for d in LEVELS] + [f"f9 and f12 at D = {d}" for d in LEVELS]
    prose.given("PS-ABC reaches 0 on f1")
    prose.says("Our PS-ABC does neither", {claim(rep, words).verdict for words in reports} == {"fails"})
    prose.says("Bees go where a particle would not", holds=claim(rep, "Fig. 1").verdict == "holds")

    history = rep.history.query("algorithm == 'PS-ABC' and reading == 'described' and dim == 60")
    history = history.assign(spent=history.evals / first.experiment.max_evals)
    early, late = history.query("0.01 < spent <= 1 / 3"), history.query("spent > 0.5")
    leaders = early.groupby("function")[["pso", "onlooker", "scout"]].mean().idxmax(axis=1)
    prose.says("Flying is the commonest move in the first third", holds=set(leaders) == {"pso"})
    prose.says(
        "scouts make over 90% of the moves in the second half",
        holds=late.groupby("function").scout.mean().min() > 0.9,
    )
    by_run = late.query("function != 'f12'").groupby(["function", "run"]).result
    gains = 1 - by_run.min() / by_run.max()
    prose.says("on f1 and f9 they gain less than 1%", holds=gains.groupby("function").median().max() < 0.01)


def the_tables(prose, rep):
    ours = outcome(rep, "f8", DESCRIBED).values.mean()
    prose.says(f"the paper has {printed_mean(rep, 'f8'):.0f}, and we have {ours:.0f}")
    found, reported = zeros(rep, DESCRIBED)
    prose.says(
        f"Of the {reported} zeros that it reports at the {word(len(LEVELS))} dimensions, we get {found}"
    )
    prose.says(
        "five algorithms PS-ABC comes fourth at D = 60 and 100, ahead of plain PSO only, and last at D = 500",
        holds=all(ranking(rep, level, FIVE)[3:] == ["PS-ABC", "PSO"] for level in LOWER),
    )
    prose.says("significantly ahead of no rival", holds=claim(rep, "Holm").ours == "0 of 4")
    losses = [wins_ties_losses(claim(rep, f"OXDE at D = {level}").ours)[2] for level in LEVELS]
    prose.says("PS-ABC does worse than OXDE on most functions", holds=min(losses) > len(FUNCTIONS) / 2)


def the_origin(prose, rep):
    rastrigin = paperabc.problem("rastrigin", dim=1, bounds=(-100, 100))
    line = np.array([rastrigin([x]) for x in np.linspace(-100, 100, 4001)])
    pits = ((line[1:-1] < line[:-2]) & (line[1:-1] < line[2:])).sum()
    prose.given("to reach 0 on Rastrigin's function in every run")
    prose.says(f"the right one of about {round(pits, -1)} pits")
    low, high = (paperabc.problem("rosenbrock", dim=level)(np.zeros(level)) for level in LOWER)
    prose.says("but at (1, …, 1)", holds=paperabc.problem("rosenbrock", dim=60)(np.ones(60)) == 0)
    prose.says(f"its value is D − 1, which is {low:.0f} at D = 60 and {high:.0f} at D = 100")
    low, high = (printed_mean(rep, "f4", dim=level) for level in LOWER)
    prose.says(f"The paper reports {low:.1f} and {high:.1f}")
    prose.says(f"with {printed_mean(rep, 'f4', dim=500):.0f} against {500 - 1}")

    found, reported = zeros(rep, ORIGIN)
    prose.says(f"Now we get all {reported} zeros", holds=found == reported)
    ranks = mean_ranks(rep.results.field(60, [ORIGIN, *RIVALS])).sort_values()
    theirs = printed("psabc", statistic="overall_rank", dim=60).sort_values("value").algorithm.tolist()
    prose.says(
        "all five algorithms take their printed places, though our PS-ABC leads only narrowly",
        holds=ranking(rep, 60, [ORIGIN, *RIVALS]) == theirs and ranks.iloc[1] - ranks.iloc[0] < 0.25,
    )
    scores = main_scores(rep, ORIGIN)
    misses = scores[~scores.verdict.isin(FITS)]
    prose.says(f"{len(misses)} of its {len(scores)} results still miss")
    prose.says("it also fits the higher dimensions", holds=(misses.level > 60).sum() < 20 / 4)
    valley = [outcome(rep, "f4", ORIGIN, level).values.mean() for level in LEVELS]
    theirs = [printed_mean(rep, "f4", dim=level) for level in LEVELS]
    prose.says("our means are {:.0f}, {:.0f} and {:.0f}".format(*valley))
    prose.says("against the printed {:.0f}, {:.0f} and {:.0f}".format(*theirs))
    others = [f"{row.function} at D = {row.level}" for row in misses.query("function != 'f4'").itertuples()]
    prose.says(f"The other misses are {' and '.join(others)}")
    races = [claim(rep, f"f9 and f12 at D = {level}", ORIGIN.reading).verdict for level in LEVELS]
    prose.says("still falls more slowly than ABC, HPA and ABC-PS", holds=set(races) == {"fails"})
    duels = [claim(rep, f"OXDE at D = {level}", ORIGIN.reading).verdict for level in LEVELS]
    prose.says(
        "beats OXDE on most functions, and is significantly ahead of one other rival",
        holds=set(duels) == {"holds"} and claim(rep, "Holm", ORIGIN.reading).ours == "1 of 4",
    )
    holm = printed("psabc", table=6, statistic="p_holm")
    prose.says("ahead of PSO and ABC only", holds=set(holm.algorithm[holm.value < ALPHA]) == {"PSO", "ABC"})


def the_shift(prose, rep):
    versions = [DESCRIBED, ORIGIN, *RIVALS, "OXDE"]

    def means(part):
        rows = {f: [outcome(rep, f, v, 60, part).values.mean() for v in versions] for f in FUNCTIONS}
        return pd.DataFrame(rows, index=["described", "origin", *versions[2:]]).T

    before, after = means("main"), means("shifted")
    prose.says(
        "either version of PS-ABC with just the paper's four rivals, it now comes last",
        holds={claim(rep, "shift", version.reading).ours for version in (DESCRIBED, ORIGIN)} == {"place 5"},
    )
    prose.says(
        f"`origin-scout` goes from {before.origin['f8']:.0f} to {sci(after.origin['f8'])}, while plain"
        " ABC reaches 0 either way",
        holds=before.ABC["f8"] == after.ABC["f8"] == 0,
    )
    prose.says(
        "Plain ABC now leads, though only because others got worse",
        holds=after.rank(axis=1).mean().idxmin() == "ABC" and not (after.ABC < before.ABC / 3).any(),
    )
    prose.says("ABC-PS suffers badly too", holds=(after["ABC-PS"] > 1000 * before["ABC-PS"]).mean() > 0.5)
    pair = ["f6", "f10"]
    prose.says(
        "most algorithms reach 0 only before the shift",
        holds=(before.loc[pair] == 0).mean(axis=None) > 0.5 and (after.loc[pair] > 0).all(axis=None),
    )
    corner = np.tile([100.0, -100.0], 30)
    at_corner = [paperabc.problem(name, dim=60)(corner) for name in ("weierstrass", "katsuura")]
    prose.says("also 0 at the corners of the box", holds=np.allclose(at_corner, 0))


def the_limits(prose, rep):
    prose.says(f"tries {word(len(LIMITS))} settings of the age limits, through two factors")
    prose.given("$ND/2$")
    counts = first_scout.counts()
    telling = counts[counts.function.isin(first_scout.TELLING) & counts.dim.isin(LOWER)]
    prose.says(f"{(telling.ratio > 1).sum()} of their {len(telling)} marks lie above the line")
    at_origin = paperabc.problem("rosenbrock", dim=60)(np.zeros(60))
    prose.says(f"stops at a value of {thresholds('psabc')['f4', 60]:.0f}, and the origin has {at_origin:.0f}")
    close = telling.groupby(["l1", "l2"]).filter(lambda rows: rows.ratio.between(1, 1.25).all())
    prose.says(
        f"For {word(len(close.groupby(['l1', 'l2'])))} of the settings with late scouts, the marks are only"
        f" {100 * (close.ratio.min() - 1):.0f}-{close.ratio.max() - 1:.0%} above it",
        holds=close.l2.min() >= 0.4,
    )
    early = telling.query("l2 <= 0.1").ratio
    prose.says(f"the runs take {early.min():.0f} to {early.max():.0f} times as long as the wait")

    wins = [wins_ties_losses(claim(rep, f"infinite ones at D = {level}").ours)[0] for level in LEVELS]
    prose.says(f"without bees on {min(wins)} to {max(wins)} of the {len(FUNCTIONS)} functions")
    (runs,) = {len(o.runs) for o in rep.results.select(500, part="limits")}
    prose.says(f"At D = 500 this study has only {runs} runs")
    paces = rep.other_scores.query("statistic == 'mean_fes' and verdict != 'none'")
    fits = paces.verdict.isin(FITS).groupby(paces.reading)
    prose.says(
        f"Of the {fits.size()['described']} printed counts of evaluations, we reproduce"
        f" {fits.sum()['described']} as described and {fits.sum()['origin-scout']} with"
    )
    runs = rep.runs.query("part == 'limits' and reading == 'described'")
    prose.says("Many runs use up their budget", holds=runs.reached_at.isna().mean() > 1 / 3)
    prose.says(
        "Small limits are faster than large ones on most functions",
        holds=all(claim(rep, f"the largest at D = {d}", ORIGIN.reading).verdict == "holds" for d in LEVELS),
    )
    smallest = counts.query("dim == 60 and l2 == 0.05").set_index("function").printed
    slower = [
        outcome(rep, f, ORIGIN, 60, "limits", variant_of(*LIMITS[0])).statistics["mean_fes"] / smallest[f]
        for f in first_scout.TELLING
    ]
    prose.says("take 2 to 3 times the printed evaluations", holds=2 < min(slower) <= max(slower) < 3)


def the_second_way(prose, rep):
    def at_zero(function, variant):
        return (outcome(rep, function, DESCRIBED, 60, "pulls", variant).values == 0).sum()

    mended = ["f2", "f7", "f8", "f13"]
    prose.says(
        f"at least {min(at_zero(function, 'per-move') for function in mended)}"
        f" of our {RUNS} runs end at 0 on each of f2, f7, f8 and f13 at D = 60, where none did before",
        holds=not any(at_zero(function, "per-coordinate") for function in mended),
    )
    prose.says("It never solves f1 or f9", holds=at_zero("f1", "per-move") == at_zero("f9", "per-move") == 0)

    visited = []

    def bowl(x):
        visited.append(x.copy())
        return x @ x

    paperabc.minimize(
        bowl, [(-100, 100)] * 60, method="psabc", max_evals=60_000, rng=0, options={"pulls": "per-move"}
    )
    arrivals = np.flatnonzero(~np.any(visited, axis=1))
    prose.says(
        "half the box's width, so it lands exactly on the origin",
        holds=len(arrivals) and (abs(visited[arrivals[0] - 100]) == 100).all(),  # that particle's last place
    )

    scores = main_scores(rep, "PSO", [60])
    shared = [outcome(rep, f, "PSO", 60, "pulls", "per-move").values.mean() for f in scores.function]
    factor = np.exp(abs(np.log(shared / scores.published_mean))).max()
    record = tried("PSO", "pulls=per-move").loc[60]
    prose.says(
        f"within a factor of {np.ceil(factor):.0f} of every printed mean, but no more of them reproduce",
        holds=record.mended <= record.broken,
    )
    psi = views.evaluations_by_psi(rep.results).data
    reached, pace = psi.iloc[:, 2], psi.iloc[:, 3]
    prose.says(
        "none of them reaches the set accuracy reliably", holds=reached[psi.reading == "described"].max() < 60
    )
    prose.says("far more or far fewer evaluations than printed", holds=pace.min() > 2)


def our_guesses(prose, rep):
    cost = paperabc.problem("cigar", dim=60)(100 * np.eye(60)[0])
    stuck = np.isclose(outcome(rep, "f2", DESCRIBED).values, cost).sum()
    prose.says(f"the value is {cost:,.0f} if the first coordinate is on the edge")
    prose.says(f"that is just where {stuck} of PS-ABC's {RUNS} runs end")
    mended = tried("PS-ABC", "psi=per-move, clamp=0.05").mended
    prose.says(
        f"mended {mended[60]} results at D = 60 but none at the higher dimensions",
        holds=mended[100] == mended[500] == 0,
    )


def the_bounce(prose, rep):
    def mean(function, edge):
        return outcome(rep, function, DESCRIBED, 60, "edge", edge).values.mean()

    def before_and_after(label):
        record = tried(label, "edge=bounce").query("given.isna()").loc[60]
        return record.before, record.before + record.mended - record.broken, record.means

    before, after, compared = before_and_after("PS-ABC")
    prose.says(f"{after} of its {compared} results then reproduce, in place of {before}")
    prose.says(f"Its mean on f1 falls from {sci(mean('f1', 'keep'))} to {sci(mean('f1', 'bounce'))}")
    prose.says("on f8 it stays above 200, where the paper has 0", holds=mean("f8", "bounce") > 200)
    before, after, compared = before_and_after("PSO")
    prose.says(f"Of PSO's {compared} results at D = 60, {before} reproduce without the bounce")
    prose.says("and none with it", holds=after == 0)

    def shifted_ranks(edge):
        studies = dict.fromkeys(RIVALS, ("shifted",)) | dict.fromkeys([ORIGIN, "PSO"], ("shifted-edge", edge))
        means = [
            [outcome(rep, f, v, 60, *study).values.mean() for v, study in studies.items()] for f in FUNCTIONS
        ]
        return mean_ranks(pd.DataFrame(means, columns=[*RIVALS, "PS-ABC"]))

    kept, bounced = shifted_ranks("keep"), shifted_ranks("bounce")
    prose.says("close behind plain PSO", holds=0 < kept["PS-ABC"] - kept["PSO"] < 0.5)
    prose.says(
        "comes fourth of five and not last, still behind plain ABC and a plain swarm that bounces too",
        holds=list(bounced.sort_values().index[3:]) == ["PS-ABC", "ABC-PS"],
    )
    prose.says(
        "that version falls far behind plain ABC",
        holds=all(ranks["PS-ABC"] > ranks["ABC"] + 2 for ranks in (kept, bounced)),
    )


def the_rivals(prose, rep):
    ours = outcome(rep, "f1", "ABC").values.mean()
    prose.says(f"it ends at {sci(ours)}, against {sci(printed_mean(rep, 'f1', 'ABC'))}")
    curves = rep.history.query("algorithm == 'ABC' and dim == 60 and evals <= 0.07 * 600_000")
    early = curves.groupby(["function", "run"]).result.min().groupby("function").mean()
    prose.says(
        "passes the printed means on f1 and f9 within 7% of the budget",
        holds=all(early[function] < printed_mean(rep, function, "ABC") for function in ("f1", "f9")),
    )
    short = paperabc.Reproduction("psabc", functions="f8", dims=60, algorithms="ABC", max_evals=120_000)
    prose.says(
        f"with a fifth of the budget, f8 is still at about {outcome(short, 'f8', 'ABC').values.mean():.0f},"
        f" against a printed {sci(printed_mean(rep, 'f8', 'ABC'))}"
    )
    hybrids = [main_scores(rep, label, LEVELS) for label in ("HPA", "ABC-PS")]
    prose.says(
        "mostly end lower, and so better, than their printed means",
        holds=all((scores["mean"] < scores.published_mean).mean() > 0.75 for scores in hybrids),
    )
    edges = outcome(rep, "f2", "PSO", 500).values / 1e10  # what one coordinate on the edge costs
    prose.says(
        "ends above most of its printed means at D = 500, with coordinates stuck on the edge",
        holds=(main_scores(rep, "PSO", [500]).verdict == "worse").mean() > 0.5 and (edges % 1 < 0.1).all(),
    )
    (low, compared), (middle, _), (high, _) = (reproduced(main_scores(rep, "OXDE", [d])) for d in LEVELS)
    prose.says(
        f"the paper's 100 members, nearly all its means reproduce at D = 100 and 500, but only {low} of"
        f" {compared} at D = 60",
        holds=min(middle, high) >= compared - 1,
    )
    record = tried("OXDE", "colony_size=D")
    after = record.before + record.mended - record.broken
    prose.says(f"all {after[60]} reproduce at that dimension too", holds=after[60] == compared)


def the_trials(prose):
    def yours(edits, problem):
        return race("psabc", edits, [problem]).runs.groupby("method").best

    study = race("psabc")
    prose.given("Both are 0 at their optimum", "a first limit of 0", '"clamp=0.1"', "dim=10, shift=1", BOUNCE)
    bowl, pits = (
        [finals(study, method, problem) for method in ("yours", "PS-ABC", "ABC")]
        for problem in ("sphere", "rastrigin")
    )
    prose.says("differs from the compiled one only by chance", holds=agree(*bowl[:2]) and agree(*pits[:2]))
    prose.says("far deeper than plain ABC", holds=np.max(bowl[:2]) < bowl[2].min() / 1000)
    prose.says("they get stuck, and plain ABC wins", holds=pits[2].mean() < np.mean(pits[:2]) / 2)

    means = study_of("psabc", "trial").runs.groupby("method").best.mean()
    prose.says(
        "The mixture has the lowest mean, and the bees alone are far behind. But none comes near 0",
        holds=10 < means["PS-ABC"] < means["no bees"] < means["no flying"] / 2,
    )

    centred = yours(ORIGIN_SCOUT, "rastrigin").median()
    prose.says(f"falls from {np.median(pits[0]):.0f} to {sci(centred['yours'])}, far below plain ABC's")
    shifted = yours(ORIGIN_SCOUT, paperabc.problem("rastrigin", dim=10, shift=1)).median()
    prose.says(
        f"is back at {shifted['yours']:.0f}, and plain ABC wins again", holds=shifted.idxmin() == "ABC"
    )

    sphere = paperabc.problem("sphere", dim=10, shift=1)
    sticking = yours(None, sphere).get_group("yours")
    prose.says(f"{(sticking > 100).sum()} of the {len(sticking)} runs end above 100")
    prose.says("all runs end below 1e-12", holds=yours(BOUNCING, sphere).max()["yours"] < 1e-12)
    bouncing = yours(BOUNCING, "rastrigin").get_group("yours")
    prose.says("On Rastrigin's function it makes no clear difference", holds=agree(bouncing, pits[0]))
