"""How a certificate is refused, and the limit on work.

What can cost more than the file is long pays from a count of steps. Paying can only refuse a
certificate, so no argument in the other files depends on a price here.
"""

import marshal
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar, copy_context
from fractions import Fraction
from itertools import islice
from operator import mul
from typing import Any, TypeVar

MAX_STEPS = 11_000_000  # no price may rise against this: stored certificates must stay valid
STEPS_LEFT: ContextVar[list[int]] = ContextVar("steps left")
T = TypeVar("T")
Counts = tuple[int, ...]
# Coefficients of 1, ε, ε², …: at equal length, tuple order is their order for all small ε.
Polynomial = tuple[Fraction, ...]


class Rejected(Exception):
    """The certificate establishes nothing."""


class Invalid(Rejected):
    """It is well formed, but its evidence does not establish its claim."""


class Unreadable(Rejected):
    """It is not in the format, or is past a limit."""


def limited(task: Callable[[], T]) -> T:
    """task(), with a count of its own. Outside this call nothing is counted."""
    context = copy_context()
    context.run(STEPS_LEFT.set, [MAX_STEPS])
    return context.run(task)


def spend(steps: int) -> None:
    if left := STEPS_LEFT.get(None):
        left[0] -= steps
        if left[0] < 0:
            raise Unreadable(f"checking it takes more than the limit of {MAX_STEPS:,} steps")


def bits(*numbers: Fraction | int) -> int:
    return sum(x.numerator.bit_length() + (x.denominator - 1).bit_length() for x in numbers)


def afford(x: Fraction | int, y: Fraction | int, times: int = 1) -> None:
    """Pay for that many products of numbers as long as x and y. One of fractions counts as four."""
    spend(bits(x) * bits(y) // 200_000 * times)


def size(value: Any) -> int:
    """In bytes, of integers in tuples and lists. This version of the format never changes."""
    return len(marshal.dumps(value, 2))


def metered(items: Iterable[T], each: int = 1, stored: bool = False) -> Iterator[T]:
    """The same items. They cost more when they are large, or stored with many others."""
    source, seen = iter(items), 0
    while batch := list(islice(source, 32)):
        spend(max(each * len(batch), size(batch) // 140) * (1 + stored * seen // 50_000))
        seen += len(batch)
        yield from batch


def distinct(items: Iterable[Counts]) -> set[Counts]:
    """set(items)"""
    found: set[Counts] = set()
    for item in items:
        spend(len(item) // 50 if item in found else len(item) * 4 // 5)
        found.add(item)
    return found


def zeros(rows: int, columns: int, up_to: int) -> list[list[int]]:
    """A table of zeros, whose entries may grow to `up_to`."""
    spend(rows * columns // 4 + rows * columns * (up_to.bit_length() // 250))
    return [[0] * columns for _ in range(rows)]


def least(pairs: Iterable[tuple[Counts, Counts]]) -> dict[Counts, Counts]:
    """The least value of each key."""
    best: dict[Counts, Counts] = {}
    for key, value in metered(pairs, each=2):
        if key not in best:
            spend(5 * max(2, size((key, value)) // 140))
        best[key] = min(value, best.get(key, value))
    return best


def counted(choices: range, longest: int) -> range:
    """The same choices, each of which leads to a few numbers about as long as `longest`."""
    spend(len(choices) * (1 + longest.bit_length() // 500))
    return choices


def dot(left: Sequence[int], right: Sequence[int]) -> int:
    """Σ left[e] · right[e], for nonnegative entries."""
    area = max(left, default=0).bit_length() * max(right, default=0).bit_length()
    spend(len(left) * (10_000 + area) // 100_000)
    return sum(map(mul, left, right))


def plus(base: Polynomial, p: Polynomial, a: Fraction, b: Fraction = Fraction(0)) -> Polynomial:
    """base + p · (a + bε), to as many coefficients as base has."""
    spend(5 * len(base) + bits(*base, *p, a, b) ** 2 // 50_000)
    zero = (Fraction(0),)
    return tuple(x + a * y + b * z for x, y, z in zip(base, p + zero, zero + p))


def whole(numbers: Sequence[Fraction], uses: int = 0) -> tuple[list[int], int]:
    """The numbers times their least common denominator, and that denominator."""
    scale = 1
    for denominator in {x.denominator for x in numbers}:
        spend(scale.bit_length() * denominator.bit_length() // 500_000)
        scale = math.lcm(scale, denominator)
    spend((uses or len(numbers)) * (scale.bit_length() // 250))
    return [x.numerator * (scale // x.denominator) for x in numbers], scale
