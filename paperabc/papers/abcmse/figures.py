"""What `rep.figure` draws for the ABCMSE paper."""

from paperabc.papers.abcmse import move, views
from paperabc.replication.figures import Curves, Figures

FIGURES: Figures = {
    1: "the pseudocode of ABCMSE",
    2: Curves("Convergence of ABCMSE and ABC", "convergence"),
    "move": lambda rep: move.picture(rep.parameters.seed),
    "omega": lambda rep: views.omega_schedule(),
    "selection": Curves("Convergence when candidates are compared by fitness or by f itself", "selection"),
}
