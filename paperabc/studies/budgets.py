"""Whether the methods of a study were compared on equal budgets."""

from collections.abc import Iterable

from paperabc.experiments.run_set import RunSet, by_problem, by_unequal_budget
from paperabc.studies.remarks import Remarks, some


def unequal_budgets(run_sets: Iterable[RunSet]) -> list[str]:
    """A sentence for each way in which the methods on one problem had other budgets."""
    remarks = Remarks()
    for key, group in by_problem(run_sets).items():
        if by_budget := by_unequal_budget(group):
            names = {budget: some([run_set.method for run_set in runs]) for budget, runs in by_budget.items()}
            listed = "; ".join(f"{budget:,} for {methods}" for budget, methods in names.items())
            remarks.warn(key.label, f"the budgets differ, so this is no comparison on equal terms ({listed})")
    return remarks.sentences(serious=True)
