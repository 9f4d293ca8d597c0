"""The required properties as linear constraints on expected bundles."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from .reports import Profile, ReportSet

Seat = tuple[Profile, int]  # an agent who makes that report at that profile


class Constraint(NamedTuple):
    """Says that the sum of its terms is at most its bound."""

    property: str
    profile: Profile
    report: int
    other: int  # the lie, the report of the agent envied, or for equal marginals the chore
    sign: int = 1  # an equality is two constraints

    def compared(self) -> Seat:
        """Whose bundle the agent must not prefer to her own."""
        if self.property == "ef":
            return self.profile, self.other
        others = list(self.profile)
        others.remove(self.report)
        return tuple(sorted([*others, self.other])), self.other

    def profiles(self) -> set[Profile]:
        return {self.profile, self.compared()[0]} if self.property == "tie" else {self.profile}

    def terms(self, costs: Sequence[Sequence[Any]]) -> list[tuple[Seat, Sequence[Any]]]:
        """For each seat involved, the coefficient of each chore in its expected bundle."""
        own, row = (self.profile, self.report), costs[self.report]
        if self.property == "equal-marginal":
            return [(own, [self.sign * (e == self.other) for e in range(len(row))])]
        return [(own, row), (self.compared(), [-cost for cost in row])]

    def bound(self, reports: ReportSet) -> Fraction:
        if self.property == "equal-marginal":
            return Fraction(self.sign * reports.quantities[self.other], reports.agents)
        return Fraction(0)


def profiles_in(constraints: Iterable[Constraint]) -> list[Profile]:
    return sorted({profile for constraint in constraints for profile in constraint.profiles()})


def constraints_of(reports: ReportSet) -> Iterator[Constraint]:
    listed = set(reports.profiles)
    for profile in reports.profiles:
        for report in sorted(set(profile)):
            if "equal-marginal" in reports.require:
                for chore in range(len(reports.quantities)):
                    yield Constraint("equal-marginal", profile, report, chore, 1)
                    yield Constraint("equal-marginal", profile, report, chore, -1)
            for other in range(len(reports.names)):
                lie = Constraint("tie", profile, report, other)
                if other != report and "tie" in reports.require and lie.compared()[0] in listed:
                    yield lie
                if other != report and "ef" in reports.require and other in profile:
                    yield Constraint("ef", profile, report, other)
