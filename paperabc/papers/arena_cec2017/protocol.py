"""The arena on CEC2017, which none of the five papers used. The arena's notebook shows it."""

from paperabc.papers.arena.contests import CEC2017
from paperabc.papers.arena.protocol import COMPILED

PAPER = CEC2017.paper(COMPILED, sample=["F5", "F11"])
