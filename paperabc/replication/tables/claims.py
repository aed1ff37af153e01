"""The table of a paper's claims."""

import pandas as pd

from paperabc.replication.protocol import DESCRIBED
from paperabc.replication.results import Results
from paperabc.reports.tables.table import Entry, Row, Table
from paperabc.reports.text import listed


def _entry(text: str, verdict: str) -> Entry:
    text = text.replace(" (win/tie/loss)", "")
    return Entry(text) if verdict == "none" else Entry(f"{verdict}: {text}", verdict)


def claims_table(results: Results, claims: pd.DataFrame) -> Table:
    rules = {rule: position for position, rule in enumerate(claims.rule.unique(), 1)}
    has_readings = (claims.reading != DESCRIBED).any()
    rows = []
    for _, judged in claims.groupby(["claim", "printed", "rule"], sort=False):
        claim = next(judged.itertuples())
        ours = {c.reading == DESCRIBED: _entry(c.ours, c.verdict) for c in judged.itertuples()}
        entries = [Entry(claim.claim), Entry(claim.printed), _entry(claim.paper_numbers, claim.paper_verdict)]
        entries += [ours.get(True, Entry()), *[ours.get(False, Entry())] * int(has_readings)]
        rows.append(Row((), [*entries, Entry(str(rules[claim.rule]))]))
    sentences = [f"Rule {position}: {rule}." for rule, position in rules.items()]
    sentences.append("Three counts are wins/ties/losses.")
    sentences.append("The paper's numbers are judged as printed. Our runs get our stricter count, in which")
    sentences.append("results that differ only by rounding tie, and a quoted rival gets Welch's test.")
    sentences.append("A claim gets no verdict from runs that cover only a part of it.")
    algorithms = {
        outcome.experiment.algorithm.name: outcome.experiment.algorithm for outcome in results.outcomes
    }
    sentences += [algorithm.overspending for algorithm in algorithms.values() if algorithm.overspending]
    if rebuilt := dict.fromkeys(a.label for a in algorithms.values() if results.is_reconstruction(a.label)):
        sentences.append(f"We rebuilt {listed(rebuilt)} from an incomplete description.")
    ours_headings = ["Our runs, as described", "Our runs, chosen reading"] if has_readings else ["Our runs"]
    columns = ["Claim", "Stated", "The paper's numbers", *ours_headings, "Rule"]
    data = claims.assign(rule=claims.rule.map(rules))
    return Table("The paper's claims", [], columns, rows, data, " ".join(sentences))
