"""What `rep.figure` draws for the PS-ABC paper."""

from paperabc.papers.psabc import first_scout, move, views
from paperabc.replication.figures import Curves, Figures, States

FIGURES: Figures = {
    1: lambda rep: move.reach(rep.parameters.seed),
    2: Curves("Convergence of PS-ABC and its rivals", "convergence", across=3),
    "first_scout": lambda rep: first_scout.picture(),
    "move": lambda rep: move.picture(rep.parameters.seed),
    "phases": States("The share of PS-ABC's moves in each phase", "phases"),
    "shift": lambda rep: views.shift_ranks(rep.results),
}
