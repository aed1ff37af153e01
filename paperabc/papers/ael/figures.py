"""What `rep.figure` draws for the AEL+ABC paper."""

from paperabc.papers.ael import move, views
from paperabc.replication.figures import Curves, Figures

_PAIR = "without AEL", "with AEL"
FIGURES: Figures = {
    1: lambda rep: move.picture(rep.parameters.seed, move.SCENES[:2], "ABC's move depends on the axes"),
    2: lambda rep: move.picture(rep.parameters.seed, move.SCENES[1:], "The move along both kinds of axes"),
    3: Curves("Eight bee colonies with and without AEL on simple functions", "simple", "mean", pairs=_PAIR),
    4: Curves("Eight bee colonies with and without AEL on complex functions", "complex", "mean", pairs=_PAIR),
    5: views.runtime_ratios,
    6: views.eigen_use,
    "gains": views.gains,
    "move": lambda rep: move.picture(rep.parameters.seed),
}
