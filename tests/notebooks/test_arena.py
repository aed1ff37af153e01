"""What the arena's notebook says, against the shipped runs."""

import numpy as np
from findings import Prose, word

import paperabc
from paperabc.optimize import DEFAULT_METHOD
from paperabc.papers.arena import control, gains, protocol, views
from paperabc.papers.arena.contests import CEC2017, CEC2022
from paperabc.reports.figures.progress_curves import TARGETS
from paperabc.reports.stats.ranking import critical_difference

PSABC = "PS-ABC †"
COLONIES = ["ABCMSE", "ABCPW", "sdABC", "AEL+ABC", PSABC, "ABC"]
OUTSIDERS = list(protocol.OUTSIDERS)


def test_the_findings_hold(no_data):
    prose, rep = Prose("arena"), paperabc.Reproduction("arena")
    suites = [rep, *gains.on_later_suites(rep)]
    for section in (the_ranks, the_kinds, the_budgets, the_centre, the_control):
        section(prose, rep)
    the_gains(prose, suites)
    the_later_ranks(prose, suites)
    prose.given("all five papers", "Each of the five papers", "no two of them", "gets rank 1")
    prose.given("on any of the three suites", "in two ways")
    prose.verify()


def the_ranks(prose, rep):
    ranks = views.ranks_by_kind(rep.results).data.set_index("method")["all"]
    best = ranks["sdABC"]
    prose.says(f"and {word(len(OUTSIDERS))} well-known methods that are no bee colonies")
    prose.says("Which of the five is best? sdABC", holds=ranks[COLONIES].idxmin() == "sdABC")
    prose.says("it is therefore the default of", holds=DEFAULT_METHOD == "sdabc")
    prose.says(
        "all three methods that are no colonies outrank every colony", holds=ranks[OUTSIDERS].max() < best
    )
    prose.says(
        "L-SHADE comes first by a wide margin", holds=ranks.drop("L-SHADE").min() - ranks["L-SHADE"] > 1
    )
    prose.says(
        "Next come CMA-ES and then MPEDE, which leads sdABC only by a hair",
        holds=ranks["CMA-ES"] < ranks["MPEDE"] < best < ranks["MPEDE"] + 0.1,
    )
    prose.says(f"with a mean rank of {best:.2f}, just behind MPEDE's {ranks['MPEDE']:.2f}")
    ahead = word((ranks[COLONIES] < ranks["ABC"]).sum()).capitalize()
    prose.says(
        f"{ahead} of the five papers' algorithms rank ahead of plain ABC, and PS-ABC comes last",
        holds=ranks.idxmax() == PSABC,
    )
    apart = ranks.index[(ranks - best).abs() >= critical_difference(len(ranks), 30)]
    prose.says(
        "it separates sdABC from plain ABC and PS-ABC, but from no other", holds={*apart} == {"ABC", PSABC}
    )

    runs = rep.runs.query("part == 'main'")
    counts = runs.query("function == 'F1'").algorithm.value_counts()
    (budget,) = set(runs.nfev)
    prose.says(f"The suite has {runs.function.nunique()} functions")
    prose.says(
        f"runs {counts['ABC']} times on each of them (CMA-ES, which is slower, {counts['CMA-ES']} times),"
        f" with {budget:,} evaluations a run"
    )


def the_gains(prose, suites):
    counts = gains.against_abc(suites)
    new = counts.query("suite != 'cec2014'")
    totals = new.groupby("algorithm")[["better", "same", "worse"]].sum()
    wins, losses = totals.better, totals.worse
    prose.says(f"{CEC2017.runs} runs on CEC2017, whose withdrawn F2 we leave out, and {CEC2022.runs} runs on")
    prose.says(
        "it holds clearly for sdABC and AEL+ABC, more narrowly for ABCPW and ABCMSE, and not at all for"
        " PS-ABC",
        holds=list(np.digitize((wins / losses)[["sdABC", "AEL+ABC", "ABCPW", "ABCMSE", "PS-ABC"]], [1, 3]))
        == [2, 2, 1, 1, 0],
    )
    prose.says(f"the other {word(new.heading.nunique())} are new ground")
    prose.says(
        "Every algorithm but PS-ABC wins more functions than it loses, in every panel",
        holds=((counts.better > counts.worse) == (counts.algorithm != "PS-ABC")).all(),
    )
    prose.says(
        f"Over the {totals.loc['sdABC'].sum()} cases of the new suites, sdABC is better than plain ABC in"
        f" {wins['sdABC']} and worse in {losses['sdABC']}, and AEL+ABC is better in {wins['AEL+ABC']} and"
        f" worse in {losses['AEL+ABC']}"
    )
    for label in ("ABCPW", "ABCMSE", "PS-ABC"):
        prose.says(f"{label} wins {wins[label]} and loses {losses[label]}")
    prose.says("No algorithm is better everywhere", holds=counts.worse.all())


