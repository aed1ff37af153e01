"""From samples to marks and ranks. Every table of results takes this path."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from paperabc.reports.stats import significance
from paperabc.reports.stats.claims import tally
from paperabc.reports.stats.significance import Sample
from paperabc.reports.text import number

MARK_WORDS = {"+": "win", "=": "tie", "-": "loss", "": ""}


@dataclass(frozen=True)
class Standings:
    """Algorithms that are compared on some cases, which are numbered as lines of a table."""

    algorithms: Sequence[str]
    lines: Sequence[Mapping[str, Sample]]  # by algorithm; some may be lacking
    controls: Mapping[str, str] = field(default_factory=dict)  # marks test each key against its value
    paired: bool = False

    @functools.cached_property
    def means(self) -> pd.DataFrame:
        """With means that differ only by rounding made equal, so that they are fit to be ranked."""
        rows = [
            dict(zip(line, significance.tied_means([*line.values()]), strict=True)) for line in self.lines
        ]
        return pd.DataFrame(rows, columns=list(self.algorithms), dtype=float)

    @functools.cached_property
    def ranks(self) -> pd.DataFrame:
        """Only on lines where every algorithm with results has one: a smaller field has smaller ranks."""
        means = self.means.dropna(axis=1, how="all").dropna()
        return means.rank(axis=1) if means.shape[1] > 1 else pd.DataFrame()

    @functools.cached_property
    def _marks(self) -> dict[tuple[int, str], str]:
        return {
            (k, rival): significance.mark_between(line[control], line[rival], self.paired)
            for k, line in enumerate(self.lines)
            for rival, control in self.controls.items()
            if rival in line and control in line
        }

    def mark(self, line: int, algorithm: str) -> str:
        return self._marks.get((line, algorithm), "")

    def rank(self, line: int, algorithm: str) -> float | None:
        is_ranked = line in self.ranks.index and algorithm in self.ranks
        return float(self.ranks.at[line, algorithm]) if is_ranked else None

    def are_best(self, line: int, rivals: Sequence[str]) -> list[bool]:
        """Which of these have the lowest mean, within rounding. None has if there is no other."""
        means = significance.tied_means([self.lines[line][name] for name in rivals])
        return [len(rivals) > 1 and bool(mean == min(means)) for mean in means]

    def totals(self, lines: Iterable[int]) -> list[str]:
        """The control's wins, ties and losses against each algorithm."""
        chosen = list(lines)
        marks = [[m for line in chosen if (m := self.mark(line, name))] for name in self.algorithms]
        return [tally(found) if found else "" for found in marks]

    def mean_ranks(self) -> list[str]:
        return [number(self.ranks[name].mean()) if name in self.ranks else "" for name in self.algorithms]

    def legend_of_marks(self, control: str) -> str:
        if not any(self._marks.values()):
            return ""
        return (
            f"Each sign is the outcome for {control} against that result: a significant win (+), a tie (=) or"
            " a significant loss (-)."
        )

    def note_on_marks(self) -> str:
        sentences = []
        if any(self._marks.values()):
            test = "signed-rank" if self.paired else "rank-sum"
            sentences.append(
                f"Wilcoxon's {test} test at 0.05 compares runs, not means, and ignores rounding errors."
            )
        if not all(self._marks.values()):
            sentences.append("There is no mark where no test could be significant, as with too few runs.")
        return " ".join(sentences)

    def note_on_ranks(self) -> str:
        if 0 < len(self.ranks) < len(self.lines):
            return f"The mean ranks cover the {len(self.ranks)} of {len(self.lines)} rows without a gap."
        return ""
