"""A paper's table of results under one reading, in the layout that suits it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from paperabc.replication.printed_cells import COUNTS
from paperabc.replication.protocol import Case
from paperabc.replication.published import printed
from paperabc.replication.tables import notes
from paperabc.replication.tables.cells import Cells
from paperabc.reports.tables.cells import with_best_in_bold
from paperabc.reports.tables.table import Entry, Row, Table
from paperabc.reports.text import number

_HEADINGS = {"sd": "SD", "success_rate": "Success (%)", "aven": "AVEN", "mean_fes": "Evaluations"}
_MOST_COLUMNS = 10


class Layout(NamedTuple):
    stub: list[str]
    columns: list[str]
    rows: list[Row]
    groups: Sequence[str] = ()


def _heading(statistic: str) -> str:
    return _HEADINGS.get(statistic, statistic.capitalize())


class TableMaker(Cells):
    def make(self) -> Table:
        statistics = self.spec.statistics
        if any(case.variant for case in self.selected):
            layout = self._by_setting()
        elif "mean" in statistics and "best" not in statistics:
            layout = self._means()
        elif len(self.experiments) > 1 and len(self.labels) * len(statistics) <= _MOST_COLUMNS:
            layout = self._statistics_by_function()
        else:
            layout = self._statistics_by_algorithm()
        rows = layout.rows if self.cases else []
        shows_paper = False if self.spec.added else None
        return Table(
            notes.caption(self),
            layout.stub,
            layout.columns,
            rows,
            self.data(),
            note=notes.on_ours(self, rows),
            printed_note=notes.on_printed(self, rows),
            verdict_note=notes.on_verdicts(self, rows),
            printed=shows_paper,
            verdicts=shows_paper,
            groups=layout.groups,
            marks_note=notes.on_marks(self),
            summary=notes.summary(self, rows),
            warning=notes.warning(self),
        )

    def _name(self, label: str) -> str:
        return f"{label} (quoted)" if label in self.quoted else self.results.marked(label)

    def _stub(self, case: Case) -> tuple[str, str]:
        return self.experiments[case].function.heading, str(self.experiments[case].dim)

    def _contests(self) -> list[list[str]]:
        """The algorithms among which the best mean is bold: all of them, or each pair of a table of pairs."""
        if self.overspending(self.versions.values()):
            return []
        if len(set(self.spec.controls.values())) > 1:
            return [[rival, control] for rival, control in self.spec.controls.items()]
        return [self.labels]

    def _entries(self, line: int, statistic: str, with_sd: bool = False) -> list[Entry]:
        """One for each algorithm. Means get their bold type."""
        entries = {label: self.entry(self.cases[line], label, statistic, with_sd) for label in self.labels}
        for contest in self._contests() if statistic == "mean" else ():
            rivals = [label for label in contest if label in self.standings.lines[line]]
            are_best = self.standings.are_best(line, rivals)
            entries.update(
                zip(rivals, with_best_in_bold([entries[r] for r in rivals], are_best), strict=True)
            )
        return list(entries.values())

    # A row for each function, and a column of means for each algorithm.

    def _means(self) -> Layout:
        counts = [name for name in self.spec.statistics if name in COUNTS]
        rows = []
        for line, case in enumerate(self.cases):
            entries = zip(self._entries(line, "mean", with_sd=True), self.labels, strict=True)
            rows.append(Row(self._stub(case), [self._marked(entry, line, label) for entry, label in entries]))
            rows += [Row((_heading(name), ""), self._entries(line, name), detail=True) for name in counts]
            if any("mean_fes" in self.printed(case, label).rows for label in self.quoted):
                budgets = [Entry(self.entry(case, label, "mean_fes").text) for label in self.labels]
                rows.append(Row(("Evaluations", ""), budgets, detail=True))
        for title, totals in (*self._totals(), *self._mean_ranks()):
            if any(entry.text or entry.printed for entry in totals):
                rows.append(Row((title, ""), totals, total=True))
        return Layout(["function", "D"], [self._name(label) for label in self.labels], rows)

    @property
    def _shows_places(self) -> bool:
        return bool(self.spec.ranks and self.table and not self.spec.added)

    def _marked(self, entry: Entry, line: int, label: str) -> Entry:
        entry = entry._replace(mark=self.standings.mark(line, label))
        if not self._shows_places:
            return entry
        ours = self.standings.rank(line, label) if self.has_ranks else None
        theirs = self.printed(self.cases[line], label).rows.get("rank")
        return entry._replace(rank=f"{ours:g}" if ours else "", printed_rank=theirs.printed if theirs else "")

    def _totals(self) -> Iterator[tuple[str, list[Entry]]]:
        groups = {**self.spec.groups, "all": [case.function for case in self.cases]}
        for group, functions in groups.items() if self.spec.controls else ():
            lines = [line for line, case in enumerate(self.cases) if case.function in functions]
            ours, theirs = self.standings.totals(lines), self._printed_totals(group)
            title = f"{group[0].upper()}{group[1:]}: +/=/-" if self.spec.groups else "+/=/-"
            if lines:
                yield title, [Entry(a, printed=b) for a, b in zip(ours, theirs, strict=True)]

    def _printed_totals(self, group: str) -> list[str]:
        if not self.table or self.spec.added:
            return [""] * len(self.labels)
        counts = {
            (row.algorithm, row.table, row.variant, row.statistic): row.printed
            for row in printed(self.paper.name, function="").itertuples()
        }
        wins = {
            (label, variant): count for (label, _, variant, name), count in counts.items() if name == "wins"
        }
        totals = []
        for label in self.labels:
            reference = f"reference={self.spec.controls.get(label)}"
            found = [
                counts.get((label, str(self.table), variant, name))
                for variant in (reference, f"{reference},group={group}")
                for name in ("wins", "ties", "losses")
            ]
            only_wins = wins.get((label, f"{reference},of_table={self.table}"))
            totals.append("/".join(filter(None, found)) or (f"{only_wins} wins" if only_wins else ""))
        return totals

    def _mean_ranks(self) -> Iterator[tuple[str, list[Entry]]]:
        ours = self.standings.mean_ranks() if self.has_ranks else [""] * len(self.labels)
        if not self._shows_places:
            yield "Mean rank", [*map(Entry, ours)]
            return
        is_whole = not self.has_ranks or len(self.standings.ranks) == len(self.experiments)
        rows = printed(self.paper.name, table=self.table, function="").itertuples() if is_whole else ()
        theirs = {(row.statistic, row.algorithm): row.value for row in rows}
        places = self.standings.ranks.mean().rank(method="min") if self.has_ranks else {}
        ranks, overall = [], []
        for label, rank in zip(self.labels, ours, strict=True):
            mean, place = theirs.get(("average_rank", label)), theirs.get(("overall_rank", label))
            ranks.append(Entry(rank, printed=number(mean) if mean else ""))
            overall.append(Entry(f"{places[label]:g}" if rank else "", printed=f"{place:g}" if place else ""))
        yield from (("Mean rank", ranks), ("Place", overall))

    # A column for each statistic.

    def _by_algorithm(self, line: int) -> list[tuple[Entry, ...]]:
        return list(zip(*(self._entries(line, name) for name in self.spec.statistics), strict=True))

    def _statistics_by_function(self) -> Layout:
        rows = [
            Row(self._stub(case), [entry for entries in self._by_algorithm(line) for entry in entries])
            for line, case in enumerate(self.cases)
        ]
        headings = [_heading(name) for name in self.spec.statistics]
        groups = [self._name(label) for label in self.labels for _ in headings]
        return Layout(["function", "D"], headings * len(self.labels), rows, groups)

    def _statistics_by_algorithm(self) -> Layout:
        has_several, rows = len(self.experiments) > 1, []
        for line, case in enumerate(self.cases):
            for label, entries in zip(self.labels, self._by_algorithm(line), strict=True):
                rows.append(Row((*(self._stub(case) if has_several else ()), self._name(label)), entries))
        stub = ["function", "D", "algorithm"] if has_several else ["algorithm"]
        return Layout(stub, [_heading(name) for name in self.spec.statistics], rows)

    def _by_setting(self) -> Layout:
        """One algorithm, with a row for each function and setting, and columns for each dimension."""
        levels, statistics = sorted({case.level for case in self.cases}), self.spec.statistics
        rows = []
        for case in {(case.function, case.variant): case for case in self.cases}.values():
            cells = [(case._replace(level=level), name) for level in levels for name in statistics]
            entries = [self.entry(other, self.labels[0], name) for other, name in cells]
            setting = case.variant.replace(",", ", ").replace("=", " = ").replace("inf", "∞")
            rows.append(Row((self._stub(case)[0], setting), entries))
        groups = [f"D = {level}" for level in levels for _ in statistics]
        return Layout(["function", "setting"], [*map(_heading, statistics)] * len(levels), rows, groups)
