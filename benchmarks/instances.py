"""Large instances for the draw and growth benchmarks."""

import json
import random
from pathlib import Path

Rows = list[list[object]]


def random_costs(agents: int, chores: int, top: int = 10**6) -> Rows:
    dice = random.Random(0)
    return [[dice.randint(1, top) for _ in range(chores)] for _ in range(agents)]


def example_4_3(hard: int, alike: bool, agents: int = 100, chores: int = 9901) -> Rows:
    """Hard agents have the example's costs. The rest rank the chores alike, or each at random."""
    dice, large = random.Random(0), (chores - 1) // (agents - 1)
    rows = [[0.01] * chores] * agents if alike else random_costs(agents, chores, 1000)
    for agent in range(hard):
        rows[agent] = [0.01] * chores
        rows[agent][0 if alike else dice.randrange(chores)] = large / 100
    return rows


def all_hard(plateau: int, agents: int = 100, chores: int = 9901) -> Rows:
    """Each has a chore worth her share, `plateau` worth about a third of it, and small ones.

    Costs and rankings are random, so every pair has its own denominators. The plateau decides the
    case of `pairing`: (a) with none, mostly (b) with just over n/4 chores, (c) with over n.
    """
    dice, rows = random.Random(0), Rows()
    for _ in range(agents):
        small = [dice.randint(500_000, 10**6) for _ in range(chores - plateau - 1)]
        percent = dice.randint(28, 38)
        share = 100 * sum(small) // (100 * (agents - 1) - percent * plateau)
        row: list[object] = [share, *[share * percent // 100] * plateau, *small]
        dice.shuffle(row)
        rows.append(row)
    return rows


def opposed(chores: int) -> Rows:
    """No pair of chores is ordered alike by both agents, so Lemma B.1 can merge none."""
    return [list(range(chores, 0, -1)), list(range(1, chores + 1))]


def saved(rows: Rows, folder: str) -> Path:
    path = Path(folder, "instance.json")
    path.write_text(json.dumps({"costs": rows}))
    return path
