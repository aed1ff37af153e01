"""The paper's numbered tables, besides those of results that its protocol lists."""

from paperabc.papers.ael import views
from paperabc.papers.ael.protocol import PAIRS
from paperabc.replication.tables import numbering

TABLES: numbering.Recipes = {
    1: numbering.functions("The CEC2014 functions"),
    2: lambda rep, *_: views.common_settings(rep),
    3: numbering.settings("Settings of the eight bee colonies", list(PAIRS)),
    10: numbering.suite_tests,
}
