"""sdABC's three moves in two dimensions, with F and CR at their starting centres."""

from paperabc.algorithms.sdabc import CURRENT_TO_RAND, PBEST, RAND
from paperabc.replication import moves
from paperabc.reports.figures.plot import Plot

STRATEGIES = {"rand/1": RAND, "current-to-pbest/1": PBEST, "current-to-rand/1": CURRENT_TO_RAND}


def cases(seed: int = 0) -> dict[str, moves.Moves]:
    stage = moves.Stage("sdabc", moves.TURNED, seed)
    colony, drawn = stage.search, {"plain ABC": moves.plain_abc(moves.TURNED, seed)}
    colony.scale[0], colony.cr[0] = colony.adaptation.mu_f, colony.adaptation.mu_cr
    for name, strategy in STRATEGIES.items():
        colony.strategy[0] = strategy
        drawn[name] = stage.repeat(colony.visit)
    return drawn


def picture(seed: int = 0) -> Plot:
    return moves.picture("sdABC's three moves", cases(seed))
