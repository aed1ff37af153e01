"""ABCMSE's move in two dimensions."""

from paperabc.replication import moves
from paperabc.reports.figures.plot import Plot


def cases(seed: int = 0) -> dict[str, moves.Moves]:
    early, late = (moves.Stage("abcmse", moves.BOWL, seed, progress) for progress in (0.0, 0.5))
    return {
        "plain ABC": moves.plain_abc(moves.BOWL, seed),
        "ABCMSE at the start, ω = 1": early.repeat(early.search.visit),
        "ABCMSE halfway, ω ≈ 0": late.repeat(late.search.visit, best=late.search.b),
    }


def picture(seed: int = 0) -> Plot:
    return moves.picture("ABCMSE's move", cases(seed))
