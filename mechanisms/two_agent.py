"""Mechanism 3, for two agents: the optimal ex-post ratio of 4/3."""

from .core.allocation import Allocation
from .core.costs import Matrix, Row, exact_costs
from .core.errors import InputError
from .core.lottery import Lottery
from .parts.balancing import split_common_top, split_distinct_tops


def two_agent(costs: Matrix) -> Lottery[Allocation]:
    """Each agent nominates her dearest chore (e₁, e₂), and a coin orders two balanced parts.

    If the nominations differ, each agent also takes the other's.

    >>> [allocation for _, allocation in two_agent([[3, 1, 1, 1], [3, 1, 1, 1]])]
    [((0,), (1, 2, 3)), ((1, 2, 3), (0,))]
    """
    rows = exact_costs(costs)
    require_two(len(rows))
    first, second = rows
    if not first:
        return Lottery.certain(((), ()))
    first_top, second_top = nominee(first), nominee(second)
    if first_top == second_top:
        parts = split_common_top(first, second, first_top)
        to_first, to_second = [], []
    else:
        parts = split_distinct_tops(first, second, (first_top, second_top))
        to_first, to_second = [second_top], [first_top]
    return Lottery.uniform(
        (tuple(sorted(one + to_first)), tuple(sorted(other + to_second)))
        for one, other in (parts, parts[::-1])
    )


def nominee(row: Row) -> int:
    return max(range(len(row)), key=row.__getitem__)


def require_two(agents: int) -> None:
    if agents != 2:
        raise InputError(f"two-agent needs exactly 2 agents, not {agents}")
