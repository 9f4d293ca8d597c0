"""Each chore goes to a uniformly random agent: truthful, but one agent may get them all."""

from fractions import Fraction
from itertools import product


def independent(costs: list[list[Fraction]]) -> list[tuple[Fraction, list[list[int]]]]:
    agents, chores = range(len(costs)), range(len(costs[0]))
    probability = Fraction(1, len(agents) ** len(chores))
    return [
        (probability, [[chore for chore in chores if owners[chore] == agent] for agent in agents])
        for owners in product(agents, repeat=len(chores))
    ]
