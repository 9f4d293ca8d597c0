"""The parts that several kinds are made of: costs, allocations and lotteries."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from .reading import Node, count, show
from .work import whole, zeros

Allocation = list[list[int]]


class Report(NamedTuple):
    """One agent's costs: chore e costs exactly `costs[e] / scale`."""

    costs: list[int]
    scale: int

    def of(self, bundle: list[int]) -> int:
        """Its cost, times the scale."""
        return sum(self.costs[chore] for chore in bundle)


class Lottery(NamedTuple):
    """Agent i receives chore e an expected `shares[i][e] / scale` times."""

    allocations: list[Allocation]
    shares: list[list[int]]
    scale: int


def read_costs(node: Node) -> tuple[list[Report], list[int]]:
    """A row for each agent, and the quantity of each chore, which is one."""
    rows = node.items()
    node.require(rows, "has no agent")
    chores = len(rows[0].values())
    return [Report(*row.scaled(chores)) for row in rows], [1] * chores


def read_allocation(node: Node, agents: int, quantities: Sequence[int]) -> Allocation:
    """One bundle for each agent, which together hold every copy of every chore."""
    last = len(quantities) - 1
    bundles = [[e.integer(0, last) for e in bundle.items()] for bundle in node.items(agents)]
    given = Counter(chore for bundle in bundles for chore in bundle)
    for e, copies in enumerate(quantities):
        node.require(given[e] == copies, f"chore {e} is given {given[e]} times, not {copies}")
    return bundles


def read_lottery(node: Node, agents: int, quantities: Sequence[int]) -> Lottery:
    probabilities, allocations = [], []
    for outcome in node.items():
        outcome.only("probability", "allocation")
        probabilities.append(outcome["probability"].rational())
        outcome.require(probabilities[-1] > 0, "its probability is not positive")
        allocations.append(read_allocation(outcome["allocation"], agents, quantities))
    weights, scale = whole(probabilities)
    if (total := Fraction(sum(weights), scale)) != 1:
        node.require(False, f"its probabilities do not sum to 1, but to {show(total)}")
    shares = zeros(agents, len(quantities), up_to=scale)
    for weight, allocation in zip(weights, allocations):
        for row, bundle in zip(shares, allocation):
            for chore in bundle:
                row[chore] += weight
    return Lottery(allocations, shares, scale)


def shown(reports: list[Report], called: str = "costs") -> str:
    """The costs for a sentence, if they are few and short."""
    few = 0 < len(reports) * len(reports[0].costs) <= 24
    if not few or any(max(scale, *costs) > 10**6 for costs, scale in reports):
        return ""
    rows = (", ".join(show(Fraction(cost, scale)) for cost in costs) for costs, scale in reports)
    return f" with {called} " + " ".join(f"[{row}]" for row in rows)


def instance(reports: list[Report], goods: bool = False) -> str:
    item, numbers = ("good", "values") if goods else ("chore", "costs")
    items = count(len(reports[0].costs), item)
    return f"{items} to {count(len(reports), 'agent')}{shown(reports, numbers)}"
