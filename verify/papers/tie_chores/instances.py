"""Instances that the checks run the mechanisms on."""

import random
from collections.abc import Iterable, Sequence
from typing import Any

from mechanisms import certify_lottery, certify_realization
from mechanisms.allocation import Allocation
from mechanisms.catalog import choose
from mechanisms.certify import Certificate

Rows = list[list[int]]


def random_costs(agents: int, chores: int, seed: int, most: int = 9) -> Rows:
    """Small integers, so ties and zeros are common."""
    dice = random.Random(f"{agents} {chores} {seed}")
    return [[dice.randint(0, most) for _ in range(chores)] for _ in range(agents)]


def with_hard_agents(agents: int, hard: int, seed: int) -> Rows:
    """For n ≥ 11: one chore of cost 2 among 2n − 2 of cost 1 makes an agent hard."""
    dice, chores = random.Random(f"{agents} {hard} {seed}"), 2 * agents - 1
    rows = [[dice.randint(3, 5) for _ in range(chores)] for _ in range(agents)]
    for agent in dice.sample(range(agents), hard):
        rows[agent] = [1] * chores
        rows[agent][dice.randrange(chores)] = 2
    return rows


def certified_runs(
    mechanism: str, instances: dict[str, Rows], k: int | None = None
) -> dict[str, Certificate]:
    """For each instance, the whole lottery and one draw from it."""
    found = {}
    for name, rows in instances.items():
        choice = choose(mechanism, len(rows), k)
        lottery = choice.run(rows)
        found[f"{name}-lottery"] = certify_lottery(rows, lottery, choice.ratio)
        found[f"{name}-draw"] = certify_realization(rows, lottery.draw(0), choice.ratio)
    return found


def uneven_hard_agents(agents: int, hard: int, seed: int) -> Rows:
    """The same with each cost nudged, so that hard agents rank their small chores differently."""
    dice = random.Random(seed)
    rows = with_hard_agents(agents, hard, seed)
    return [[1000 * cost - dice.randint(0, 4) for cost in row] for row in rows]


def worst_cost(row: Sequence[Any], lottery: Iterable[tuple[Any, Allocation]], agent: int) -> Any:
    return max(sum(row[e] for e in allocation[agent]) for _, allocation in lottery)


def near_the_edge(agents: int, hard: int) -> Rows:
    """For n ≥ 12: Γ is just above 1.95 for hard agents and just below it for easy ones.

    From n=21 a hard agent has two large chores. Everyone ranks the chores differently.
    """
    dice, rows = random.Random(f"{agents} {hard}"), []
    for agent in range(agents):
        large = (agents - 1) // 10 + (agent >= hard)
        row = [2000] * large + [1000 - dice.randint(0, 1) for _ in range(2 * (agents - large))]
        rows.append(dice.sample(row + [0] * large, 2 * agents))
    return rows
