"""What there is to say about results: why a file is refused, what is doubtful, and what was left out."""

from collections import defaultdict
from collections.abc import Sequence

MOST_NAMED = 4
ONLY_STATISTICS = "holds no runs, only statistics of them such as mean ± SD; tests need each run's result"


class ResultsWarning(UserWarning):
    """Results were read or compared in a way that should be checked."""


class NoRuns(ValueError):
    """A file or a sheet holds something else than runs. Beside others that do hold runs, it is skipped."""


def some(names: Sequence[str]) -> str:
    listed = ", ".join(names[:MOST_NAMED])
    return listed if len(names) <= MOST_NAMED else f"{listed} and {len(names) - MOST_NAMED} more"


class Remarks:
    """Collects remarks, so that one that holds for thirty files is made once."""

    def __init__(self) -> None:
        self._places: dict[tuple[bool, str], dict[str, None]] = defaultdict(dict)

    def warn(self, place: str, remark: str) -> None:
        self._places[True, remark][place] = None

    def note(self, place: str, remark: str) -> None:
        """For what is certain enough to need no warning."""
        self._places[False, remark][place] = None

    def sentences(self, serious: bool) -> list[str]:
        return [
            f"{some(list(places))}: {remark}."
            for (is_serious, remark), places in self._places.items()
            if is_serious == serious
        ]
