"""The paper's numbered tables, besides those of results that its protocol lists."""

from paperabc.papers.sdabc import views
from paperabc.papers.sdabc.protocol import COMPARISONS
from paperabc.replication.tables import numbering

TABLES: numbering.Recipes = {
    1: numbering.functions("The test functions"),
    **{
        first - 1: numbering.settings(f"Settings of sdABC and the {kind}", [*rivals.split(), "sdABC"])
        for first, (kind, rivals) in COMPARISONS.items()
        if first != 17  # those rivals are only quoted
    },
    **{first + 2: numbering.friedman_ranks for first in COMPARISONS},
    **{first + 3: numbering.post_hoc for first in COMPARISONS},
    **dict.fromkeys((21, 22), lambda rep, number, _: views.complexity(rep)[number]),
}
