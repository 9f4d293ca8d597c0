"""The costs that a claim is about, when not all."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from .calling.predicates import Predicate

Rows = Sequence[Sequence[Fraction]]


class Restriction(NamedTuple):
    holds: Callable[[Rows], bool]  # on plain numbers and on symbols, which cannot be hashed
    nearest: Callable[[Rows, random.Random], Rows]  # costs like those, of which it holds


def _is_bivalued(rows: Rows) -> bool:
    values: list[Fraction] = []
    for cost in (cost for row in rows for cost in row):
        if cost not in values:
            if len(values) == 2:
                return False
            values.append(cost)
    return True


def _on_two_values(rows: Rows, dice: random.Random, low: int, high: int) -> Rows:
    cuts = [dice.choice([Fraction(0), *row]) for row in rows]
    cuts = cuts[:1] * len(rows) if dice.random() < 0.5 else cuts
    return [[Fraction(high if cost > cut else low) for cost in row] for row, cut in zip(rows, cuts)]


def _bivalued(rows: Rows, dice: random.Random) -> Rows:
    low = dice.choice([0, 1, 1, 1, 2, 3, 10])
    return _on_two_values(rows, dice, low, low + dice.choice([1, 1, 2, 3, 4, 9, 100]))


def _positive(rows: Rows, dice: random.Random) -> Rows:
    least = Fraction(1, dice.choice([1, 1, 2, 1000]))
    return [[cost or least for cost in row] for row in rows]


# In this order, each `nearest` keeps what the earlier ones brought about, where both can hold.
RESTRICTIONS = {
    "bivalued": Restriction(_is_bivalued, _bivalued),
    "binary": Restriction(
        lambda rows: all(cost in (0, 1) for row in rows for cost in row),
        lambda rows, dice: _on_two_values(rows, dice, 0, 1),
    ),
    "positive": Restriction(lambda rows: all(cost > 0 for row in rows for cost in row), _positive),
    "same-order": Restriction(
        lambda rows: all(a >= b for row in rows for a, b in pairwise(row)),
        lambda rows, _: [sorted(row, reverse=True) for row in rows],
    ),
}


def _guesses(rows: Rows, dice: random.Random) -> Iterator[Rows]:
    yield rows
    yield from (restriction.nearest(rows, dice) for restriction in RESTRICTIONS.values())
    yield [sorted(row) for row in rows]
    yield [rows[0]] * len(rows)
    for total in (1, 100, 1000, 10, len(rows), len(rows[0])):
        yield [[cost * total / (sum(row) or 1) for cost in row] for row in rows]


@dataclass(frozen=True)
class Domain:
    """Where the built-in restrictions and the user's own all hold."""

    built_in: tuple[str, ...] = ()
    own: tuple[Predicate, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.built_in or self.own)

    def __str__(self) -> str:
        return " and ".join([*self.built_in, *(predicate.name for predicate in self.own)])

    def narrowed(self, rows: Rows) -> Rows | None:
        """The same costs, or None outside. Binary symbols turn plain, so any code can take them."""
        if not all(RESTRICTIONS[name].holds(rows) for name in self.built_in):
            return None
        if "binary" in self.built_in:
            rows = [[Fraction(int(cost > 0)) for cost in row] for row in rows]
        return rows if all(predicate(rows) for predicate in self.own) else None

    def contains(self, rows: Rows) -> bool:
        return self.narrowed(rows) is not None

    @property
    def shares_two_values(self) -> bool:
        """Then a lie uses the same two, even where the others' reports show only one of them."""
        return "bivalued" in self.built_in

    def allows(self, rows: Rows, liar: int, lie: Sequence[Fraction]) -> bool:
        shared = not self.shares_two_values or _is_bivalued([*rows, lie])
        return shared and self.contains([*rows[:liar], lie, *rows[liar + 1 :]])

    def near(self, rows: Rows, dice: random.Random) -> Iterator[Rows]:
        """Costs like those, which may be inside. A domain of the user's can only be guessed at."""
        for guess in _guesses(rows, dice) if self.own else [rows]:
            for name, restriction in RESTRICTIONS.items():
                if name in self.built_in and not restriction.holds(guess):
                    guess = restriction.nearest(guess, dice)
            yield guess

    def lies_near(
        self, rows: Rows, lie: Sequence[Fraction], dice: random.Random
    ) -> Iterator[Sequence[Fraction]]:
        """Reports like that one which may be allowed; the last uses only values in the costs."""
        yield from (guess[0] for guess in self.near([lie], dice))
        values = [cost for row in rows for cost in row]
        yield from (guess[0] for guess in self.near([dice.choices(values, k=len(lie))], dice))
