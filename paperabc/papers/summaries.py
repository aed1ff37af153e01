"""The tables that describe a protocol, or sum up its results."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from paperabc.algorithms.registry import as_method
from paperabc.papers.protocol import Experiment, label_of
from paperabc.papers.published import printed, printed_value
from paperabc.papers.results import Outcome, Results
from paperabc.problems.catalog import entries
from paperabc.reports import ranking, statistics
from paperabc.reports.claims import tally
from paperabc.reports.tables import Table

_TESTS = {"p_unadjusted": "p", "p_bonferroni": "Bonferroni-Dunn", "p_holm": "Holm", "p_holland": "Holland"}
_TESTS |= {"p_finner": "Finner", "p_hochberg": "Hochberg", "z": "z"}


def functions(results: Results, caption: str, labels: Sequence[str] = (), part: str = "main") -> Table:
    by_label: dict[str, list[Experiment]] = {}
    for e in results.protocol:
        if e.part == part and e.function.label in (labels or [e.function.label]):
            by_label.setdefault(e.function.label, []).append(e)
    rows = []
    for label, experiments in by_label.items():
        function = experiments[0].function
        entry, settings = entries()[function.problem], dict(function.settings)
        box = "[{:g}, {:g}]".format(*settings.pop("bounds")) if "bounds" in settings else entry.box
        targets = dict.fromkeys(f"{e.target:g}" for e in experiments if e.target is not None)
        rows.append(
            {"label": label, "function": entry.title, "range": box}
            | {
                "D": ", ".join(dict.fromkeys(str(e.dim) for e in experiments)),
                "threshold": ", ".join(targets),
            }
            | {
                "problem": ", ".join(
                    [function.problem, *(f"{name}={value}" for name, value in settings.items())]
                )
            }
        )
    frame = pd.DataFrame(rows)
    return Table.of(caption, frame.loc[:, (frame != "").any()])


def settings(results: Results, caption: str, labels: Sequence[str]) -> Table:
    algorithms = {e.algorithm.name: e.algorithm for e in results.protocol if e.part == "main"}
    rows = []
    for algorithm in (a for label in labels for a in algorithms.values() if a.label == label):
        method = as_method(algorithm.method)
        options = {name: option.default for name, option in method.options.items()} | dict(algorithm.options)
        listed = ", ".join(f"{name}={value}" for name, value in options.items())
        rows.append((algorithm.name + " †" * method.reconstruction, method.name, listed))
    return Table.of(
        caption,
        pd.DataFrame(rows, columns=["algorithm", "method", "options"]),
        note="† marks a reconstruction.",
    )


def with_quoted(results: Results, level: int, names: Sequence[str], table: int) -> pd.DataFrame:
    """Our means, joined by the printed ones of the algorithms that a table only quotes."""
    quoted = [name for name in names if not results.readings(label_of(name))]
    ours = results.means(level, names, comparable=bool(quoted))
    rows = printed(results.paper.name, table=table, statistic="mean", dim=level)
    theirs = rows[rows.algorithm.isin(quoted)].pivot(index="function", columns="algorithm", values="value")
    return ours.join(theirs, how="inner") if quoted and len(ours) else ours


def friedman_ranks(results: Results, table: int, cases: dict[str, tuple[int, pd.DataFrame]]) -> Table:
    """`cases` gives each heading its dimension and its means."""
    rows, notes = [], []
    for heading, (level, means) in cases.items():
        ranks, theirs = ranking.mean_ranks(means), printed(results.paper.name, table=table, dim=level)
        their_ranks = theirs[theirs.statistic == "friedman_rank"].set_index("algorithm").value
        ours = ranks.rename(label_of)
        heading = _flag_if_partial(heading, len(ours), len(their_ranks))
        for label, rank in their_ranks.items():
            places = [_place(series, label) for series in (ours, their_ranks)]
            rows.append(
                (
                    heading,
                    results.marked(label),
                    ours.get(label, np.nan),
                    rank,
                    *places,
                )
            )
        test = ranking.friedman(ranks, len(means.dropna()))
        outcome = (
            "too few for a test"
            if np.isnan(test.p)
            else f"Friedman's statistic {test.statistic:.4g}, p = {test.p:.3g}"
        )
        notes.append(
            f"{heading}: {len(ranks)} algorithms on {len(means.dropna())} functions"
            f"{_runs(results, level, means)}, {outcome}."
        )
    for row in printed(results.paper.name, table=table, algorithm="").itertuples():
        notes.append(f"Printed {row.statistic.removeprefix('friedman_')}: {row.printed}.")
    frame = pd.DataFrame(
        rows, columns=["case", "algorithm", "rank", "printed rank", "place", "printed place"]
    )
    return Table.of(
        f"Table {table}. Friedman ranks", frame, 2, note=" ".join(notes) + results.stand_in_note()
    )


def _flag_if_partial(heading: str, ours: int, theirs: int) -> str:
    """Ranks among fewer algorithms cannot be set against the printed ones."""
    return f"{heading}, ours among only {ours} of {theirs}" if 0 < ours < theirs else heading


def _place(ranks: pd.Series, label: str) -> str:
    return f"{ranks.rank(method='min')[label]:.0f}" if pd.notna(ranks.get(label)) else "not run"


def _runs(results: Results, level: int, means: pd.DataFrame) -> str:
    counts = sorted({len(outcome.runs) for name in means for outcome in results.select(level, name)})
    return f" ({' or '.join(map(str, counts))} runs)" if counts else ""


def post_hoc(results: Results, table: int, cases: dict[str, tuple[int, pd.DataFrame]]) -> Table:
    """Against the control that the paper chose, which is its best-ranked algorithm."""
    rows = []
    for heading, (level, means) in cases.items():
        theirs = printed(results.paper.name, table=table, dim=level)
        control = theirs.variant.iloc[0].removeprefix("reference=")
        ranks = ranking.mean_ranks(means).rename(label_of).dropna()
        can_test = control in ranks and len(ranks) > 1
        ours = ranking.post_hoc(ranks, len(means.dropna()), control) if can_test else pd.DataFrame()
        heading = _flag_if_partial(heading, len(ranks), theirs.algorithm.nunique() + 1)
        for label, group in theirs.groupby("algorithm", sort=False):
            labels = {
                "case": f"{heading}{_runs(results, level, means)}",
                "comparison": f"{control} against {results.marked(label)}",
            }
            is_there = label in ours.index
            mine = {_TESTS[name]: ours.loc[label, name] if is_there else np.nan for name in group.statistic}
            rows.append(labels | {"source": "ours" if is_there else "not run"} | mine)
            rows.append(
                labels
                | {"source": "printed"}
                | dict(zip(group.statistic.map(_TESTS), group.value, strict=True))
            )
    return Table.of(
        f"Table {table}. Post-hoc tests",
        pd.DataFrame(rows),
        3,
        note="Our adjusted p-values are capped at 1." + results.stand_in_note(),
    )


def suite_tests(results: Results, table: int) -> Table:
    """The signed-rank test over all functions, for each printed pair."""
    rows = []
    for (level, label, variant), _ in printed(results.paper.name, table=table).groupby(
        ["dim", "algorithm", "variant"]
    ):
        control = variant.removeprefix("reference=")
        means = results.means(level, [control, label]).dropna()
        test = (
            statistics.suite_wilcoxon(means[control], means[label]) if means.shape[1] == 2 else [np.nan] * 3
        )
        basis = f"{len(means)} functions{_runs(results, level, means)}" if means.shape[1] == 2 else "not run"
        theirs = [
            printed_value(results.paper.name, table=table, dim=level, algorithm=label, statistic=name)
            for name in statistics.SuiteTest._fields
        ]
        rows.append((level, f"{control} against {results.marked(label)}", *test, *theirs, basis))
    columns = ["D", "pair", "R+", "R−", "p", "printed R+", "printed R−", "printed p", "ours rest on"]
    return Table.of(
        f"Table {table}. Wilcoxon's test over the suite",
        pd.DataFrame(rows, columns=columns),
        2,
        4,
        results.stand_in_note(),
    )


def variants(results: Results, caption: str, part: str, baseline: str) -> Table:
    """For each variant of an algorithm: how it fares against the baseline, and against the printed means."""
    groups: dict[tuple[str, str], list[Outcome]] = {}
    for outcome in results.select(part=part):
        groups.setdefault((outcome.experiment.algorithm.name, outcome.experiment.variant), []).append(outcome)
    rows = []
    for (name, variant), outcomes in groups.items():
        marks, verdicts = [], {}
        for outcome in outcomes:
            e = outcome.experiment
            base, mean = results.get(e.function.label, e.level, name, part, baseline), results.printed_mean(e)
            marks += [statistics.mark(outcome.values, base.values)] if base and variant != baseline else []
            verdicts[e.function.label] = results.judge(outcome, mean, mean.sd) if mean else "none"
        compared = sum(verdict != "none" for verdict in verdicts.values())
        missed = [label for label, verdict in verdicts.items() if verdict in ("better", "worse")]
        fit = (f"{compared - len(missed)} of {compared}" if compared else "–", ", ".join(missed))
        rows.append(
            (results.marked(name), variant, len(outcomes[0].runs), tally(marks) if marks else "", *fit)
        )
    columns = ["algorithm", "variant", "runs", "better/same/worse", "match or close", "missed"]
    note = f"Functions on which a variant differs from '{baseline}', by the rank-sum test at 0.05."
    return Table.of(caption, pd.DataFrame(rows, columns=columns), 2, note=note + results.stand_in_note(part))


def variant_means(results: Results, caption: str, part: str, digits: int = 3) -> Table:
    outcomes = results.select(part=part)
    columns: dict[str, dict[str, float]] = {}
    for outcome in outcomes:
        e = outcome.experiment
        columns.setdefault(f"{results.marked(e.algorithm.name)}, {e.variant}", {})[e.function.label] = (
            outcome.statistics["mean"]
        )
    frame = pd.DataFrame(columns)
    note = f"Means of {len(outcomes[0].runs)} runs.{results.stand_in_note(part)}" if outcomes else ""
    return Table.of(caption, frame.rename_axis("function").reset_index(), 1, digits, note)
