"""The paper's numbered tables, besides those of results that its protocol lists."""

from paperabc.papers.abcmse.protocol import FUNCTIONS
from paperabc.replication.tables import numbering

TABLES: numbering.Recipes = {
    1: numbering.functions("The test functions f1-f14", list(FUNCTIONS)[:14]),
    2: numbering.functions("The test functions f15-f28", list(FUNCTIONS)[14:]),
}
