"""ABCPW's move in two dimensions."""

from paperabc.replication import moves
from paperabc.reports.figures.plot import Plot


def cases(seed: int = 0) -> dict[str, moves.Moves]:
    stage = moves.Stage("abcpw", moves.BOWL, seed)
    colony = stage.search
    colony.weigh_by_rank()
    return {
        "plain ABC": moves.plain_abc(moves.BOWL, seed),
        "ABCPW: all three candidates": stage.repeat(colony.onlooker),
        "ABCPW: the window's choice": stage.repeat(colony.employed, centroid=colony.centroid),
    }


def picture(seed: int = 0) -> Plot:
    return moves.picture("ABCPW's move", cases(seed))
