"""The table of the five verdicts, which the README and the start notebook share, against the shipped runs."""

from findings import claim, reproduced, wins_ties_losses, word

from paperabc import Reproduction
from paperabc.papers.ael.protocol import HABITS, PAIRS
from paperabc.papers.psabc.protocol import FIVE
from paperabc.replication.scorecard import GRADES


def check_verdicts(prose):
    for check in (abcmse, abcpw, sdabc, ael, psabc):
        check(prose, Reproduction(check.__name__))


def own(rep, reading="described"):
    return rep.scores.query("algorithm == @rep.paper.label and reading == @reading")


def is_mostly(good, compared):
    return GRADES["mostly"] <= good / compared < GRADES["yes"]


def mostly(prose, rep):
    good, compared = reproduced(own(rep))
    prose.says(f"Mostly. | {good} of its {compared} results reproduce", holds=is_mostly(good, compared))


def abcmse(prose, rep):
    mostly(prose, rep)
    plain, switched = (
        rep.results.get("f1", 30, "ABC", "selection", f"on {rule}").values.mean()
        for rule in ("fitness", "the objective")
    )
    lead = plain / rep.results.get("f1", 30, "ABCMSE").values.mean()
    is_a_third_of_the_digits = plain / switched > lead ** (1 / 3)
    prose.says("much of its lead over plain ABC comes from how it compares points", is_a_third_of_the_digits)


def abcpw(prose, rep):
    (good, compared), (folded, _) = reproduced(own(rep)), reproduced(own(rep, "three-as-one"))
    prose.says("Only with twice the budget.", holds=good < compared / 2 and is_mostly(folded, compared))
    prose.says(f"If we count every evaluation, {good} of its {compared} results reproduce")
    prose.given("every second bee makes three")
    prose.says(f"If a bee's three evaluations count as one, {folded} of them reproduce")


def sdabc(prose, rep):
    mostly(prose, rep)
    for level in rep.paper.levels:
        wins, ties, losses = wins_ties_losses(claim(rep, f"wins over ABC at D = {level}").ours)
        prose.says("It clearly beats plain ABC", holds=wins > ties + losses)
        wins, ties, losses = wins_ties_losses(claim(rep, f"wins over DFSABC_elite at D = {level}").ours)
        prose.says("its lead over the best rivals is small", holds=losses < wins < ties + losses)


def ael(prose, rep):
    suites = {claim(rep, f"over the suite at D = {level}").ours for level in rep.paper.levels}
    prose.says(
        f"The main claim holds. | Turning the axes improves all {word(len(PAIRS))} bee colonies",
        holds=suites == {f"{len(PAIRS)} of {len(PAIRS)}"},
    )
    good, compared = reproduced(rep.scores.query("reading == 'described'"))
    prose.says("Most of the paper's numbers reproduce too", holds=good / compared >= GRADES["mostly"])
    good, compared = reproduced(rep.scores.query("reading == 'reflect'"))
    prose.says(f"nearly all do if we change {word(len(HABITS))} details", good / compared >= GRADES["yes"])


def psabc(prose, rep):
    described, origin = (own(rep, name).query("part == 'main'") for name in ("described", "origin-scout"))
    good, compared = reproduced(described)
    zeros = [rows.query("published_mean == 0 and runs > 0")["mean"] == 0 for rows in (described, origin)]
    prose.says(
        "No. | The paper reports many perfect results. We get them all only if the search jumps"
        " towards the origin",
        holds=good < compared / 2 and not zeros[0].all() and zeros[1].any() and zeros[1].all(),
    )
    shifted = claim(rep, "survives a shift", "origin-scout").ours
    prose.says(
        "Move the optimum, and that version falls far behind plain ABC", holds=shifted == f"place {len(FIVE)}"
    )
