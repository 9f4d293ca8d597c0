"""The mechanism of Section 4: equal marginals and an ex-post ratio of 1.97.

It draws one of a few fractional allocations that average to 1/n, and rounds that by slots.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from flint import fmpq

from .core.allocation import Allocation
from .core.costs import ZERO, Matrix, cost_of, exact_costs
from .core.lottery import Lottery
from .core.ranking import ranking
from .parts.agents import Agent, describe
from .parts.rounding import round_ranked

EASY_UP_TO = fmpq(195, 100)
LARGE_ABOVE = fmpq(94, 100)
SHIFT = fmpq(3, 100)
Fractions = list[list[fmpq]]


class Exchange(NamedTuple):
    """The only hard agent's trade with each easy one (Section 4.5)."""

    large: set[int]  # H[h]: the chores that cost her more than 0.94
    tops: dict[int, set[int]]  # each easy agent's n dearest chores, less the large ones
    top_rates: dict[int, fmpq]  # a: keeps those n chores filling exactly one slot
    rest_rate: fmpq  # b: moves the hard agent's fractional cost by exactly 0.03


def rebalancing(costs: Matrix) -> Lottery[Allocation]:
    """Hard agents (Q) get either more of their dear chores and less of the rest, or none of them.

    >>> sorted(allocation for _, allocation in rebalancing([[3, 2], [1, 4]]))
    [((0,), (1,)), ((1,), (0,))]
    """
    rows = exact_costs(costs)
    orders = list(map(ranking, rows))
    if len(rows[0]) <= len(rows):  # with the paper's dummies, Γ is one chore's cost: none is hard
        return round_ranked(orders, [[fmpq(1, len(rows))] * len(row) for row in rows])
    agents = [describe(row, len(rows), order) for row, order in zip(rows, orders)]
    return intermediate_allocations(agents).then(lambda fractions: round_ranked(orders, fractions))


def is_hard(agent: Agent) -> bool:
    return agent.uniform_bound > EASY_UP_TO * agent.unit  # so an all-zero report is easy


def intermediate_allocations(agents: Sequence[Agent]) -> Lottery[Fractions]:
    hard_agents = [index for index, agent in enumerate(agents) if is_hard(agent)]
    if len(hard_agents) == 1:
        trade = exchange(agents, hard_agents[0])
        return Lottery.uniform([1, -1]).map(
            lambda sign: _after_exchange(agents, hard_agents[0], trade, sign)
        )
    triple = hard_agents[-3:] if len(hard_agents) % 2 else []
    paired = hard_agents[: len(hard_agents) - len(triple)]
    pairs = list(zip(paired[::2], paired[1::2]))
    selections = product(range(2 if pairs else 1), range(3 if triple else 1))
    return Lottery.uniform(selections).map(
        lambda selected: _after_grouping(agents, pairs, triple, *selected)
    )


def pair_fractions(in_either_top: bool) -> tuple[fmpq, fmpq]:
    """n times a chore's fractions, for the selected member and the other (Section 4.3)."""
    return (fmpq(2), ZERO) if in_either_top else (fmpq(1, 2), fmpq(3, 2))


def triple_fractions(shared_with_one: bool, shared_with_other: bool) -> tuple[fmpq, fmpq, fmpq]:
    """The same for a triple (Section 4.4), from whether the chore is in Hᵢ ∪ Hⱼ and in Hᵢ ∪ Hₖ."""
    one, other = (ZERO if shared else fmpq(3, 2) for shared in (shared_with_one, shared_with_other))
    return 3 - one - other, one, other


def _after_grouping(
    agents: Sequence[Agent],
    pairs: list[tuple[int, int]],
    triple: list[int],
    pair_turn: int,
    triple_turn: int,
) -> Fractions:
    n, chores = len(agents), len(agents[0].costs)
    tops = [set(agent.order[: n // 4]) for agent in agents]
    fractions = [[fmpq(1, n)] * chores for _ in agents]
    groups = [pair[pair_turn:] + pair[:pair_turn] for pair in pairs]
    if triple:
        groups.append(tuple(triple[triple_turn:] + triple[:triple_turn]))
    for group in groups:
        rule = pair_fractions if len(group) == 2 else triple_fractions
        unions = [tops[group[0]] | tops[other] for other in group[1:]]
        for member, fraction in zip(group, rule(*[False] * len(unions))):
            fractions[member] = [fraction / n] * chores
        for chore in set().union(*unions):
            for member, fraction in zip(group, rule(*(chore in union for union in unions))):
                fractions[member][chore] = fraction / n
    return fractions


def exchange(agents: Sequence[Agent], hard: int) -> Exchange:
    n, costs, unit = len(agents), agents[hard].costs, agents[hard].unit
    large = {chore for chore, cost in enumerate(costs) if cost > LARGE_ABOVE * unit}
    tops = {j: set(agent.order[:n]) - large for j, agent in enumerate(agents) if j != hard}
    top_rates = {j: fmpq(n - len(top), len(top)) for j, top in tops.items()}
    large_cost, total = cost_of(costs, large), sum(costs, ZERO)
    to_offset = available = ZERO
    for j, top in tops.items():
        to_offset += large_cost - top_rates[j] * cost_of(costs, top) + SHIFT * n * unit
        available += total - large_cost - cost_of(costs, top)
    return Exchange(large, tops, top_rates, to_offset / available)


def _after_exchange(agents: Sequence[Agent], hard: int, trade: Exchange, sign: int) -> Fractions:
    """With sign 1 the hard agent takes more of her large chores; with −1, none of them."""
    n, chores = len(agents), len(agents[0].costs)
    uniform, step = fmpq(1, n), fmpq(sign, n * (n - 1))  # ±Δ
    fractions = [[uniform + trade.rest_rate * step] * chores for _ in agents]
    for j, top in trade.tops.items():
        for chore in trade.large:
            fractions[j][chore] = uniform - step
        for chore in top:
            fractions[j][chore] = uniform + trade.top_rates[j] * step
    easy = [fractions[j] for j in trade.tops]
    fractions[hard] = [1 - sum(column, ZERO) for column in zip(*easy)]
    return fractions
