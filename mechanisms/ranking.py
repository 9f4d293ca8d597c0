"""An agent's order of the chores, and its division into blocks."""

from collections.abc import Sequence
from typing import Any


def ranking(row: Sequence[Any], padded_to: int = 0) -> list[int]:
    """Chores from dearest to cheapest; ties go by index, and dummies up to `padded_to` come last.

    >>> ranking([1, 3, 0, 3], padded_to=5)
    [1, 3, 0, 2, 4]
    """
    real = sorted(range(len(row)), key=row.__getitem__, reverse=True)
    return real + list(range(len(row), padded_to))


def blocks_of(order: Sequence[int], size: int) -> list[Sequence[int]]:
    return [order[start : start + size] for start in range(0, len(order), size)]
