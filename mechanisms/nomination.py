"""Mechanism 2, k-nomination: an ex-post ratio of 2 − 1/(n − k) for k ≤ (n − 1)/2."""

from .core.allocation import Allocation, allocate
from .core.costs import Matrix, exact_costs
from .core.errors import InputError, whole
from .core.lottery import Lottery
from .core.ranking import blocks_of, padded_rankings
from .parts.matchings import Matching, saturating_matchings


def nomination(costs: Matrix, k: int | None = None) -> Lottery[Allocation]:
    """Each agent nominates her k dearest chores (H). By default k is the best for this n.

    The n − k selected agents (S) each get one chore from every block (B) of what they did not
    nominate. The other k agents get one leftover chore each.

    >>> sorted(allocation for _, allocation in nomination([[3, 2, 1], [2, 3, 1], [1, 2, 3]]))
    [((1,), (2,), (0,)), ((2,), (0,), (1,))]
    """
    rows = exact_costs(costs)
    agents, chores = len(rows), len(rows[0])
    nominated = nominations(agents, k)
    block_size = agents - nominated
    padded = padded_size(agents, chores, nominated)
    blocks = [blocks_of(order[nominated:], block_size) for order in padded_rankings(rows, padded)]

    def divide_among(selected: tuple[int, ...]) -> Lottery[Allocation]:
        owners = [agent for agent in selected for _ in blocks[agent]]
        others = sorted(set(range(agents)).difference(selected))

        def hand_out_leftovers(matched: Matching) -> Lottery[Allocation]:
            leftovers = sorted(set(range(padded)).difference(matched))
            return Lottery.permutations(leftovers).map(
                lambda order: allocate(agents, chores, zip(owners + others, matched + order))
            )

        matchings = saturating_matchings([block for agent in selected for block in blocks[agent]])
        return matchings.then(hand_out_leftovers)

    return Lottery.subsets(range(agents), block_size).then(divide_among)


def nominations(agents: int, k: int | None) -> int:
    """The k to use: the one asked for if it is possible, or else the best."""
    if agents < 2:
        raise InputError("nomination needs at least 2 agents; use zero-nomination or auto")
    if k is None:
        return max(1, (agents - 1) // 2)
    return whole(k, "k", 1, agents - 1)


def padded_size(agents: int, chores: int, k: int) -> int:
    """The number of chores with dummies: k nominations and at least one whole block."""
    return k + (agents - k) * max(1, -((k - chores) // (agents - k)))
