"""What `rep.figure` draws for the ABCPW paper."""

from paperabc.algorithms.abcpw import STRATEGIES
from paperabc.papers.abcpw import move, views
from paperabc.replication.figures import Curves, Figures, States

FIGURES: Figures = {
    1: "the pseudocode of plain ABC",
    2: "the pseudocode of ABCPW",
    3: Curves("Convergence of ABCPW and its rivals in low and middle dimensions", "low"),
    4: Curves("Convergence of ABCPW and its rivals in middle and high dimensions", "high"),
    "move": lambda rep: move.picture(rep.parameters.seed),
    "readings": lambda rep: views.readings_against_print(rep.results),
    "strategies": States("Which of ABCPW's strategies are chosen, and how often they succeed", "strategies"),
    "successes": States(
        "How often ABCPW's strategies succeed", "strategies", {f"success_{name}": "" for name in STRATEGIES}
    ),
}
