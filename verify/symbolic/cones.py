"""Cells cut out by linear comparisons without constants, kept as their extreme rays.

This is the double description method on integers. The rays span the cell's closure, and the cell
is that closure without the faces on which a strict inequality is tight.
"""

import math
from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

Vector = tuple[int, ...]
MAX_RAYS = 150  # beyond this, a cut costs more than a question to Z3


class Cone(NamedTuple):
    """Never empty, and inside the nonnegative orthant. Each inequality so far has one bit."""

    rays: Sequence[Vector]
    tight: Sequence[int]  # for each ray, the inequalities that it meets with equality
    strict: int
    inequalities: int

    @staticmethod
    def of_all(size: int, descending: bool = False, positive: bool = False) -> "Cone":
        rays = [
            tuple(int(e <= k if descending else e == k) for e in range(size)) for k in range(size)
        ]
        # Inequality k is x[k] ≥ 0, or x[k] ≥ x[k + 1] if descending, with 0 after the last.
        every = (1 << size) - 1
        strict = (every ^ every >> 1 if descending else every) if positive else 0
        return Cone(rays, [every ^ 1 << k for k in range(size)], strict, size)

    def values(self, form: Vector) -> list[int]:
        return [sum(map(mul, form, ray)) for ray in self.rays]

    def sides(self, values: Sequence[int]) -> tuple[bool, bool]:
        """Whether a form with those values is at most 0 somewhere, and positive somewhere."""
        if max(values, default=0) <= 0:
            return True, False
        if min(values) < 0:
            return True, True
        violated = self.strict  # on the whole face where the form is 0
        for value, tight in zip(values, self.tight):
            if not value:
                violated &= tight
        return not violated, True

    def cut(self, values: Sequence[int], positive: bool) -> "Cone":
        """The part where the form is positive, or else at most 0. `sides` must allow it."""
        bit, rays, tights = 1 << self.inequalities, [], []
        kept, dropped = [], []
        for value, ray, tight in zip(values, self.rays, self.tight):
            if not value:
                rays.append(ray)
                tights.append(tight | bit)
            elif (value > 0) == positive:
                rays.append(ray)
                tights.append(tight)
                kept.append((abs(value), ray, tight))
            else:
                dropped.append((abs(value), ray, tight))
        needed = len(self.rays[0]) - 2
        for a, ours, our_tight in kept:
            for b, theirs, their_tight in dropped:
                shared = our_tight & their_tight
                if shared.bit_count() >= needed and self._is_edge(shared):
                    crossing = [b * x + a * y for x, y in zip(ours, theirs)]
                    content = math.gcd(*crossing)
                    rays.append(
                        tuple(crossing if content == 1 else [x // content for x in crossing])
                    )
                    tights.append(shared | bit)
        return Cone(rays, tights, self.strict | bit * positive, self.inequalities + 1)

    def _is_edge(self, shared: int) -> bool:
        return [tight & shared for tight in self.tight].count(shared) == 2

    def point(self, size: int) -> Vector:
        """The sum of the rays is tight only where all of them are, so it lies in the cell."""
        return tuple(map(sum, zip(*self.rays))) or (0,) * size
