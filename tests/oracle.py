"""Brute force from the definitions, on Fractions. It imports nothing from the product."""

from fractions import Fraction
from itertools import product


def exact(costs):
    return [[Fraction(str(cost)) for cost in row] for row in costs]


def cost(row, bundle):
    return sum((row[chore] for chore in bundle), Fraction(0))


def allocations(agents, chores):
    for owners in product(range(agents), repeat=chores):
        yield [[e for e in range(chores) if owners[e] == agent] for agent in range(agents)]


def mms(row, agents):
    loads = {(Fraction(0),) * agents}
    for item in row:
        loads = {
            tuple(sorted((*split[:j], split[j] + item, *split[j + 1 :])))
            for split in loads
            for j in range(agents)
        }
    return min(map(max, loads))


def is_complete(allocation, agents, chores):
    given = sorted(chore for bundle in allocation for chore in bundle)
    return len(allocation) == agents and given == list(range(chores))


def marginals(outcomes, agents, chores):
    return [
        [sum((p for p, a in outcomes if chore in a[agent]), Fraction(0)) for chore in range(chores)]
        for agent in range(agents)
    ]


def expected(row, outcomes, agent):
    return sum(probability * cost(row, allocation[agent]) for probability, allocation in outcomes)


def is_envy_free(costs, outcomes):
    return all(
        expected(row, outcomes, agent) <= expected(row, outcomes, other)
        for agent, row in enumerate(costs)
        for other in range(len(costs))
    )


def walk_draws(lottery):
    """The exact distribution of `draw`, by trying every answer to every request for an integer."""
    distribution, pending = {}, [[]]
    while pending:
        dice = ScriptedDice(pending.pop(), pending)
        outcome = lottery.draw(dice)
        distribution[outcome] = distribution.get(outcome, 0) + dice.probability
    return distribution


class ScriptedDice:
    def __init__(self, script, pending):
        self.script, self.pending, self.position = script, pending, 0
        self.probability = Fraction(1)

    def randrange(self, stop):
        assert type(stop) is int
        if self.position == len(self.script):
            self.pending.extend([*self.script, other] for other in range(1, stop))
            self.script.append(0)
        self.position += 1
        self.probability /= stop
        return self.script[self.position - 1]
