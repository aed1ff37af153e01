"""The paper's numbered tables, besides those of results that its protocol lists."""

from paperabc.replication.tables import numbering

TABLES: numbering.Recipes = {
    1: numbering.functions("The test functions"),
    13: numbering.functions("The shifted functions", part="shifted"),
}
