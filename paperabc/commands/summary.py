"""How an executed notebook came out, in one plain line: for the console and for the index of the pages."""

import json
from pathlib import Path

import pandas as pd

from paperabc.papers.registry import PAPERS
from paperabc.replication import scorecard
from paperabc.replication.protocol import DESCRIBED, Paper
from paperabc.reports.stats.verdicts import FEWEST_RUNS

CAVEATS = {  # by scale
    "smoke": "These runs only show that everything works. They are too short to judge a paper.",
    "quick": "These are a few runs on a few functions. For the full study, use --scale reference.",
}
_GRADES = {
    "yes": "reproduces",
    "mostly": "mostly reproduces",
    "partly": "partly reproduces",
    "no": "does not reproduce",
}


def plain_line(outputs: Path) -> str:
    """What to tell a reader about the notebook that wrote a folder; nothing, unless it is a paper's.

    Parameters
    ----------
    outputs
        The notebook's folder, such as `figures/quick/abcmse`.
    """
    if not _is_finished(outputs / f"{outputs.name}.ipynb"):
        return "This notebook stopped before its end."
    card = outputs / "scorecard.csv"
    if outputs.name not in PAPERS or not card.is_file():
        return ""
    is_sample = outputs.parent.name == "quick"
    return on_paper(PAPERS[outputs.name], pd.read_csv(card, dtype={"variant": str}), is_sample)


def _is_finished(executed: Path) -> bool:
    cells = json.loads(executed.read_bytes())["cells"]
    statuses = {cell["metadata"].get("papermill", {}).get("status") for cell in cells}
    return statuses <= {"completed", None}  # a cell that was added by hand has none


def on_paper(paper: Paper, card: pd.DataFrame, is_sample: bool = False) -> str:
    """Whether a paper's own algorithm reproduces, in a sentence for each way of reading the paper.

    Parameters
    ----------
    paper
        The paper's protocol.
    card
        The rows of its `scorecard.csv`.
    is_sample
        Whether only a few functions were run, so that the full study may come out otherwise.
    """
    rows = _main_results(paper, card)
    tallies = {str(name): scorecard.counts(group) for name, group in rows.groupby("reading", sort=False)}
    tallies = {reading: tally for reading, tally in tallies.items() if tally["compared"]}
    if not (described := tallies.pop(DESCRIBED, None)):
        return (
            f"{paper.label} gets no verdict, which takes {FEWEST_RUNS} runs of it with the paper's settings,"
            " budget and data."
        )
    line = "In this sample, " if is_sample else ""
    line += f"{paper.label} {_GRADES[scorecard.grade(described)]}{' as described' if tallies else ''}:"
    line += f" our runs agree with the paper on {_share(described)} results."
    for reading, tally in tallies.items():
        line += f" If we read the paper another way ({reading}), they agree on {_share(tally)}."
    return line


def _main_results(paper: Paper, card: pd.DataFrame) -> pd.DataFrame:
    """The rows of its own algorithm, less the studies of settings, whose many cells would drown the rest."""
    studies = {experiment.part for experiment in paper.protocol if experiment.variant}
    their_tables = [str(number) for number, table in paper.tables.items() if table.part in studies]
    return card[(card.algorithm == paper.label) & ~card.table.astype(str).isin(their_tables)]


def _share(tally: dict[str, int]) -> str:
    return f"{scorecard.reproduced(tally)} of {tally['compared']}"
