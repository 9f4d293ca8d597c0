"""The linear program's exact entries: what each allocation adds to each constraint."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from operator import mul

from flint import fmpq

from mechanisms.core.rationals import rational

from .constraints import Constraint
from .menus import Column, Menus
from .reports import Profile

ZERO = fmpq(0)


class Matrix:
    """At one ε. A constraint holds if its entries, weighted by chances, sum to at most 0."""

    def __init__(self, menus: Menus, constraints: Sequence[Constraint], eps: Fraction) -> None:
        self.menus = menus
        reports = menus.reports
        costs = [[cost.at(eps) for cost in row] for row in reports.costs]
        # For each profile: a row, a report, and its entry for each copy that any such agent holds.
        self._terms: dict[Profile, list[tuple[int, int, list[fmpq]]]] = defaultdict(list)
        self._bounds: dict[Profile, dict[int, fmpq]] = defaultdict(dict)
        for row, constraint in enumerate(constraints):
            for (profile, report), coefficients in constraint.terms(costs):
                rates = [rational(x) / profile.count(report) for x in coefficients]
                self._terms[profile].append((row, report, rates))
            # A profile's chances sum to 1, so a constant can go into each of its columns.
            if bound := constraint.bound(reports):
                self._bounds[constraint.profile][row] = rational(bound)

    def column(self, column: Column) -> dict[int, fmpq]:
        """By row; absent entries are 0."""
        profile, allocation = column
        held = {
            report: self.menus.counts[[b for r, b in zip(profile, allocation) if r == report]]
            .sum(0)
            .tolist()
            for report in set(profile)
        }
        entries = {row: -bound for row, bound in self._bounds[profile].items()}
        for row, report, rates in self._terms[profile]:
            entries[row] = sum(map(mul, rates, held[report]), entries.get(row, ZERO))
        return entries

    def price(self, column: Column, weights: Mapping[int, fmpq]) -> fmpq:
        """What it adds to the weighted sum of the rows."""
        entries = self.column(column).items()
        return sum((weights[row] * entry for row, entry in entries if row in weights), ZERO)

    def rates(self, profile: Profile, weights: Mapping[int, fmpq]) -> dict[int, list[fmpq]]:
        """What one copy of each chore adds to that sum, for each report that may hold it."""
        found = {report: [ZERO] * len(self.menus.reports.quantities) for report in profile}
        for row, report, rates in self._terms[profile]:
            if row in weights:
                found[report] = [x + weights[row] * y for x, y in zip(found[report], rates)]
        return found


def by_profile(columns: Iterable[Column]) -> dict[Profile, list[Column]]:
    groups: dict[Profile, list[Column]] = defaultdict(list)
    for column in columns:
        groups[column[0]].append(column)
    return groups
