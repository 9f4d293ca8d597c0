"""An exact search for a Pareto improvement."""

from collections.abc import Sequence
from fractions import Fraction

from mechanisms.core.allocation import Allocation, allocate
from mechanisms.core.rationals import common_unit

MAX_STEPS = 2_000_000


class TooHard(Exception):
    """A search reached its limit, so one claim stays open."""


def improvement(
    costs: Sequence[Sequence[Fraction]], allocation: Allocation, goods: bool
) -> Allocation | None:
    """Items are placed one by one, while no agent has lost more than she can afford.

    She loses a chore's cost by taking it, and a good's value by not taking it.
    """
    units = [common_unit(row) or 1 for row in costs]
    rows = [[int(cost / unit) for cost in row] for row, unit in zip(costs, units)]
    agents, sums = range(len(rows)), [sum(row) or 1 for row in rows]
    held = (sum(row[e] for e in bundle) for row, bundle in zip(rows, allocation))
    start = tuple(sum(row) - own if goods else own for row, own in zip(rows, held))

    # Counted in shares of each agent's total, the items left cost all together at least this much.
    unit = 1
    for total in set(sums):
        unit *= total
    weights = [unit // total for total in sums]
    columns = [[row[e] * w for row, w in zip(rows, weights)] for e in range(len(rows[0]))]
    order = sorted(range(len(columns)), key=lambda e: -max(columns[e]))
    least = [sum(columns[e]) - max(columns[e]) if goods else min(columns[e]) for e in order]
    unavoidable = [sum(least[placed:]) for placed in range(len(order) + 1)]

    seen: set[tuple[int, tuple[int, ...]]] = set()
    stack: list[tuple[tuple[int, ...], tuple[int, ...]]] = [((), start)]
    while stack:
        owners, slack = stack.pop()
        placed = len(owners)
        if (placed, slack) in seen or sum(map(int.__mul__, slack, weights)) <= unavoidable[placed]:
            continue
        if placed == len(order):
            return allocate(len(rows), len(order), zip(owners, order))
        seen.add((placed, slack))
        if len(seen) * len(rows) > MAX_STEPS:
            raise TooHard("the search for a Pareto improvement reached its limit; try fewer items")
        item = order[placed]
        for owner in sorted(agents, key=columns[item].__getitem__, reverse=not goods):
            left = tuple(slack[i] - rows[i][item] * ((i == owner) != goods) for i in agents)
            if min(left) >= 0:
                stack.append(((*owners, owner), left))
    return None
