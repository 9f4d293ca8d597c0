"""Instances that the checks run the mechanisms on."""

import random
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from mechanisms import Lottery, certify_lottery, certify_realization
from mechanisms.core.allocation import Allocation
from verify.claims import Backed, Requirement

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
    mechanism: Callable[[Rows], Lottery[Allocation]],
    instances: dict[str, Rows],
    ratio: Fraction,
    equal: bool = False,
) -> dict[str, Backed]:
    """For each instance, the whole lottery (with `equal` marginals?) and one draw from it."""
    found, properties = {}, ["ef", "equal-marginal"] if equal else ["ef"]
    for name, rows in instances.items():
        lottery = mechanism(rows)
        wanted = Requirement("lottery", len(rows), str(ratio), properties)
        found[f"{name}-lottery"] = Backed(certify_lottery(rows, lottery, ratio), wanted)
        found[f"{name}-draw"] = certified_draw(rows, lottery.draw(0), ratio)
    return found


def certified_draw(rows: Rows, allocation: Allocation, ratio: Fraction) -> Backed:
    wanted = Requirement("realization", len(rows), str(ratio))
    return Backed(certify_realization(rows, allocation, ratio), wanted)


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


def tight_for_plain_rounding(levels: Sequence[int]) -> list[int]:
    """For n = sum(levels) + 1, which each level divides: a chore of cost n, and n of each level.

    The MMS is n. With uniform fractions each level leads a slot, so the slots allow 2n − 1.
    """
    agents = sum(levels) + 1
    return [agents] + [level for level in levels for _ in range(agents)]


def at_the_threshold(agents: int, above: int = 0) -> list[int]:
    """For n ≥ 20: L is 20n, and Γ is exactly 1.95 plus `above` / 20n²."""
    levels = [10 * agents, 5 * agents, 4 * agents - 10]
    row = [20 * agents] + [level for level in levels for _ in range(agents)]
    return [*row[:-1], row[-1] + above]


def with_nearly_large_chores(agents: int) -> list[int]:
    """For n ≥ 40: a hard agent with chores of exactly 0.94, of 0.9401 and of 1."""
    return [10_000, 9_401, 9_400] + [5_000] * (agents - 2) + [2_500] * agents + [2_000] * agents


def among_easy_agents(agents: int, hard_rows: Rows) -> Rows:
    """The others are only just easy. Agents are shuffled, and agree on about half of the chores."""
    dice = random.Random(f"{agents} {len(hard_rows)}")
    rows = hard_rows + [at_the_threshold(agents)] * (agents - len(hard_rows))
    chores = max(map(len, rows))
    common, shuffled = dice.sample(range(chores), chores), []
    for row in dice.sample(rows, agents):
        places, moved = common.copy(), dice.sample(range(chores), chores * 2 // 5)
        for one, other in zip(moved, moved[1:] + moved[:1]):
            places[one] = common[other]
        shuffled.append([row[place] if place < len(row) else 0 for place in places])
    return shuffled


def near_tight(levels: Sequence[int], hard: int) -> Rows:
    """Plain rounding reaches 2 − 1/n for each hard agent but the third, who is only just hard."""
    agents, row = sum(levels) + 1, tight_for_plain_rounding(levels)
    rows = [at_the_threshold(agents, above=1) if i == 2 else row for i in range(hard)]
    return among_easy_agents(agents, rows)
