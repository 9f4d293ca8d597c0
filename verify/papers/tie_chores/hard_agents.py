"""The quantities of Section 4 as Z3 variables, and their values in real runs of the mechanism.

Costs are divided by the agent's L, as in the paper.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import z3

from mechanisms.costs import exact_costs
from mechanisms.rationals import as_fraction
from mechanisms.rebalancing import Agent, describe, intermediate_allocations
from verify.smt import real

from .instances import Rows, near_the_edge, with_hard_agents
from .part_4a_rounding import rounding_bound

Values = dict[str, Any]
n, q = z3.Reals("n q")
dearest, outside, total, excess = z3.Reals("dearest outside total excess")  # c₍₁₎ c₍ₙ₊₁₎ c(M) E
cost = z3.Real("cost")  # the bound that Lemma 4.2 puts on her outcomes

QUARTER = {"q = ⌊n/4⌋ ≥ 1": z3.And(q >= 1, 4 * q <= n, n <= 4 * q + 3)}
SCALED = {
    "L = 1": z3.And(total <= n, dearest <= 1, outside <= real("0.5")),
    "signs": z3.And(n >= 1, outside >= 0, excess >= 0),
}
HARD = {**SCALED, "she is hard": dearest + (total - excess) / n > real("1.95")}


@dataclass(frozen=True)
class Run:
    agents: list[Agent]
    hard: list[int]
    costs: list[list[Fraction]]
    fractions: list[list[list[Fraction]]]  # each intermediate allocation
    worst: list[list[Fraction]]  # in each, the bound of Lemma 4.2 on each agent's cost

    def cost_of(self, agent: int, chores: Iterable[int]) -> Fraction:
        return sum((self.costs[agent][chore] for chore in chores), Fraction(0))

    def top(self, agent: int) -> set[int]:
        """H: her q dearest chores."""
        return set(self.agents[agent].order[: len(self.agents) // 4])

    def values(self, agent: int) -> Values:
        ranked, agents = sorted(self.costs[agent], reverse=True), len(self.agents)
        return {
            "n": agents,
            "q": agents // 4,
            "dearest": ranked[0],
            "after_top": ranked[agents // 4],
            "outside": ranked[agents],
            "total": sum(ranked),
            "top_cost": sum(ranked[: agents // 4]),
            "excess": sum(max(c - ranked[agents], 0) for c in ranked),
            "rest": sum(ranked[agents:]),
        }


def runs_with(hard: int, sizes: Iterable[int] = (19, 22)) -> Iterator[Run]:
    for agents in sizes:
        yield _run(with_hard_agents(agents, hard, 0), hard)
        if agents > 11:
            yield _run(near_the_edge(agents, hard), hard)


def _run(instance: Rows, hard_count: int) -> Run:
    agents = [describe(row, len(instance)) for row in exact_costs(instance)]
    hard = [index for index, agent in enumerate(agents) if agent.is_hard]
    if len(hard) != hard_count:
        raise ValueError(f"an instance meant to have {hard_count} hard agents has {len(hard)}")
    costs = [[as_fraction(c / agent.unit) for c in agent.costs] for agent in agents]
    tables = [[list(map(as_fraction, x)) for x in t] for _, t in intermediate_allocations(agents)]
    bounds = [[rounding_bound(row, x, len(agents)) for row, x in zip(costs, t)] for t in tables]
    return Run(agents, hard, costs, tables, bounds)
