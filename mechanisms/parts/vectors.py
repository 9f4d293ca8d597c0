"""Vectors over the chores that have one value nearly everywhere, at a price that ignores m."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from flint import fmpq

from ..core.costs import ZERO


@dataclass(frozen=True)
class Vector:
    """Arithmetic is chore by chore, and a number stands for a constant vector.

    >>> ((1 - Vector.of([0, 2])) * fmpq(1, 2)).row(4)
    [0, 1/2, 0, 1/2]
    """

    usual: fmpq
    exceptions: Mapping[int, fmpq] = field(default_factory=dict)

    @staticmethod
    def of(chores: Iterable[int]) -> "Vector":
        """1 on these chores, and 0 elsewhere."""
        return Vector(ZERO, dict.fromkeys(chores, fmpq(1)))

    @staticmethod
    def average(vectors: Sequence["Vector"]) -> "Vector":
        """Reads each exception once, which adding them in turn would not."""
        usual, totals = sum((vector.usual for vector in vectors), ZERO), dict[int, fmpq]()
        for vector in vectors:
            for chore, value in vector.exceptions.items():
                totals[chore] = totals.get(chore, usual) + value - vector.usual
        return Vector(usual, totals) * fmpq(1, len(vectors))

    def __getitem__(self, chore: int) -> fmpq:
        return self.exceptions.get(chore, self.usual)

    def row(self, chores: int) -> list[fmpq]:
        row = [self.usual] * chores
        for chore, value in self.exceptions.items():
            row[chore] = value
        return row

    def combine(self, other: "Operand", rule: Callable[[fmpq, fmpq], fmpq]) -> "Vector":
        if not isinstance(other, Vector):
            other = Vector(fmpq(other))
        chores = self.exceptions.keys() | other.exceptions.keys()
        return Vector(rule(self.usual, other.usual), {e: rule(self[e], other[e]) for e in chores})

    def __add__(self, other: "Operand") -> "Vector":
        return self.combine(other, operator.add)

    def __mul__(self, other: "Operand") -> "Vector":
        return self.combine(other, operator.mul)

    def __sub__(self, other: "Operand") -> "Vector":
        return self.combine(other, operator.sub)

    def __rsub__(self, number: int) -> "Vector":
        return Vector(fmpq(number)) - self


Operand = Vector | fmpq | int
