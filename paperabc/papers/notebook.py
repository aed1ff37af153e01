"""What the papers' notebooks share: the line on what was run, their folds, and the audit in the appendix."""

import html

from IPython.display import HTML, Markdown, display

from paperabc.papers import overview
from paperabc.papers.registry import Reproduction
from paperabc.replication import scorecard
from paperabc.replication.parameters import DEFAULTS
from paperabc.replication.protocol import DESCRIBED
from paperabc.reports.folds import Fold
from paperabc.reports.stats.ranking import mean_ranks
from paperabc.reports.stats.verdicts import FEWEST_RUNS
from paperabc.reports.text import markdown

__all__ = ["Fold", "audit", "folds", "show_what_was_run"]

_DECIDE_THE_RUNS = ("scale", "functions", "dims", "algorithms", "options", "runs", "max_evals", "seed")


def changed_parameters(rep: Reproduction) -> list[str]:
    """The names of the parameters that make these runs differ from the shipped ones."""
    given = {name: getattr(rep.parameters, name) for name in _DECIDE_THE_RUNS}
    return [name for name, value in given.items() if value and value != DEFAULTS[name]]


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _extent(rep: Reproduction) -> str:
    runs = rep.runs
    return (
        f"{_counted(len(runs), 'run')} of {_counted(runs.algorithm.nunique(), 'algorithm')}"
        f" on {_counted(runs.function.nunique(), 'function')}"
    )


def _leader(rep: Reproduction) -> str:
    """Who has the best mean rank at the lowest dimension; empty if fewer than two algorithms met there."""
    level = min(rep.results.levels(), default=0)
    labels = dict.fromkeys(outcome.experiment.algorithm.label for outcome in rep.results.select(level))
    if len(labels) < 2 or (means := rep.results.field(level, list(labels))).empty:
        return ""
    ranks = mean_ranks(means)
    best = " and ".join(markdown(str(label)) for label in ranks.index[ranks == ranks.min()])
    return f" At D = {level}, the best mean rank goes to {best}."


def _outcome(rep: Reproduction) -> str:
    """Whether the paper's own algorithm gave its numbers; if it was not run, whether the others did."""
    scores = rep.scores[rep.scores.reading == DESCRIBED]
    if rep.results.levels():  # the table beneath this line holds the main results
        scores = scores[scores.part == "main"]
    own = scores[scores.algorithm == rep.paper.label]
    for whose, rows in ((f" for {markdown(rep.paper.label)}", own), ("", scores)):
        tally = scorecard.counts(rows)
        if tally["compared"]:
            return (
                f"Your runs reproduce {scorecard.reproduced(tally):,} of the paper's"
                f" {_counted(tally['compared'], 'result')}{whose} that they can be compared with."
            )
    return (
        f"Your runs cannot be compared with the paper's numbers, which takes {FEWEST_RUNS} runs or more with"
        " its settings, budget, dimension and data."
    )


def what_was_run(rep: Reproduction) -> str:
    """One line of Markdown that says which runs a notebook shows, and how the reader's own came out.

    Parameters
    ----------
    rep : Reproduction
        The notebook's reproduction.
    """
    changes = ", ".join(f"`{name}`" for name in changed_parameters(rep))
    if not changes:
        return f"This notebook shows the {len(rep.runs):,} runs that ship with the project."
    return (
        f"**Your results.** You changed {changes}, which gave {_extent(rep)}.{_leader(rep)} {_outcome(rep)}"
        " The paper's tables and figures below show your runs, but **the text speaks of the shipped runs**."
    )


def show_what_was_run(rep: Reproduction) -> None:
    """Say which runs a notebook shows. If they are the reader's own, show their table too.

    Parameters
    ----------
    rep : Reproduction
        The notebook's reproduction.
    """
    display(Markdown(what_was_run(rep)))
    if not changed_parameters(rep):
        return
    rep.other_dimensions()  # exports them in one table
    if levels := rep.results.levels():
        display(rep.main_table())
        if higher := [
            Fold(f"Your results at D = {level}", "", rep.main_table(level)) for level in levels[1:]
        ]:
            display(folds(rep, *higher))
    else:  # only a study with functions of its own was run
        display(*(table for table in map(rep.table, rep.paper.tables) if not table.is_empty))


def folds(rep: Reproduction, *listed: Fold) -> HTML:
    """Show folds one beneath the other, and name in one line those that have no results.

    Parameters
    ----------
    rep : Reproduction
        The notebook's reproduction. The folds' remarks speak of the shipped runs, so others get none.
    *listed : Fold
        The folds.
    """
    parts = [fold.to_html(with_remark=not changed_parameters(rep)) for fold in listed if not fold.is_empty]
    if lacking := [fold.title for fold in listed if fold.is_empty]:
        parts.append(f"<p><i>Not run with these parameters: {html.escape('; '.join(lacking))}.</i></p>")
    return HTML("".join(parts))


def audit(rep: Reproduction) -> list[Fold]:
    """The folds that end every paper's appendix. Making them exports the map, the claims and the scorecards.

    Parameters
    ----------
    rep : Reproduction
        The notebook's reproduction.
    """
    verdicts = rep.save("verdicts", overview.verdict_map(rep))
    claims, cards = rep.claims(), [rep.scorecard(), rep.shares()]
    is_judged = (rep.claim_scores.verdict != "none").any()
    if len(rep.other_scores):
        cards.append(rep.other_results())
    is_compared = (rep.scores.verdict != "none").any()
    if not is_compared:
        return [Fold("Verdicts, claims and scorecards", "")]
    return [
        Fold("Map of the verdicts", "Our verdict on every mean that the paper prints.", verdicts),
        Fold(
            "Claims",
            "Each claim of the paper, judged on our runs and on its own numbers.",
            claims if is_judged else None,
        ),
        Fold("Scorecards", "The verdicts, counted by algorithm and by dimension.", *cards),
        Fold(
            "Misses",
            "Every mean that does not reproduce, with our number and the paper's.",
            rep.misses(*rep.runs.algorithm.unique()),
        ),
    ]
