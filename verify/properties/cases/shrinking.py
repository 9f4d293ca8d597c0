"""Making a counterexample's numbers small integers, by replaying simpler and simpler inputs."""

import math
import time
from collections.abc import Iterator
from fractions import Fraction

from mechanisms import LotteryTooLarge
from mechanisms.core.rationals import common_unit

from ..calling.outputs import Inconclusive, Mechanism
from ..questions import Setting
from .counterexamples import Case, Counterexample, Row, Trial
from .improvements import TooHard

_SECONDS = 5
_SMALL = 6


def shrunk(mechanism: Mechanism, found: Counterexample, setting: Setting) -> Counterexample:
    deadline, tried = time.monotonic() + _SECONDS, set()
    improved = True
    while improved:
        improved, rows = False, _rows(found.case)
        for simpler in _variations(rows):
            if time.monotonic() > deadline:
                return found
            if simpler in tried or _size(simpler) >= _size(rows):
                continue
            tried.add(simpler)
            agents = len(found.case.costs)
            case = Case(simpler[:agents], found.case.liar, *simpler[agents:])
            if not case.is_inside(setting.domain):
                continue
            try:
                again = Trial(mechanism, case, setting).counterexample(found.claim)
            except (LotteryTooLarge, Inconclusive, TooHard):
                continue
            if again is not None and again.claim == found.claim:
                found, improved = again, True
                break
    return found


def _rows(case: Case) -> tuple[Row, ...]:
    return case.costs if case.liar is None else (*case.costs, case.lie)


def _size(rows: tuple[Row, ...]) -> tuple[int, int]:
    numbers = [cost for row in rows for cost in row]
    return sum(x.denominator > 1 for x in numbers), sum(
        x.numerator + x.denominator for x in numbers
    )


def _variations(rows: tuple[Row, ...]) -> Iterator[tuple[Row, ...]]:
    """Bold changes first: everything at once, then a row, then a value, then one cost."""
    width = len(rows[0])
    for flat in _coarser(tuple(cost for row in rows for cost in row)):
        yield tuple(flat[index * width : (index + 1) * width] for index in range(len(rows)))
    for change in (_coarser, _lower_values, _lower_entries):
        for index, row in enumerate(rows):
            for simpler in change(row):
                yield (*rows[:index], simpler, *rows[index + 1 :])


def _coarser(row: Row) -> Iterator[Row]:
    if not any(row):
        return
    for top in (*range(_SMALL + 1), 10, 20, 50, 100, 1000):
        yield tuple(Fraction(round(cost * top / max(row))) for cost in row)
    for values in (sorted(set(row)), sorted({Fraction(0), *row})):
        yield tuple(Fraction(values.index(cost)) for cost in row)
    unit = common_unit(row)
    yield tuple(cost / unit for cost in row)
    yield tuple(cost - min(row) for cost in row)


def _lower_values(row: Row) -> Iterator[Row]:
    for value in sorted(set(row), reverse=True):
        for lower in _below(value):
            yield tuple(lower if cost == value else cost for cost in row)
    yield tuple(max(cost - 1, Fraction(0)) for cost in row)


def _lower_entries(row: Row) -> Iterator[Row]:
    for chore, cost in enumerate(row):
        for lower in _below(cost):
            yield (*row[:chore], lower, *row[chore + 1 :])


def _below(value: Fraction) -> list[Fraction]:
    whole = math.ceil(value)
    return [Fraction(x) for x in (0, 1, 2, whole // 2, whole * 7 // 8, whole - 1, whole) if x >= 0]
