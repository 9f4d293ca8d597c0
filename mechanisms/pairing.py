"""Pairing: equal marginals, and an ex-post ratio of α = 15/8 for n ≥ 16.

The paper announces this ratio and gives no construction. In ours, hard agents trade in pairs, and
all the others carry an odd one out (o). One or two coins choose a fractional allocation, which is
rounded by slots. With a share s and a trade v, an agent gets s·v if light and s·(2 − v) if heavy.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from .core.allocation import Allocation
from .core.costs import ZERO, Matrix, cost_of, exact_costs
from .core.lottery import Lottery
from .core.ranking import ranking
from .parts.agents import Agent, describe, require_agents
from .parts.rounding import round_ranked
from .parts.vectors import Vector

FEWEST_AGENTS = 16
RATIO = fmpq(15, 8)
PAIRED_RATE = fmpq(2, 5)  # a paired agent carries o at this part of the others' rate


class Share(NamedTuple):
    """What an agent holds before any trade in pairs."""

    fractions: Vector  # s
    among: int  # N: no fraction is above 1/N, unless she is o


class Member:
    """An agent with her share. Her costs are not divided by L; her target is multiplied by it."""

    def __init__(self, agent: Agent, agents: int, share: Share) -> None:
        costs, order, k = agent.costs, agent.order, (agents + 1) // 4
        self.costs, self.share = costs, share.fractions
        self.dearest = Vector.of(order[:k])  # H
        whole, part = divmod(8 * agents, 15)
        last = Vector.of([order[whole]]) * fmpq(part, 15)
        self.dear = Vector.of(order[:whole]) + last  # G
        self.target = RATIO * agent.unit - costs[order[k]]  # g
        middle = share.among // 2
        self.cap = costs[order[middle]]  # τ
        below_cap = cost_of(costs, order[middle:agents]) + agents * small_cost(agent)
        self.capped_total = middle * self.cap + below_cap

    def load(self, trade: Vector) -> fmpq:
        """Σ s·v·min(c, τ)"""
        held = self.share * trade
        changes = (
            (fraction - held.usual) * min(self.costs[chore], self.cap)
            for chore, fraction in held.exceptions.items()
        )
        return sum(changes, held.usual * self.capped_total)

    def filled(self, trade: Vector) -> Vector:
        """The multiple of this trade whose load is her target."""
        return trade * (self.target / self.load(trade))


def pairing(costs: Matrix) -> Lottery[Allocation]:
    """Agents whom uniform fractions could cost too much take turns to avoid their dearest chores.

    >>> allocation = pairing([[2] + [1] * 30] * 16).draw(seed=1)
    >>> sum(map(len, allocation)), max(map(len, allocation)) <= 3
    (31, True)
    """
    rows = exact_costs(costs)
    n, chores = len(rows), len(rows[0])
    require_agents("pairing", n, FEWEST_AGENTS)
    orders = list(map(ranking, rows))
    if chores <= n:  # everybody has one slot, so nobody is hard
        return round_ranked(orders, [[fmpq(1, n)] * chores] * n)
    agents = [describe(row, n, order) for row, order in zip(rows, orders)]
    active = active_agents(agents)
    odd = active.pop() if len(active) % 2 else None
    pairs = list(zip(active[::2], active[1::2]))
    shares = [[plain_share(n)] * n] if odd is None else spread(agents, odd, active)
    return (
        Lottery.uniform(shares)
        .then(lambda drawn: Lottery.uniform(after_trades(agents, pairs, drawn)))
        .then(lambda held: round_ranked(orders, [vector.row(chores) for vector in held]))
    )


def plain_share(agents: int) -> Share:
    return Share(Vector(fmpq(1, agents)), agents)


def small_cost(agent: Agent) -> fmpq:
    """R·L: an n-th of what the chores outside her top n cost her."""
    return agent.uniform_bound - agent.costs[agent.order[0]] - agent.first_outside


def active_agents(agents: Sequence[Agent]) -> list[int]:
    """A: the hard agents, and a tight one if that makes their number even."""
    hard, only_tight = [], []
    for index, agent in enumerate(agents):
        room = RATIO * agent.unit - agent.uniform_bound
        if room < 0:
            hard.append(index)
        elif room < small_cost(agent) / (len(agents) - 1):
            only_tight.append(index)
    return hard + only_tight[: len(hard) % 2]


def after_trades(
    agents: Sequence[Agent], pairs: Sequence[tuple[int, int]], shares: Sequence[Share]
) -> list[list[Vector]]:
    """Everybody's fractions if the first of each pair is light, and if the second is."""
    heads, tails = ([share.fractions for share in shares] for _ in range(2))
    for first, second in pairs:
        one, other = (Member(agents[i], len(agents), shares[i]) for i in (first, second))
        trade = pair_trade(one, other)
        heads[first] = tails[second] = one.share * trade
        heads[second] = tails[first] = one.share * (2 - trade)
    return [heads, tails] if pairs else [heads]


def pair_trade(one: Member, other: Member) -> Vector:
    """PAIR: a trade that keeps both within α, whichever is light."""
    wide = 1 - one.dearest.combine(other.dearest, max)  # 1 − U1
    i, j = sorted([one, other], key=lambda member: member.load(wide) / member.target)
    narrow = 1 - i.dearest.combine(j.dear, max)  # 1 − U2
    if RATIO * i.load(narrow) <= i.target:  # case (a)
        return narrow * RATIO
    wide, narrow = i.filled(wide), i.filled(narrow)  # v1 and v2
    if j.load(narrow) >= j.target:  # case (b)
        return narrow
    along = how_far(j, narrow, wide)  # case (c)
    return narrow * (1 - along) + wide * along


def how_far(member: Member, low: Vector, high: Vector) -> fmpq:
    """The largest part of the way from `low` to `high` that keeps her load within her target."""
    start, end = member.load(low), member.load(high)
    return fmpq(1) if end <= member.target else (member.target - start) / (end - start)


def spread(agents: Sequence[Agent], odd: int, paired: Sequence[int]) -> list[list[Share]]:
    """SPREAD: everybody's share if o is light, and if she is heavy."""
    n = len(agents)
    carried = Member(agents[odd], n, plain_share(n))
    elsewhere = 1 - carried.dearest

    def trade_with(carrier: int, rate: fmpq) -> Vector:
        """v_j at t = rate. Outside A, her top n chores go on filling exactly one slot."""
        if carrier in paired:
            return elsewhere * (1 + PAIRED_RATE * rate)
        top = [chore for chore in agents[carrier].order[:n] if elsewhere[chore]]
        return Vector(1 + rate, dict.fromkeys(top, fmpq(n, len(top)))) * elsewhere

    def average_trade(rate: fmpq) -> Vector:
        return Vector.average([trade_with(j, rate) for j in range(n) if j != odd])

    rate = how_far(carried, average_trade(ZERO), average_trade(fmpq(1)))
    own = average_trade(rate)
    heads, tails = [], []
    for j in range(n):
        change = own - 1 if j == odd else (1 - trade_with(j, rate)) * fmpq(1, n - 1)
        heads.append(Share((change + 1) * fmpq(1, n), n - 1))
        tails.append(Share((1 - change) * fmpq(1, n), n - 1))
    return [heads, tails]
