"""Holding a notebook's hand-written findings to the shipped runs.

A test computes each finding from the runs, words it as the notebook does, and hands it to `Prose.says`.
`Prose.verify` then lists every sentence to update, and every number that no finding accounts for.
"""

import ast
import difflib
import re

import nbformat

from paperabc.papers.arena import gains
from paperabc.replication import scorecard
from paperabc.reports.stats.ranking import mean_ranks
from paperabc.resources import NOTEBOOKS

BACKGROUND = "background"  # the tag of a Markdown cell that explains a method, and reports no result
_NOT_PROSE = r"```.*?```|\$\$.*?\$\$|(?<=\])\([^)]*\)|</?[a-z]+(?: [^>]*)?>|\*|^\d\. "
_LIST = r"\d+(?:-\d+)?(?:(?:, \d+)* (?:and|or) \d+)?"  # 3, or 3-7, or 30, 60 and 100
_NAMES = rf"\b(?:Tables?|Figs?\.|Eqs?\.|Exercise|D =) {_LIST}|\b[A-Za-z]+_?\d+\b"  # Table 3, D = 30, f12
_NUMBER = (
    r"\d+(?:[.,]\d+)*|\b(?:two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\w+teen|twenty|thirty"
    r"|forty|fifty|sixty|seventy|eighty|ninety|twice|half|thirds?|quarters?|fifths?|sixths?|tenths?|dozens?"
    r"|hundreds?|thousands?|millions?|billions?|\w+fold)\b"
)
_WORDS = ["none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]


def sci(value, digits=1):
    """As the notebooks write a small number: 4e-16."""
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def word(count):
    return _WORDS[count] if count < len(_WORDS) else f"{count:,}"


def reproduced(scores):
    """Of some rows of `rep.scores`: how many printed means reproduce, and how many were compared."""
    tally = scorecard.counts(scores)
    return scorecard.reproduced(tally), tally["compared"]


def claim(rep, words, reading="described"):
    """The row of `rep.claim_scores` whose claim has these words."""
    claims = rep.claim_scores[rep.claim_scores.reading == reading]
    (row,) = claims[claims.claim.str.contains(words, regex=False)].itertuples()
    return row


def wins_ties_losses(text):
    """From a claim's `ours` or `paper_numbers`."""
    return tuple(map(int, re.match(r"(\d+)/(\d+)/(\d+)", text).groups()))


def ranking(rep, level, versions):
    """The labels of these algorithms, from the best mean rank to the worst."""
    ranks = mean_ranks(rep.results.field(level, versions)).sort_values()
    return [getattr(version, "label", version) for version in ranks.index]


def gain_on_cec2017(label):
    """How a paper's algorithm fares against plain ABC in the arena, as each paper's notebook words it."""
    (row,) = gains.shipped(label).query("suite == 'cec2017'").itertuples()
    count = row.better + row.same + row.worse
    return f"{label} is better than plain ABC on {row.better} of {count} functions and worse on {row.worse}"


def _plain(text):
    return " ".join(re.sub(_NOT_PROSE, "", text, flags=re.DOTALL | re.MULTILINE).replace("−", "-").split())


def _passages(cell):
    """A Markdown cell's text, or the remark and the sentences of each `Fold` in a code cell."""
    if cell.cell_type == "markdown":
        return [cell.source]
    calls = [node for node in ast.walk(ast.parse(cell.source)) if isinstance(node, ast.Call)]
    arguments = [a for call in calls if getattr(call.func, "id", "") == "Fold" for a in call.args[1:]]
    return [argument.value for argument in arguments if isinstance(argument, ast.Constant)]


class Prose:
    """What a notebook says by hand. Line breaks, emphasis and the targets of links are ignored."""

    def __init__(self, name, folder=NOTEBOOKS):
        self.faults, self.accounted = [], []
        self.place = f"notebooks/{name}.ipynb (cells count from 0)"
        self.passages = [
            (number, _plain(passage))
            for number, cell in enumerate(nbformat.read(folder / f"{name}.ipynb", 4).cells)
            if BACKGROUND not in cell.metadata.get("tags", ())
            for passage in _passages(cell)
        ]

    def says(self, words, holds=True):
        """The notebook has these words, with the runs' numbers in them. `holds` is what else they claim."""
        words = _plain(words)
        # "3 of 84" must not be found in "73 of 84", nor "4" in "4.5" or "4e-16".
        pattern = re.compile(rf"(?<!\w)(?<!\d[.,]){re.escape(words)}(?!\w|[.,]\d)")
        cells = [number for number, passage in self.passages if pattern.search(passage)]
        self.accounted.append(pattern)
        if not cells:
            number, sentence = self._nearest(words)
            self.faults.append(f"cell {number} says:  {sentence}\n  but should say:  {words}")
        elif not holds:
            self.faults.append(f"cell {cells[0]} says what the runs do not show:  {words}")

    def given(self, *phrases):
        """Phrases whose numbers are no results, such as a year or a setting of an exercise."""
        for phrase in phrases:
            self.says(phrase)

    def _nearest(self, words):
        def shared(found):
            matcher = difflib.SequenceMatcher(None, words.split(), found[1].split(), autojunk=False)
            return sum(block.size**2 for block in matcher.get_matching_blocks())

        sentences = [
            (number, sentence)
            for number, passage in self.passages
            for sentence in re.split(r"(?<=[.?]) (?=[A-Z-])", passage)
        ]
        return max(sentences, key=shared)

    def _unchecked(self):
        for number, passage in self.passages:
            patterns = [*self.accounted, re.compile(_NAMES)]
            spans = [found.span() for pattern in patterns for found in pattern.finditer(passage)]
            for found in re.finditer(_NUMBER, passage, re.IGNORECASE):
                if not any(start <= found.start() < end for start, end in spans):
                    around = passage[max(found.start() - 40, 0) : found.end() + 40]
                    yield f"cell {number} has a number that nothing checks, {found[0]}:  …{around}…"

    def verify(self):
        """Fail with all that is out of date; or else with every number that was not accounted for."""
        if faults := self.faults or list(self._unchecked()):
            raise AssertionError(f"{self.place}:\n\n" + "\n\n".join(faults))


class PageProse(Prose):
    """What one section of a Markdown page says. Each line counts as a cell."""

    def __init__(self, path, heading):
        self.place, self.faults, self.accounted = f"{path.name}, under {heading!r}", [], []
        section = path.read_text("utf-8").split(f"\n## {heading}\n")[1].split("\n## ")[0]
        self.passages = list(enumerate(map(_plain, section.splitlines())))