def the_later_ranks(prose, suites):
    ranks = gains.ranks(suites).data.set_index("method")
    on_2017, on_2022 = ranks["CEC2017, D = 30"], ranks.filter(like="CEC2022")
    is_first = ranks == ranks.min()
    prose.says(
        "L-SHADE is first on every suite, though MPEDE draws level with it on CEC2022 at D = 20",
        holds=is_first.loc["L-SHADE"].all() and list(is_first.loc["MPEDE"]) == [False, False, False, True],
    )
    on_2014 = ranks["CEC2014, D = 30"]
    prose.says("they swap places once CMA-ES is left out", holds=on_2014["sdABC"] < on_2014["MPEDE"])
    prose.says("Among the colonies, sdABC leads on CEC2017", holds=on_2017[COLONIES].idxmin() == "sdABC")
    are_level = (on_2022.loc["sdABC"] - on_2022.loc["AEL+ABC"]).abs().max() < 0.3
    prose.says(
        "on CEC2022 it is about level with AEL+ABC",
        holds=are_level and set(on_2022.loc[COLONIES].idxmin()) <= {"sdABC", "AEL+ABC"},
    )
    gaps = ranks.loc["ABCMSE"] - ranks.loc["ABC"]
    prose.says(
        "by average rank, ABCMSE is no better than plain ABC", gaps.drop("CEC2014, D = 30").mean() >= 0
    )
    prose.says(
        "on CEC2017, and on CEC2022 at D = 20, it ranks a little behind plain ABC",
        holds=list(gaps.index[gaps > 0]) == ["CEC2017, D = 30", "CEC2022, D = 20"] and gaps.max() < 0.5,
    )


def the_kinds(prose, rep):
    ranks = views.ranks_by_kind(rep.results).data.set_index("method").drop(columns="all")
    prose.says(f"CEC2014 has {word(len(ranks.columns))} kinds of function")
    prose.says(
        "The colonies do best on the multimodal functions, where sdABC and ABCMSE rank behind L-SHADE alone",
        holds=ranks.loc[COLONIES].mean().idxmin() == "multimodal"
        and list(ranks.multimodal.nsmallest(3).index) == ["L-SHADE", "sdABC", "ABCMSE"],
    )
    narrow = ranks[["unimodal", "hybrid"]]
    gaps = narrow.loc[["ABC", "ABCMSE", "ABCPW"]].min() - narrow.loc[["sdABC", "AEL+ABC"]].max()
    prose.says("(ABC, ABCMSE and ABCPW) fall far behind sdABC and AEL+ABC", holds=gaps.min() > 2)


def the_budgets(prose, rep):
    def order(evals):
        """The methods by the share of the targets that they have reached, from the largest."""
        shares = {}
        for contender in protocol.CONTENDERS:
            errors = [
                o.run_set.results_at(np.array([evals])) for o in rep.results.select(name=contender.label)
            ]
            shares[contender.label] = (np.vstack(errors) <= TARGETS).mean()
        return sorted(shares, key=shares.get, reverse=True)

    early = order(30_000)
    prose.says(
        "After a tenth of the budget, which is at 10³ on the axis, CMA-ES has reached the most targets and"
        " sdABC the next most, while L-SHADE is behind even plain ABC",
        holds=early[:2] == ["CMA-ES", "sdABC"] and early.index("L-SHADE") > early.index("ABC"),
    )
    prose.says(
        "takes the lead only in the second half", holds=order(150_000)[0] != "L-SHADE" == order(300_000)[0]
    )


def the_centre(prose, rep):
    runs = rep.runs.query("part == 'centre'")
    prose.says(f"on {word(runs.function.nunique())} such functions")
    prose.says(f"with {runs.nfev.max():,} evaluations, and there are {runs.run.nunique()} of each")
    loss = views.centre_bias(rep.results).data.set_index("method")["orders of magnitude lost"]
    scouts = "PS-ABC [origin-scout] †"
    prose.says(
        "TLBO, ABC-PS, PS-ABC and PSO lose more than a factor of ten",
        holds=set(loss.index[loss > 1]) == {"TLBO", "ABC-PS †", PSABC, scouts, "PSO"},
    )
    prose.says("PS-ABC loses even more in the version whose scouts jump", holds=loss[scouts] > loss[PSABC])
    prose.says(
        "The other four papers' algorithms, and plain ABC, pass", holds=loss[COLONIES].drop(PSABC).max() < 1
    )


def the_control(prose, rep):
    scores = control.scores(rep.results)
    agrees = scores.verdict.isin(["match", "close"]).groupby(scores.reading)
    good, count = agrees.sum()["competition"], agrees.size()["competition"]
    prose.says(f"We reproduce {good} of its {count} printed means when we follow that program")
    prose.says(f"as the arena does, we reproduce {agrees.sum()['described']}")
