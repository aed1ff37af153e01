"""What `rep.figure` draws for the sdABC paper."""

from paperabc.papers.sdabc import move, views
from paperabc.replication.figures import Figures, States, sensitivity

FIGURES: Figures = {
    1: "a diagram of how each food source carries its strategy, F and CR",
    2: "the flowchart of sdABC",
    3: States("The probabilities of sdABC's strategies, and its μF and μCR", "adaptation"),
    4: "a circuit diagram of the two solar-cell models",
    5: lambda rep: sensitivity(rep, "The effect of the least probability pa_min on sdABC", "pa_min"),
    "move": lambda rep: move.picture(rep.parameters.seed),
    "fits": views.fitted_curves,
}
