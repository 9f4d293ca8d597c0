"""An agent's order of the chores, and its division into blocks."""

import math
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from .errors import InputError
from .instance import MAX_CELLS

_SHORT_ROW, _LONG_DENOMINATOR = 16, 2**1024


def ranking(row: Sequence[Any], padded_to: int = 0) -> list[int]:
    """Chores from dearest to cheapest; ties go by index, and dummies up to `padded_to` come last.

    >>> ranking([1, 3, 0, 3], padded_to=5)
    [1, 3, 0, 2, 4]
    """
    real = sorted(range(len(row)), key=_sort_keys(row).__getitem__, reverse=True)
    return real + list(range(len(row), padded_to))


def padded_rankings(rows: Sequence[Sequence[Any]], padded_to: int) -> list[list[int]]:
    if len(rows) * padded_to > MAX_CELLS:
        raise InputError(
            f"with its dummy chores this mechanism would pass the limit of {MAX_CELLS:,} costs; "
            "use rebalancing, which needs none"
        )
    return [ranking(row, padded_to) for row in rows]


def blocks_of(order: Sequence[int], size: int) -> list[Sequence[int]]:
    return [order[start : start + size] for start in range(0, len(order), size)]


def _sort_keys(row: Sequence[Any]) -> Sequence[Any]:
    """Integers in the same order, where that is cheap: they compare twenty times as fast."""
    if len(row) <= _SHORT_ROW or set(map(type, row)) != {fmpq}:
        return row
    denominators, scale = [int(cost.q) for cost in row], 1
    for denominator in set(denominators):
        if (scale := math.lcm(scale, denominator)) > _LONG_DENOMINATOR:
            return row
    return [int(cost.p) * (scale // q) for cost, q in zip(row, denominators)]
