"""The maximin share of goods: the most that the least of n bundles can be worth."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from mechanisms.core.allocation import Allocation, allocate
from mechanisms.core.rationals import common_unit

_MAX_STEPS = 100_000


class MaxMin(NamedTuple):
    """The share lies from `low`, which the partition reaches, to `high`."""

    low: Fraction
    high: Fraction
    partition: Allocation


def upper_bound(row: Sequence[Fraction], agents: int) -> Fraction:
    """Some n − k bundles hold none of the k best goods."""
    left, bounds = sum(row, Fraction(0)), []
    for k, value in zip(range(agents), [*sorted(row, reverse=True), Fraction(0)]):
        bounds.append(left / (agents - k))
        left -= value
    return min(bounds)


def max_min_share(row: Sequence[Fraction], agents: int) -> MaxMin:
    """Best goods first, each to every bundle in turn, while the best partition can be beaten.

    >>> str(max_min_share(list(map(Fraction, (3, 3, 2, 2, 2))), 2).high)
    '6'
    """
    unit = common_unit(row) or Fraction(1)
    order = sorted(range(len(row)), key=row.__getitem__, reverse=True)
    values, ceiling = [int(row[e] / unit) for e in order], int(upper_bound(row, agents) / unit)
    left = [sum(values)]
    for value in values:
        left.append(left[-1] - value)
    best, best_owners, steps = -1, tuple[int, ...](), 0
    stack: list[tuple[tuple[int, ...], tuple[int, ...]]] = [((), (0,) * agents)]
    while stack and best < ceiling and (steps < _MAX_STEPS or best < 0):
        owners, loads = stack.pop()
        placed, steps = len(owners), steps + 1
        if sum(best + 1 - load for load in loads if load <= best) > left[placed]:
            continue
        if placed == len(values):
            best, best_owners = min(loads), owners
            continue
        # A good in a bundle that is full already could as well be in the least one.
        for load in sorted({*loads}, reverse=True):
            if load < ceiling or load == min(loads):
                j = loads.index(load)
                grown = (*loads[:j], load + values[placed], *loads[j + 1 :])
                stack.append(((*owners, j), grown))
    partition = allocate(agents, len(row), zip(best_owners, order))
    return MaxMin(best * unit, (ceiling if stack else best) * unit, partition)
