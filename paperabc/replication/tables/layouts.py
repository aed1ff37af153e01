"""A paper's table of results, with each printed value under ours, in the layout that suits it."""

from collections.abc import Iterator, Sequence

from paperabc.replication.printed_cells import COUNTS
from paperabc.replication.protocol import Case, Version
from paperabc.replication.published import printed
from paperabc.replication.scorecard import HEADINGS
from paperabc.replication.tables.cells import Cells
from paperabc.replication.tables.notes import notes
from paperabc.reports.tables.table import Entry, Row, Table
from paperabc.reports.text import number

Layout = tuple[list[str], list[str], list[Row]]  # the stub's headings, the columns' headings, and the rows
MEAN: Sequence[str] = ("mean", "sd")


def _unless_blank(row: Row) -> list[Row]:
    return [row] if any(entry.text for entry in row.entries) else []


class TableMaker(Cells):
    def make(self) -> Table:
        if any(case.variant for case in self.cases):
            stub, columns, rows = self._across_dimensions()
        elif "best" in self.spec.statistics:
            stub, columns, rows = self._across_statistics()
        else:
            stub, columns, rows = self._across_algorithms()
        data, is_own = self.data(), bool(self.spec.added)
        caption = f"Table {self.table}. {self.spec.caption}" if self.table else self.spec.caption
        texts = notes(self, data, rows)
        return Table(caption, stub, columns, rows, data, **texts, printed=not is_own, verdicts=not is_own)

    def _source(self, reading: str, among: int) -> str:
        """The last label of a row of computed results."""
        if self.spec.added:
            return "computed"
        return reading if among > 1 else "ours"

    def _heading(self, label: str) -> str:
        return f"{label} (quoted)" if label in self.quoted else self.results.marked(label)

    def _stub(self, case: Case) -> tuple[str, str]:
        return self.experiments[case].function.heading, str(self.experiments[case].dim)

    # A column for each algorithm, and a row for each view.

    def _across_algorithms(self) -> Layout:
        groups = {"mean (SD)": MEAN} if "mean" in self.spec.statistics else {}
        groups |= {HEADINGS[name]: (name,) for name in self.spec.statistics if name in COUNTS}
        rows: list[Row] = []
        for line, case in enumerate(self.cases):
            for heading, shown in groups.items():
                stub = (*self._stub(case), heading) if len(groups) > 1 else self._stub(case)
                rows += self._rows(line, stub, shown)
        padding = ("", "") if len(groups) > 1 else ("",)
        for (title, source), entries, is_printed in (*self._totals(), *self._mean_ranks()):
            rows += _unless_blank(Row((title, *padding, source), entries, muted=is_printed, total=True))
        stub_headings = ["function", "D", "result", ""] if len(groups) > 1 else ["function", "D", ""]
        return stub_headings, [self._heading(label) for label in self.labels], rows

    def _rows(self, line: int, stub: tuple[str, ...], shown: Sequence[str]) -> Iterator[Row]:
        """A later view repeats no number of an earlier one, but has marks and ranks of its own."""
        case, seen = self.cases[line], set[Version]()
        for view, names in self.views.items():
            new = [name for name in names.values() if name not in seen]
            if seen and not any(self.results.at(case, name) for name in new):
                continue
            entries = [self.ours(case, name, shown) if name in new else Entry() for name in names.values()]
            if shown == MEAN:
                entries = [
                    self._compared(entry, line, label, view)
                    for entry, label in zip(entries, names, strict=True)
                ]
            yield Row((*stub, self._source(view, len(self.views))), entries)
            medians = [
                self.median(case, name) if name in new and shown == MEAN else Entry()
                for name in names.values()
            ]
            yield from _unless_blank(Row((*stub, "our median"), medians, muted=True))
            seen.update(new)
        if self.table:
            yield Row(
                (*stub, "printed"),
                [self._as_printed(case, label, shown) for label in self.labels],
                muted=True,
            )
        if shown == MEAN and any("mean_fes" in self.printed(case, label).rows for label in self.quoted):
            budgets = [self.theirs(case, label, ["mean_fes"]) for label in self.labels]
            yield Row((*stub, "printed evaluations"), budgets, muted=True)

    @property
    def _shows_places(self) -> bool:
        return bool(self.spec.ranks and self.table and not self.spec.added)

    def _compared(self, entry: Entry, line: int, label: str, view: str) -> Entry:
        field = self.fields[view]
        rank = field.rank(line, label) if self._shows_places and self.is_ranked(view) else None
        is_best = view == next(iter(self.views)) and field.is_best(line, label)
        return entry._replace(bold=is_best, mark=field.mark(line, label), rank=f"{rank:g}" if rank else "")

    def _as_printed(self, case: Case, label: str, shown: Sequence[str]) -> Entry:
        rank = self.printed(case, label).rows.get("rank") if self._shows_places else None
        entry = self.theirs(case, label, shown)
        return entry._replace(mark=self.printed_mark(case, label), rank=rank.printed if rank else "")

    def _totals(self) -> Iterator[tuple[tuple[str, str], list[Entry], bool]]:
        groups = {**self.spec.groups, "all": [case.function for case in self.cases]}
        for group, functions in groups.items() if self.spec.controls else ():
            title = f"+/=/- {group}" if self.spec.groups else "+/=/-"
            lines = [line for line, case in enumerate(self.cases) if case.function in functions]
            for view, field in self.fields.items():
                yield (title, self._source(view, len(self.views))), [*map(Entry, field.totals(lines))], False
            if self.table and not self.spec.added:
                yield (
                    (title, "printed"),
                    [Entry(self._printed_total(label, group)) for label in self.labels],
                    True,
                )

    def _printed_total(self, label: str, group: str) -> str:
        rows, reference = (
            printed(self.paper.name, algorithm=label),
            f"reference={self.spec.controls.get(label)}",
        )
        variants = [reference, f"{reference},group={group}"]
        total = (
            rows[(rows.table == str(self.table)) & rows.variant.isin(variants)].set_index("statistic").printed
        )
        if len(total):
            return "/".join(total[["wins", "ties", "losses"]])
        wins = rows[rows.variant == f"{reference},of_table={self.table}"].printed
        return f"{wins.iloc[0]} wins" if len(wins) else ""

    def _mean_ranks(self) -> Iterator[tuple[tuple[str, str], list[Entry], bool]]:
        ranked = {view: field for view, field in self.fields.items() if self.is_ranked(view)}
        for view, field in ranked.items():
            yield ("mean rank", self._source(view, len(self.views))), [*map(Entry, field.mean_ranks())], False
        if self._shows_places and all(len(field.ranks) == len(self.experiments) for field in ranked.values()):
            for statistic, title in {"average_rank": "mean rank", "overall_rank": "overall rank"}.items():
                values = (
                    printed(self.paper.name, table=self.table, statistic=statistic)
                    .set_index("algorithm")
                    .value
                )
                write = number if statistic == "average_rank" else "{:g}".format
                yield (
                    (title, "printed"),
                    [Entry(write(values[k]) if k in values else "") for k in self.labels],
                    True,
                )

    # A row for each reading of one algorithm.

    def _one_algorithm(
        self, stub: tuple[str, ...], label: str, cells: Sequence[tuple[Case, Sequence[str]]]
    ) -> Iterator[Row]:
        readings = self.readings(label)
        for reading in readings:
            name = Version(label, reading)
            source = "quoted" if label in self.quoted else self._source(reading, len(readings))
            yield Row((*stub, source), [self.ours(case, name, shown) for case, shown in cells])
            medians = [self.median(case, name) if shown[0] == "mean" else Entry() for case, shown in cells]
            if "median" not in self.spec.statistics:
                yield from _unless_blank(Row((*stub, "our median"), medians, muted=True))
        if label not in self.quoted:
            yield Row(
                (*stub, "printed"), [self.theirs(case, label, shown) for case, shown in cells], muted=True
            )

    def _across_statistics(self) -> Layout:
        names, rows = self.spec.statistics, list[Row]()
        for case in self.cases:
            for label in self.labels:
                stub = (*self._stub(case), self.results.marked(label))
                rows += self._one_algorithm(stub, label, [(case, [name]) for name in names])
        return ["function", "D", "algorithm", ""], [HEADINGS.get(name, name) for name in names], rows

    def _across_dimensions(self) -> Layout:
        groups, rows = {"mean (SD)": MEAN, "evaluations": ("mean_fes",)}, list[Row]()
        by_setting: dict[tuple[str, str], list[Case]] = {}
        for case in self.cases:
            by_setting.setdefault((self._stub(case)[0], case.variant), []).append(case)
        for stub, cases in by_setting.items():
            cells = [(case, shown) for case in cases for shown in groups.values()]
            rows += self._one_algorithm(stub, self.spec.algorithms[0], cells)
        dims = dict.fromkeys(self.experiments[case].dim for case in self.cases)
        return ["function", "setting", ""], [f"D = {dim}: {name}" for dim in dims for name in groups], rows
