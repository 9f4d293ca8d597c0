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


def mms(row, agents, goods=False):
    loads = {(Fraction(0),) * agents}
    for item in row:
        loads = {
            tuple(sorted((*split[:j], split[j] + item, *split[j + 1 :])))
            for split in loads
            for j in range(agents)
        }
    return max(map(min, loads)) if goods else min(map(max, loads))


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
    return holds("ef", costs, outcomes)


def holds(claim, costs, outcomes, goods=False, ratio=None, agent=None, other=None):
    """Whether the lottery has the property, for everyone or for just those agents."""
    n, items = len(costs), range(len(costs[0]))
    utility = [[x if goods else -x for x in row] for row in costs]
    pairs = [
        (i, j) for i in range(n) for j in range(n) if agent in (None, i) and other in (None, j)
    ]

    def envy_ends(i, own, theirs):
        u = utility[i]
        if goods:
            return [cost(u, own) >= cost(u, set(theirs) - {e}) for e in theirs]
        return [cost(u, set(own) - {e}) >= cost(u, theirs) for e in own]

    def is_fair(a, i, j):
        u, own = utility[i], set(a[i])
        if claim == "ef1":
            return cost(u, own) >= cost(u, a[j]) or any(envy_ends(i, own, a[j]))
        if claim == "efx":
            return all(envy_ends(i, own, a[j]))
        if claim == "prop1":
            changed = [own | {e} if goods else own - {e} for e in items]
            return any(n * cost(u, bundle) >= sum(u) for bundle in [own, *changed])
        if claim == "mms":
            return cost(u, own) >= (1 if goods else -1) * ratio * mms(costs[i], n, goods)
        assert claim == "po"
        return j != pairs[0][1] or not any(
            cost(u, b[i]) > cost(u, own)
            and all(cost(utility[k], b[k]) >= cost(utility[k], a[k]) for k in range(n))
            for b in allocations(n, len(items))
        )

    if claim == "ef":
        return all(
            expected(utility[i], outcomes, i) >= expected(utility[i], outcomes, j) for i, j in pairs
        )
    if claim == "prop":
        return all(n * expected(utility[i], outcomes, i) >= sum(utility[i]) for i, _ in pairs)
    if claim == "equal-marginal":
        return all(n * x == 1 for row in marginals(outcomes, n, len(items)) for x in row)
    return all(is_fair(a, i, j) for _, a in outcomes for i, j in pairs)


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
