"""Makespan cases: the public ones where they are present, and seeded ones of the same kinds."""

import json
import random
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from .measuring import PUBLIC_CASES


class Case(NamedTuple):
    name: str
    costs: list[int]
    bundles: int
    expected: int | None = None


def public_cases() -> Iterator[Case]:
    for path in sorted(PUBLIC_CASES.glob("makespan_*.json")):
        data = json.loads(path.read_text(), parse_float=Fraction)
        costs = [Fraction(cost) for cost in data["costs"][0]]
        scale = 10 if any(cost.denominator > 1 for cost in costs) else 1  # the peers need integers
        expected = int(Fraction(data["expected"]["mms"][0]) * scale)
        name = path.stem.removeprefix("makespan_")
        yield Case(name, [int(cost * scale) for cost in costs], data["bundles"], expected)


def generated_cases(seed: int) -> Iterator[Case]:
    dice = random.Random(seed)
    sizes = [
        (50, 5),
        (50, 10),
        (50, 20),
        (50, 25),
        (100, 10),
        (100, 25),
        (100, 40),
        (160, 5),
        (160, 50),
    ]
    for (items, bundles), top in ((size, top) for size in sizes for top in (100, 1000, 10_000)):
        uniform = [dice.randint(1, top) for _ in range(items)]
        yield Case(f"uniform {items}/{bundles} to {top}", uniform, bundles)
        small = [dice.randint(1, top // 5) for _ in range(items // 50)]
        near_equal = [dice.randint(top * 9 // 10, top) for _ in range(items - len(small))]
        yield Case(f"near-equal {items}/{bundles} to {top}", near_equal + small, bundles)
    for bundles in (20, 30, 40, 50):
        triplets = []
        for _ in range(bundles):
            first = dice.randint(380, 490)
            second = dice.randint(250, (1000 - first) // 2)
            triplets += [first, second, 1000 - first - second]
        yield Case(f"perfect triplets {3 * bundles}/{bundles}", triplets, bundles, 1000)
    for bundles in (46, 48, 50):
        yield Case(f"middling 120/{bundles}", [dice.randint(20, 100) for _ in range(120)], bundles)
