"""The same question put to Z3 straight from the definitions, with ε as a variable.

It shares no code with the linear program but the reports and the MMS solver. It does rest on two
arguments of docs/certificates.md: symmetry, and which bundles are allowed.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import product
from operator import add, le, sub

import z3

from mechanisms import maximin_share
from verify.smt import Formula, Term, every, real, total

from .reports import Cost, Profile, ReportSet

Stock = tuple[int, ...]  # copies of each chore


def terms_of(row: Iterable[object], eps: Term) -> list[Term]:
    costs = map(Cost.of, row)
    return [real(c.base) + real(c.slope) * eps if c.slope else real(c.base) for c in costs]


class Encoding:
    """A lottery at each profile, over the allocations whose ratio is below `ratio` as ε → 0."""

    def __init__(self, reports: ReportSet, ratio: Fraction, eps: Term) -> None:
        self.reports = reports
        self.costs = [terms_of(row, eps) for row in reports.costs]
        self._allowed = [self._allowed_bundles(r, ratio) for r in range(len(reports.names))]
        self._takeable: dict[tuple[int, int], set[Stock]] = {}
        self.expected: dict[tuple[Profile, int], list[Term]] = {}  # copies of each chore
        self.lotteries = every(
            [self._lottery(*numbered) for numbered in enumerate(reports.profiles)]
        )

    def required(self) -> Formula:
        by_name = {"tie": self._truthful, "ef": self._envy_free, "equal-marginal": self._equal}
        return every([rule for name in self.reports.require for rule in by_name[name]()])

    def cost(self, truth: int, profile: Profile, reported: int) -> Term:
        """The expected true cost of an agent who makes that report at that profile."""
        return total([c * x for c, x in zip(self.costs[truth], self.expected[profile, reported])])

    def _truthful(self) -> Iterator[Formula]:
        for profile, truth in self.expected:
            others = list(profile)
            others.remove(truth)
            for lie in range(len(self.reports.names)):
                there = tuple(sorted([*others, lie]))
                if lie != truth and (there, lie) in self.expected:
                    yield self.cost(truth, profile, truth) <= self.cost(truth, there, lie)

    def _envy_free(self) -> Iterator[Formula]:
        for profile, own in self.expected:
            for other in set(profile) - {own}:
                yield self.cost(own, profile, own) <= self.cost(own, profile, other)

    def _equal(self) -> Iterator[Formula]:
        for bundle in self.expected.values():
            for copies, quantity in zip(bundle, self.reports.quantities):
                yield self.reports.agents * copies == quantity

    def _lottery(self, number: int, profile: Profile) -> Formula:
        groups = list(Counter(profile).items())
        allocations = list(self._allocations(groups, self.reports.quantities))
        chances = z3.RealVector(f"p{number}", len(allocations))
        zero = real(0)
        rules = [total(chances) == 1, *(chance >= zero for chance in chances)]
        for group, (report, members) in enumerate(groups):
            bundle = z3.RealVector(f"x{number}_{report}", len(self.reports.quantities))
            self.expected[profile, report] = bundle
            for chore, copies in enumerate(bundle):
                holding: dict[int, list[Term]] = {}
                for allocation, chance in zip(allocations, chances):
                    holding.setdefault(allocation[group][chore], []).append(chance)
                held = [count * total(ways) for count, ways in holding.items() if count]
                rules.append(members * copies == total(held))
        return every(rules)

    def _allocations(self, groups: list[tuple[int, int]], left: Stock) -> Iterator[list[Stock]]:
        """What each group of like agents holds in all, in each allowed allocation."""
        if len(groups) == 1:
            if left in self._stocks(*groups[0]):
                yield [left]
            return
        for stock in sorted(self._stocks(*groups[0])):
            if all(map(le, stock, left)):
                for rest in self._allocations(groups[1:], tuple(map(sub, left, stock))):
                    yield [stock, *rest]

    def _stocks(self, report: int, members: int) -> set[Stock]:
        """What that many agents with this report can hold between them."""
        if members == 1:
            return self._allowed[report]
        if (report, members) not in self._takeable:
            parts = product(self._stocks(report, members - 1), self._allowed[report])
            sums = {tuple(map(add, stock, bundle)) for stock, bundle in parts}
            fitting = {both for both in sums if all(map(le, both, self.reports.quantities))}
            self._takeable[report, members] = fitting
        return self._takeable[report, members]

    def _allowed_bundles(self, report: int, ratio: Fraction) -> set[Stock]:
        costs = self.reports.limit_costs(report)
        share = maximin_share([costs[e] for e in self.reports.columns()], self.reports.agents).value
        return {
            bundle
            for bundle in product(*(range(copies + 1) for copies in self.reports.quantities))
            if share == 0 or sum(k * cost for k, cost in zip(bundle, costs)) < ratio * share
        }
