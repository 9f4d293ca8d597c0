"""Strict access to untrusted JSON: exact numbers, and errors that name the place."""

import json
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from .work import Invalid, Unreadable, spend, whole

MAX_DIGITS = 100_000
MAX_QUANTITY = 1_000_000
RATIONAL = re.compile(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")


class Node:
    """A JSON value and the path to it."""

    def __init__(self, value: object, path: str) -> None:
        self.value, self.path = value, path

    def require(self, holds: object, otherwise: str) -> None:
        if not holds:
            raise Invalid(f"{self.path}: {otherwise}")

    def expected(self, what: str) -> Unreadable:
        return Unreadable(f"{self.path or 'the file'}: expected {what}")

    def fields(self) -> dict[str, object]:
        if not isinstance(self.value, dict):
            raise self.expected("an object")
        return self.value

    def only(self, *keys: str) -> None:
        """Refuse other keys: a reader could take them for something that was checked."""
        if not self.fields().keys() <= set(keys):
            raise self.expected(f"no keys but {', '.join(keys)}")

    def __getitem__(self, key: str) -> "Node":
        if key not in self.fields():
            raise self.expected(f'the key "{key}"')
        return Node(self.fields()[key], f"{self.path}.{key}".lstrip("."))

    def values(self, length: int | None = None) -> list[object]:
        if not isinstance(self.value, list):
            raise self.expected("a list")
        found = len(self.value)
        self.require(length in (None, found), f"has {found} entries, not {length}")
        return self.value

    def items(self, length: int | None = None) -> list["Node"]:
        return [self.entry(index, value) for index, value in enumerate(self.values(length))]

    def entry(self, index: int, value: object) -> "Node":
        return Node(value, f"{self.path}[{index}]")

    def word(self, choices: Iterable[str]) -> str:
        if not isinstance(self.value, str) or self.value not in choices:
            raise self.expected(f"one of {', '.join(choices)}")
        return self.value

    def integer(self, low: int, high: int) -> int:
        if type(self.value) is not int:
            raise self.expected("an integer")
        self.require(low <= self.value <= high, f"is not between {low} and {high}")
        return self.value

    def quantity(self) -> int:
        if type(self.value) is int and self.value > MAX_QUANTITY:
            raise self.expected(f"at most the limit of {MAX_QUANTITY:,}")
        return self.integer(1, MAX_QUANTITY)

    def rational(self) -> Fraction:
        if type(self.value) is int:
            return Fraction(self.value)
        match = RATIONAL.fullmatch(self.value) if isinstance(self.value, str) else None
        if not match or match.end() > MAX_DIGITS:
            raise self.expected(f'a rational such as "4/3", of at most {MAX_DIGITS:,} characters')
        spend(match.end() ** 2 // 10_000)
        # Decimal is exact here, and int() alone refuses more than 4,300 digits.
        return Fraction(int(Decimal(match[1])), int(Decimal(match[2] or 1)))

    def nonnegative(self) -> Fraction:
        number = self.rational()
        self.require(number >= 0, "is negative")
        return number

    def scaled(self, length: int | None = None) -> tuple[list[int], int]:
        """A list of nonnegative rationals, as integers and their common denominator."""
        values = self.values(length)
        if not set(map(type, values)) <= {str, int}:
            raise self.expected('a list of rationals such as "4/3"')
        if all(type(x) is str and len(x) < 19 and x.isascii() and x.isdigit() for x in values):
            return [int(str(value)) for value in values], 1  # only quicker
        places = {value: index for index, value in enumerate(values)}
        parsed = {value: self.entry(index, value).rational() for value, index in places.items()}
        self.require(all(x.numerator >= 0 for x in parsed.values()), "has a negative entry")
        integers, scale = whole(list(parsed.values()), uses=len(values))
        return list(map(dict(zip(parsed, integers)).__getitem__, values)), scale


def parse(data: bytes) -> object:
    """JSON with no repeated key, since two readers could disagree on which one counts."""

    def unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
        if len(dict(pairs)) < len(pairs):
            raise Unreadable("an object repeats a key")
        return dict(pairs)

    try:
        return json.loads(data.decode("utf-8-sig"), object_pairs_hook=unique, parse_constant=int)
    except RecursionError:
        raise Unreadable("not JSON that can be read: nested too deeply") from None
    except ValueError as error:
        raise Unreadable(f"not JSON that can be read: {error}") from None


def show(number: Fraction) -> str:
    top, bottom = (f"{Decimal(part):f}" for part in number.as_integer_ratio())
    return top if bottom == "1" else f"{top}/{bottom}"


def count(number: int, noun: str) -> str:
    return f"{number} {noun}" + "s" * (number != 1)
