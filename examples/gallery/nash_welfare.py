"""Maximum Nash welfare on binary values is truthful, EF1 and Pareto optimal.

Halpern, Procaccia, Psomas and Shah, "Fair Division with Binary Valuations: One Rule to Rule Them
All", 2020. Ties go to the earlier agents. Their rule throws away the goods that no one wants. Here
every good must go to someone, so truthfulness is claimed only where `every_good_is_wanted`.
"""

from itertools import product
from math import prod


def every_good_is_wanted(values):
    return all(any(column) for column in zip(*values))


def nash_welfare(values):
    agents, goods = range(len(values)), range(len(values[0]))

    def welfare(bundles):
        gains = [sum(values[agent][good] for good in bundles[agent]) for agent in agents]
        return sum(gain > 0 for gain in gains), prod(gain for gain in gains if gain), gains

    allocations = (
        [[good for good in goods if owners[good] == agent] for agent in agents]
        for owners in product(agents, repeat=len(goods))
    )
    return max(allocations, key=welfare)
