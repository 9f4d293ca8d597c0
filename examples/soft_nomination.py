"""A variant of nomination, built from the public parts: choose the marginals, then round them.

Each agent passes half of her share of her dearest chore to the others, in equal parts.
"""

from fractions import Fraction

from mechanisms import Lottery, ranking, round_by_slots


def soft_nomination(costs: list[list[Fraction]]) -> Lottery[tuple[tuple[int, ...], ...]]:
    n = len(costs)
    fractions = [[Fraction(1, n) for _ in row] for row in costs]
    for agent, row in enumerate(costs):
        dearest, passed = ranking(row)[0], Fraction(1, 2 * n)
        for other in range(n):
            fractions[other][dearest] += -passed if other == agent else passed / (n - 1)
    return round_by_slots(costs, fractions)
