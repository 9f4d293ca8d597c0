"""Lazy, exact lotteries: one description gives both a seeded draw and the whole distribution."""

import math
import numbers
import operator
import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, Generic, Protocol, TypeVar

from flint import fmpq

from .errors import InputError
from .rationals import advice_on_floats, as_fraction, rational

MAX_OUTCOMES = 100_000
_SHORT = 8
T = TypeVar("T")
U = TypeVar("U")


class Dice(Protocol):
    def randrange(self, stop: int, /) -> int: ...


class LotteryTooLarge(InputError):
    """Listing was refused. `size` counts the ways its random choices can fall."""

    def __init__(self, size: int, limit: int) -> None:
        super().__init__(size, limit)
        self.size, self.limit = size, limit

    def __str__(self) -> str:
        size = f"{self.size:,}" if self.size < 10**24 else f"{Decimal(self.size):.2e}"
        return (
            f"the lottery has up to {size} outcomes, too many to list (the limit here is "
            f"{self.limit:,}); draw one allocation instead"
        )


class RoundedFloats(InputError):
    """Probabilities given as floats miss their sum of 1."""


def from_floats(given: list[Any]) -> list[Any]:
    """Floats are read as decimals, or else in binary, so that the sum is exactly 1."""
    floats = [isinstance(p, numbers.Real) and not isinstance(p, numbers.Rational) for p in given]
    if not any(floats):
        return given
    if not all(math.isfinite(p) for p, is_float in zip(given, floats) if is_float):
        raise RoundedFloats("a probability is a float that is not finite")
    decimals = list(map(rational, given))
    binary = [fmpq(*p.as_integer_ratio()) if f else d for p, f, d in zip(given, floats, decimals)]
    for exact in (decimals, binary):
        if sum(exact) == 1:
            return exact
    total = f"probabilities must sum to 1, but sum to {sum(decimals)}"
    raise RoundedFloats(total + advice_on_floats(given))


class _NotALottery(InputError, TypeError):
    pass


class Lottery(ABC, Generic[T]):
    """A finite distribution, made with the static methods and chained with `then` and `map`.

    >>> coins = Lottery.uniform([0, 1]).then(lambda a: Lottery.uniform([a, a + 1]))
    >>> [(str(probability), heads) for probability, heads in coins.outcomes()]
    [('1/4', 0), ('1/2', 1), ('1/4', 2)]
    """

    @staticmethod
    def certain(value: U) -> "Lottery[U]":
        return Indexed(1, lambda _: [value])

    @staticmethod
    def uniform(values: Iterable[U]) -> "Lottery[U]":
        listed = list(values)
        if not listed:
            raise InputError("a uniform lottery needs at least one value")
        return Indexed(len(listed), partial(map, listed.__getitem__))

    @staticmethod
    def weighted(outcomes: Iterable[tuple[Any, U]]) -> "Lottery[U]":
        """From (probability, value) pairs whose probabilities sum to exactly 1."""
        listed = list(outcomes)
        given = [probability for probability, _ in listed]
        exact = list(map(rational, from_floats(given)))
        if any(p < 0 for p in exact):
            raise InputError(f"probabilities must be nonnegative, but one is {min(exact)}")
        if sum(exact) != 1:
            raise InputError(
                f"probabilities must sum to 1, but sum to {sum(exact)}{advice_on_floats(given)}"
            )
        total = math.lcm(*(int(p.q) for p in exact))
        weights = [(int((p * total).p), value) for p, (_, value) in zip(exact, listed) if p]
        return Streamed(total, len(weights), lambda: iter(weights))

    @staticmethod
    def subsets(values: Iterable[U], size: int) -> "Lottery[tuple[U, ...]]":
        """A uniformly random subset of that size, in the order given."""
        listed = list(values)
        if not 0 <= size <= len(listed):
            raise InputError(f"{len(listed)} values have no subset of size {size}")

        def subset(rank: int) -> tuple[U, ...]:
            chosen: list[U] = []
            for index, value in enumerate(listed):
                if len(chosen) == size:
                    break
                with_it = math.comb(len(listed) - index - 1, size - len(chosen) - 1)
                if rank < with_it:
                    chosen.append(value)
                else:
                    rank -= with_it
            return tuple(chosen)

        return Indexed(math.comb(len(listed), size), partial(map, subset))

    @staticmethod
    def permutations(values: Iterable[U]) -> "Lottery[tuple[U, ...]]":
        """A uniformly random order."""
        listed = list(values)

        def permutation(rank: int) -> tuple[U, ...]:
            left, order = listed.copy(), []
            while left:
                rank, index = divmod(rank, len(left))
                order.append(left.pop(index))
            return tuple(order)

        return Indexed(math.factorial(len(listed)), partial(map, permutation))

    def then(self, follow: Callable[[T], "Lottery[U]"]) -> "Lottery[U]":
        """Draw from this lottery, then from the one that `follow` makes of the result."""
        return Chained(self, follow)

    def map(self, change: Callable[[T], U]) -> "Lottery[U]":
        return _Mapped(self, change)

    def draw(self, seed: int | Dice) -> T:
        """One outcome, from a seed or any source with `randrange`. Nothing else is built."""
        return self._draw(
            seed if hasattr(seed, "randrange") else random.Random(operator.index(seed))
        )

    def outcomes(self, limit: int = MAX_OUTCOMES) -> list[tuple[Fraction, T]]:
        """Each distinct outcome with its probability; raises LotteryTooLarge past `limit`."""
        merged: dict[object, tuple[fmpq, T]] = {}
        for walked, (probability, value, size) in enumerate(self._paths(), start=1):
            if max(size, walked) > limit:
                raise LotteryTooLarge(max(size, walked), limit)
            key = _hashable(value)
            merged[key] = (merged[key][0] + probability if key in merged else probability, value)
        return [(as_fraction(probability), value) for probability, value in merged.values()]

    def __iter__(self) -> Iterator[tuple[Fraction, T]]:
        return iter(self.outcomes())

    @abstractmethod
    def _draw(self, dice: Dice) -> T: ...

    @abstractmethod
    def _paths(self) -> Iterator[tuple[fmpq, T, int]]:
        """Each path's probability and value, and how many there are if all branch like it."""


