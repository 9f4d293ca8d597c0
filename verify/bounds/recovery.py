"""From a vertex that a solver found at one ε to exact polynomials that serve for all small ε."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from mechanisms.core.rationals import rational

from .constraints import Constraint, Seat, constraints_of
from .matrix import ZERO, Matrix, by_profile
from .menus import Column, Menus
from .polynomials import direction, sign

Weights = dict[Constraint, fmpq_poly]
Sum = dict[Column, int]  # of columns, each with its sign


class Vertex(NamedTuple):
    """Exact values follow from it by solving linear equations."""

    columns: list[Column]
    tight: list[Constraint]


class Lotteries(NamedTuple):
    """An allocation's chance is its polynomial in ε, divided by the total."""

    chances: dict[Column, fmpq_poly]
    total: fmpq_poly

    def cut(self, menus: Menus) -> int:
        """The least one that allows them."""
        return 1 + max(menus.level(*column) for column in self.chances)


def weights_at(menus: Menus, vertex: Vertex, costless: Sequence[Column] = ()) -> Weights | None:
    """Those that price each profile's columns alike, and the `costless` ones at 0."""
    groups = by_profile(vertex.columns).values()
    sums = [{column: 1, first: -1} for first, *others in groups for column in others]
    bases, slopes = _entries(menus, vertex, [*sums, *({column: 1} for column in costless)])
    found = direction(bases, slopes, len(vertex.tight))
    if found is None or any(sign(weight) < 0 for weight in found):
        return None
    return {constraint: weight for constraint, weight in zip(vertex.tight, found) if sign(weight)}


def lotteries_at(menus: Menus, vertex: Vertex) -> Lotteries | None:
    """Those that meet each tight constraint with equality, if they meet the others too."""
    groups = by_profile(vertex.columns).values()
    # Each profile's first column takes what the others leave, which shrinks the system.
    sums = [{column: 1, first: -1} for first, *others in groups for column in others]
    sums.append({first: 1 for first, *_ in groups})
    bases, slopes = (list(zip(*part)) for part in _entries(menus, vertex, sums))
    found = direction(bases, slopes, len(sums))
    if found is None:
        return None
    chances: dict[Column, fmpq_poly] = defaultdict(fmpq_poly)
    for amount, signed in zip(found, sums):
        for column, factor in signed.items():
            chances[column] += factor * amount
    return confirmed(menus, chances, found[-1])


def confirmed(menus: Menus, chances: dict[Column, fmpq_poly], total: fmpq_poly) -> Lotteries | None:
    """They are lotteries, and meet every constraint, for every small enough ε."""
    reports, kept = menus.reports, {c: chance for c, chance in chances.items() if sign(chance)}
    groups = by_profile(kept)
    if sign(total) <= 0 or any(sign(chance) < 0 for chance in kept.values()):
        return None
    if any(sign(sum(map(kept.__getitem__, groups[p]), -total)) for p in reports.profiles):
        return None
    expected: dict[Seat, list[fmpq_poly]] = defaultdict(lambda: [fmpq_poly()] * menus.width)
    for (profile, allocation), chance in kept.items():
        for report, bundle in zip(profile, allocation):
            share = chance / profile.count(report)
            held = zip(expected[profile, report], menus.counts[bundle].tolist())
            expected[profile, report] = [x + copies * share for x, copies in held]
    costs = [[fmpq_poly(list(map(rational, cost))) for cost in row] for row in reports.costs]
    for constraint in constraints_of(reports):
        excess = -rational(constraint.bound(reports)) * total
        for seat, coefficients in constraint.terms(costs):
            excess = sum((a * x for a, x in zip(coefficients, expected[seat])), excess)
        if sign(excess) > 0:
            return None
    return Lotteries(kept, total)


def _entries(
    menus: Menus, vertex: Vertex, sums: Sequence[Sum]
) -> tuple[list[list[fmpq]], list[list[fmpq]]]:
    """For each sum of columns, its entry in each tight constraint: at ε = 0, and its slope."""

    def at(eps: int) -> list[list[fmpq]]:
        matrix = Matrix(menus, vertex.tight, Fraction(eps))
        rows = [[ZERO] * len(vertex.tight) for _ in sums]
        for row, signed in zip(rows, sums):
            for column, factor in signed.items():
                for place, entry in matrix.column(column).items():
                    row[place] += factor * entry
        return rows

    bases = at(0)
    if not menus.reports.has_eps:
        return bases, [[ZERO] * len(vertex.tight)] * len(sums)
    return bases, [[b - a for a, b in zip(*pair)] for pair in zip(bases, at(1))]
