"""The arena on CEC2022, which none of the five papers used. The arena's notebook shows it."""

from paperabc.papers.arena.contests import CEC2022
from paperabc.papers.arena.protocol import COMPILED

PAPER = CEC2022.paper(COMPILED, sample=["F4", "F6"])
