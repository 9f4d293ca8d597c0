"""Partner nomination: the marginals of k-nomination, and an ex-post ratio of 11/6 for n ≥ 10.

It is not in the paper. With k = ⌊n/2⌋ and q = n − k, it draws k pairs of a heavy and a light agent,
builds a fractional allocation for them, and rounds that by slots.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

from flint import fmpq

from .core.allocation import Allocation
from .core.costs import ZERO, Matrix, Row, cost_of, exact_costs
from .core.lottery import Lottery
from .core.ranking import blocks_of, ranking
from .parts.agents import describe, require_agents
from .parts.rounding import round_ranked

FEWEST_AGENTS = 10
Pairs = tuple[tuple[int, int], ...]  # (heavy, light); for odd n one agent is in none, the spare
Part = tuple[fmpq, set[int]]  # that much of each of these chores


class Member:
    """An agent, as her partner and the spare agent see her."""

    def __init__(self, row: Row, order: list[int], agents: int) -> None:
        k, q = agents // 2, agents - agents // 2
        self.agent, self.top, self.q = describe(row, agents, order), set(order[:agents]), q
        self.nominated = set(order[:k])  # H
        unit, cap = self.agent.unit, self.agent.first_outside
        self.relief = q * unit / 6 - (q - k) * (unit - cap)  # D · L: enough to shed when light

    @cached_property
    def place(self) -> list[int]:
        """Of each chore in her order."""
        return sorted(range(len(self.agent.order)), key=self.agent.order.__getitem__)

    def capped_cost(self, chores: set[int]) -> fmpq:
        """ĉ: no chore counts for more than her dearest outside her top n."""
        capped = len(chores & self.top) * self.agent.first_outside
        return capped + cost_of(self.agent.costs, chores - self.top)

    def offer_to(self, taker: "Member") -> set[int]:
        """T: what is left of her blocks when the taker has struck out her own dearest of each."""
        q, outside = self.q, self.agent.order[len(self.top) :]
        first, later = outside[: 2 * q - 3], blocks_of(outside[2 * q - 3 :], 3 * q - 3)
        dearest_first = taker.place.__getitem__
        offered = set(sorted(first, key=dearest_first)[q:])
        for block in later:
            offered.update(sorted(block, key=dearest_first)[2 * q :])
        return offered

    def request_of(self, taker: "Member") -> Part:
        """R = λT: her offer, scaled down to the relief that she needs."""
        offered = self.offer_to(taker)
        cost = self.capped_cost(offered)
        return (self.relief / cost if cost > self.relief else fmpq(1)), offered

    def is_relieved_by(self, part: Part) -> bool:
        rate, chores = part
        return rate * self.capped_cost(chores) >= self.relief


def partner_nomination(costs: Matrix) -> Lottery[Allocation]:
    """A heavy agent takes her light partner's nominated chores, and some of her small ones too.

    >>> allocation = partner_nomination([[1] * 20] * 10).draw(seed=1)
    >>> sum(map(len, allocation)), max(map(len, allocation)) <= 3
    (20, True)
    """
    rows = exact_costs(costs)
    agents = len(rows)
    require_agents("partner-nomination", agents, FEWEST_AGENTS)
    orders = list(map(ranking, rows))
    if len(rows[0]) <= agents:
        # Whatever the pairs, everybody has one slot. So their average can be rounded instead,
        # which keeps the lottery short enough to list.
        return round_ranked(orders, _average_fractions(orders))
    members = [Member(row, order, agents) for row, order in zip(rows, orders)]
    return pairings(agents).then(lambda pairs: round_ranked(orders, fractions_for(members, pairs)))


def pairings(agents: int) -> Lottery[Pairs]:
    """⌊n/2⌋ disjoint ordered pairs, uniformly."""

    def with_partners(heavy: tuple[int, ...]) -> Lottery[Pairs]:
        others = Lottery.permutations(agent for agent in range(agents) if agent not in heavy)
        return others.map(lambda light: tuple(zip(heavy, light)))

    return Lottery.subsets(range(agents), agents // 2).then(with_partners)


def handed_over(earlier: Member, later: Member) -> list[Part]:
    """S, in disjoint parts. It is the same whichever is heavy, so it cancels in the marginals."""
    of_later = later.request_of(earlier)
    if earlier.is_relieved_by(of_later):
        return [of_later]
    of_earlier = earlier.request_of(later)
    if later.is_relieved_by(of_earlier):
        return [of_earlier]
    (low, lesser), (high, greater) = sorted([of_earlier, of_later], key=lambda part: part[0])
    return [(high, greater), (low, lesser - greater)]


def taken_from_spare(heavy: Member, spare: Member) -> set[int]:
    return spare.offer_to(heavy) | heavy.offer_to(spare) | spare.nominated


def fractions_for(members: Sequence[Member], pairs: Pairs) -> list[list[fmpq]]:
    """A light agent starts with 1/q of every chore, and passes on what she nominates, and S."""
    chores, k = len(members[0].agent.costs), len(pairs)
    share = fmpq(1, len(members) - k)
    sliver = share / k  # what each heavy agent takes of a chore of the spare's
    spare = min(set(range(len(members))).difference(*pairs), default=None)
    fractions = [[share] * chores for _ in members]
    takers = Counter[int]()

    def assign(agent: int, fraction: fmpq, these: Iterable[int]) -> None:
        row = fractions[agent]
        for chore in these:
            row[chore] = fraction

    for heavy, light in pairs:
        extra = set() if spare is None else taken_from_spare(members[heavy], members[spare])
        takers.update(extra)
        fractions[heavy] = [ZERO] * chores
        assign(heavy, sliver, extra)
        parts = handed_over(members[min(heavy, light)], members[max(heavy, light)])
        for rate, these in [(fmpq(1), members[light].nominated), *parts]:
            assign(light, share - rate * share, these)
            assign(heavy, rate * share, these - extra)
            assign(heavy, rate * share + sliver, these & extra)
    if spare is not None:
        left = [share - count * sliver for count in range(k + 1)]
        fractions[spare] = [left[takers[chore]] for chore in range(chores)]
    return fractions


def _average_fractions(orders: Sequence[list[int]]) -> list[list[fmpq]]:
    """Each agent passes her 1/n of a chore that she nominates to the others, in equal parts."""
    n, chores = len(orders), range(len(orders[0]))
    nominated = [set(order[: n // 2]) for order in orders]
    votes = Counter(chore for own in nominated for chore in own)
    passed = [fmpq(votes[chore], n * (n - 1)) for chore in chores]
    if_hers = [fraction - fmpq(1, n * (n - 1)) for fraction in passed]
    if_not = [fraction + fmpq(1, n) for fraction in passed]
    return [[(if_hers if e in own else if_not)[e] for e in chores] for own in nominated]
