"""Rewrites the tables of the docs that are made from the shipped runs and the code."""

from collections.abc import Iterable, Sequence

import calibrate

from paperabc.algorithms.registry import methods
from paperabc.papers.registry import PAPERS
from paperabc.replication import scorecard
from paperabc.replication.protocol import DESCRIBED, Version
from paperabc.resources import ROOT


def _markdown(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (head, ["---"] * len(head), *rows))


def _methods() -> str:
    rows = (
        [f"`{name}` †" if method.reconstruction else f"`{name}`", method.citation, method.evidence]
        for name, method in methods().items()
        if name == "ael+abc" or not name.startswith("ael+")
    )
    others = ", ".join(f"`{name}`" for name in methods() if name.startswith("ael+") and name != "ael+abc")
    return _markdown(["Method", "Source", "It ..."], rows) + f"\nAEL also wraps seven more bases: {others}.\n"


def _calibration() -> str:
    counts = calibrate.measure()
    rows = (
        [*labels, f"{row.sum():,}", *(f"{count / row.sum():.1%}" for count in row)]
        for labels, row in counts.iterrows()
    )
    table = _markdown(["Trial", "Paper", "Comparisons", *(f"`{name}`" for name in counts)], rows)
    return f"{calibrate.conclusion(counts)}\n\n{table}"


def _readings() -> str:
    rows = []
    for rep in map(calibrate.shipped, PAPERS):
        if (rep.scores.reading == DESCRIBED).all():
            continue
        at_equal_runs = rep.results.at_equal_runs()
        for role, stage in scorecard.split(at_equal_runs, at_equal_runs.scores).items():
            shares = [scorecard.share(stage.described), scorecard.share(stage.chosen)]
            if role == scorecard.NO_TEST:
                role, shares[1] = "test, not yet run", "–"
            rows.append([rep.paper.label, stage.heading, role, *shares])
    table = _markdown(["Paper", "Dimension", "Role", "As described", "Under the chosen readings"], rows)
    return f"{table}\nBoth sides of a row have the same number of runs.\n"


def _lacking() -> str:
    """The cells of the papers' tables that are shipped with fewer runs than the paper made."""
    rows = []
    for paper in PAPERS.values():
        printed_parts = {table.part for table in paper.tables.values()}
        experiments = [e for e in paper.experiments(paper.levels) if e.part in printed_parts]
        short: dict[tuple[int, str, int, int], list[Version]] = {}
        for e in experiments:
            if e.shipped is not None and e.shipped < e.runs:
                short.setdefault((e.level, e.part, e.shipped, e.runs), []).append(e.algorithm.version)
        for (level, part, shipped, runs), versions in sorted(short.items()):
            study = "" if part == "main" else f", in the study of the {part}"
            rows.append([paper.label, str(level), _who(versions) + study, f"{shipped} of {runs}"])
    return _markdown(["Paper", "D", "Algorithms", "Runs"], rows)


def _who(versions: Iterable[Version]) -> str:
    distinct = list(dict.fromkeys(versions))
    labels, readings = ({getattr(version, part) for version in distinct} for part in ("label", "reading"))
    if len(labels) > 8:
        return f"All {len(labels)}, under " + " and ".join(f"`{reading}`" for reading in sorted(readings))
    return ", ".join(map(str, distinct))


TABLES = {
    "docs/methods.md": {"methods": _methods},
    "docs/verdicts.md": {"calibration": _calibration, "readings": _readings, "lacking": _lacking},
}


def refreshed(page: str, text: str) -> str:
    """A page's text, with each table between two marker comments made anew."""
    for marker, make in TABLES[page].items():
        before, opening, rest = text.partition(f"<!-- {marker} -->\n")
        _, closing, after = rest.partition(f"<!-- /{marker} -->")
        text = before + opening + make() + closing + after
    return text


def main() -> None:
    for page in TABLES:
        (ROOT / page).write_text(refreshed(page, (ROOT / page).read_text("utf-8")), "utf-8")


if __name__ == "__main__":
    main()
