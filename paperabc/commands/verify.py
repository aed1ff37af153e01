"""`paperabc verify`."""

from argparse import Namespace
from collections import Counter

from paperabc import checks
from paperabc.papers.registry import PROTOCOLS, Reproduction
from paperabc.replication.verification import verify


def run(arguments: Namespace) -> int:
    count, seed = (
        checks.whole_number("--sample", arguments.sample, 1),
        checks.whole_number("--seed", arguments.seed),
    )
    names = [name for typed in arguments.papers for name in checks.items(typed)]
    if not names or "all" in map(checks.plain, names):
        names = list(PROTOCOLS)
    plans = [Reproduction(name).plan for name in names]
    is_wrong = False
    for plan in plans:
        statuses: Counter[str] = Counter()
        for check in verify(plan, count, seed):
            statuses[check.status] += 1
            if check.status != "identical":
                print(f"  {check.status}: {check.cell}: {check.detail}")
        print(
            f"{plan.paper.name}: " + ", ".join(f"{n} {status}" for status, n in statuses.items()), flush=True
        )
        is_wrong |= "wrong" in statuses
    return int(is_wrong)
