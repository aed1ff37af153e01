"""Five Artificial Bee Colony papers, reproduced on a compiled core."""

from paperabc.algorithms.registry import list_methods
from paperabc.optimize import minimize
from paperabc.problems.catalog import list_problems, problem

__all__ = ["list_methods", "list_problems", "minimize", "problem"]
