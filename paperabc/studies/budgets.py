"""Whether the methods of a study were compared on equal budgets."""

from collections import defaultdict
from collections.abc import Iterable

from paperabc.experiments.run_set import RunSet, by_problem
from paperabc.studies.remarks import Remarks, some

OVERSHOOT = 1.01  # a last generation may run past the budget


def unequal_budgets(run_sets: Iterable[RunSet]) -> list[str]:
    """A sentence for each way in which the methods on one problem had other budgets."""
    remarks = Remarks()
    for key, group in by_problem(run_sets).items():
        methods_by_budget = defaultdict(list)
        for run_set in group:
            if run_set.allowed:
                methods_by_budget[run_set.allowed].append(run_set.method)
        if methods_by_budget and max(methods_by_budget) > OVERSHOOT * min(methods_by_budget):
            listed = "; ".join(f"{budget:,} for {some(names)}" for budget, names in methods_by_budget.items())
            remarks.warn(key.label, f"the budgets differ, so this is no comparison on equal terms ({listed})")
    return remarks.sentences(serious=True)
