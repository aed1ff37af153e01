"""The paper's numbered tables, besides those of results that its protocol lists."""

from paperabc.papers.psabc import views
from paperabc.replication.tables import numbering

TABLES: numbering.Recipes = {
    1: numbering.functions("The test functions, as we infer them"),
    5: numbering.friedman_ranks,
    6: numbering.post_hoc,
    8: lambda *_: views.limit_settings(),
    9: lambda *_: views.thresholds(),
}
