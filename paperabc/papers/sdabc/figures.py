"""What `rep.figure` draws for the sdABC paper."""

from functools import partial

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
    "mu_cr": views.crossover_rates,
    # The ranks of Tables 5, 10, 15 and 19. The last one's rivals are quoted, and have no second reading.
    **{f"ranks_{first + 2:02}": partial(views.rank_diagram, first_table=first) for first in (3, 8, 13, 17)},
    **{
        f"ranks_{first + 2:02}_readings": partial(views.rank_diagram, first_table=first, chosen=True)
        for first in (3, 8, 13)
    },
}