@dataclass(frozen=True, eq=False)
class Indexed(Lottery[T]):
    """`count` equally likely values, of which `values_at` builds any run."""

    count: int
    values_at: Callable[[range], Iterable[T]]

    def _draw(self, dice: Dice) -> T:
        index = dice.randrange(self.count) if self.count > 1 else 0
        return next(iter(self.values_at(range(index, index + 1))))

    def _paths(self) -> Iterator[tuple[fmpq, T, int]]:
        probability = fmpq(1, self.count)
        return ((probability, value, self.count) for value in self.values_at(range(self.count)))


@dataclass(frozen=True, eq=False)
class Streamed(Lottery[T]):
    """At most `most` (weight, value) pairs, weighing `total`; a draw stops at the one it hits."""

    total: int
    most: int
    stream: Callable[[], Iterator[tuple[int, T]]]

    def _draw(self, dice: Dice) -> T:
        ticket = dice.randrange(self.total)
        for weight, value in self.stream():
            ticket -= weight
            if ticket < 0:
                return value
        raise ArithmeticError("a lottery's weights fall short of their total")

    def _paths(self) -> Iterator[tuple[fmpq, T, int]]:
        return iter(self._short_list) if self.most <= _SHORT else self._streamed_paths()

    def _streamed_paths(self) -> Iterator[tuple[fmpq, T, int]]:
        return ((fmpq(weight, self.total), value, self.most) for weight, value in self.stream())

    @cached_property
    def _short_list(self) -> list[tuple[fmpq, T, int]]:
        return list(self._streamed_paths())


@dataclass(frozen=True, eq=False)
class _Mapped(Lottery[U], Generic[T, U]):
    source: Lottery[T]
    change: Callable[[T], U]

    def _draw(self, dice: Dice) -> U:
        return self.change(self.source._draw(dice))

    def _paths(self) -> Iterator[tuple[fmpq, U, int]]:
        return ((chance, self.change(value), size) for chance, value, size in self.source._paths())


@dataclass(frozen=True, eq=False)
class Chained(Lottery[U], Generic[T, U]):
    """A draw from `first`, and then one from the `second` lottery that its value leads to."""

    first: Lottery[T]
    follow: Callable[[T], Lottery[U]]

    def _draw(self, dice: Dice) -> U:
        return self.second(self.first._draw(dice))._draw(dice)

    def _paths(self) -> Iterator[tuple[fmpq, U, int]]:
        for probability, value, size in self.first._paths():
            for conditional, result, branches in self.second(value)._paths():
                yield probability * conditional, result, size * branches

    def second(self, value: T) -> Lottery[U]:
        second = self.follow(value)
        if not isinstance(second, Lottery):
            raise _NotALottery(
                "the function given to `then` must return a Lottery; did you mean `map`?"
            )
        return second


def _hashable(value: Any) -> object:
    try:
        hash(value)
    except TypeError:
        if isinstance(value, dict):
            return dict, _hashable(list(value.items()))
        return tuple(map(_hashable, value)) if isinstance(value, Iterable) else object()
    return value
