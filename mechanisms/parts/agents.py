"""What the mechanisms that round by slots know of an agent, and how many agents they need."""

from typing import NamedTuple

from flint import fmpq

from ..core.costs import Row, cost_of
from ..core.errors import InputError
from ..core.ranking import ranking


class Agent(NamedTuple):
    costs: Row
    order: list[int]
    unit: fmpq  # L: a lower bound on her MMS, which the proofs scale to 1
    first_outside: fmpq  # the cost of her dearest chore outside her top n
    uniform_bound: fmpq  # Γ · L: the most that rounding uniform fractions can cost her


def describe(row: Row, agents: int, order: list[int] | None = None) -> Agent:
    """For a row of more than n chores."""
    order = order or ranking(row)
    dearest, first_outside = row[order[0]], row[order[agents]]
    outside = cost_of(row, order[agents:])
    total = cost_of(row, order[:agents]) + outside
    unit = max(total / agents, dearest, 2 * first_outside)
    return Agent(row, order, unit, first_outside, dearest + first_outside + outside / agents)


def require_agents(name: str, agents: int, fewest: int) -> None:
    if agents < fewest:
        instead = {1: "zero-nomination", 2: "two-agent"}.get(agents, "nomination")
        raise InputError(
            f"{name} needs at least {fewest} agents, not {agents}; use {instead} or auto"
        )
