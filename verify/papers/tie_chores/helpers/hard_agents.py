"""The quantities of Section 4 as Z3 variables, and their values in real runs of the mechanism.

Costs are divided by the agent's L, as in the paper. Fractions and outcomes are read from the slots
that the public function built.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import z3

from mechanisms import rebalancing
from mechanisms.core.rationals import as_fraction
from verify.claims import real

from ..data.instances import Rows, near_the_edge, near_tight, with_hard_agents
from .printed_fractions import Agent, agents_of, hard_among
from .slots import SlotRun

Values = dict[str, Any]
LEVELS = (21, 14, 6)  # n=42: plain rounding passes 1.97 with only 127 chores
n, q = z3.Reals("n q")
dearest, outside, total, excess = z3.Reals("dearest outside total excess")  # c₍₁₎ c₍ₙ₊₁₎ c(M) E
cost = z3.Real("cost")  # of the worst outcome that her slots allow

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
    fractions: list[list[list[Fraction]]]  # what the slots hold, in each branch
    worst: list[list[Fraction]]  # in each, every agent's worst outcome of those slots

    def cost_of(self, agent: int, chores: Iterable[int]) -> Fraction:
        return sum((self.costs[agent][chore] for chore in chores), Fraction(0))

    def top(self, agent: int) -> set[int]:
        """H: her q dearest chores."""
        return self.agents[agent].top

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


def runs_with(hard: int, sizes: Iterable[int] = (19, 22, 42)) -> Iterator[Run]:
    for agents in sizes:
        if agents == sum(LEVELS) + 1:
            yield _run(near_tight(LEVELS, hard), hard)
            continue
        yield _run(with_hard_agents(agents, hard, 0), hard)
        if agents > 11:
            yield _run(near_the_edge(agents, hard), hard)


def _run(instance: Rows, hard_count: int) -> Run:
    agents = agents_of(instance)
    hard = hard_among(agents)
    if len(hard) != hard_count:
        raise ValueError(f"an instance meant to have {hard_count} hard agents has {len(hard)}")
    costs = [list(map(as_fraction, agent.costs)) for agent in agents]
    branches = SlotRun(instance, rebalancing(instance)).branches
    tables = [[list(map(as_fraction, row)) for row in branch.fractions] for branch in branches]
    worst = [
        [as_fraction(branch.worst_cost(agent.costs, i)) for i, agent in enumerate(agents)]
        for branch in branches
    ]
    return Run(agents, hard, costs, tables, worst)
