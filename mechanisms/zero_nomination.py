"""Mechanism 1, 0-nomination: equal marginals and an ex-post ratio of 2 − 1/n."""

from .core.allocation import Allocation, allocate
from .core.costs import Matrix, exact_costs
from .core.lottery import Lottery
from .core.ranking import blocks_of, padded_rankings
from .parts.matchings import saturating_matchings


def zero_nomination(costs: Matrix) -> Lottery[Allocation]:
    """Each agent gets one chore from each block (B) of n consecutive chores in her ranking.

    >>> sorted(allocation for _, allocation in zero_nomination([[3, 2], [1, 4]]))
    [((0,), (1,)), ((1,), (0,))]
    """
    rows = exact_costs(costs)
    agents, chores = len(rows), len(rows[0])
    blocks_each = -(-chores // agents)
    orders = padded_rankings(rows, blocks_each * agents)
    blocks = [block for order in orders for block in blocks_of(order, agents)]
    owners = [agent for agent in range(agents) for _ in range(blocks_each)]
    return saturating_matchings(blocks).map(
        lambda matched: allocate(agents, chores, zip(owners, matched))
    )
