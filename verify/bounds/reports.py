"""A finite set of reports, whose costs may depend on an arbitrarily small ε > 0."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

from mechanisms.core.costs import listed
from mechanisms.core.errors import InputError, quoted, whole
from mechanisms.core.instance import check_quantities
from mechanisms.core.rationals import as_fraction, rational

PROPERTIES = ("tie", "equal-marginal", "ef")
MAX_AGENTS = 100
MAX_REPORTS = 100
MAX_PROFILES = 1_000
Profile = tuple[int, ...]  # who reports what, sorted: it stands for all its orderings
_TERM_START = re.compile(r"(?<![0-9.][eE])(?=[+-])")
_EPS_TERM = re.compile(
    r"([+-]?)(?:([0-9][0-9./eE+-]*|\.[0-9]+)\*?)?(?:epsilon|eps|ε)(?:/([0-9]+))?"
)


class Cost(NamedTuple):
    """base + slope · ε. Tuple order is the order for every small enough ε."""

    base: Fraction
    slope: Fraction = Fraction(0)

    def at(self, eps: Fraction) -> Fraction:
        return self.base + self.slope * eps

    @staticmethod
    def of(value: object) -> "Cost":
        """
        >>> [str(part) for part in Cost.of("2 - eps/4")]
        ['2', '-1/4']
        """
        if isinstance(value, Cost):
            return value
        if not isinstance(value, str) or not re.search("eps|ε", value):
            return Cost(as_fraction(rational(value)))
        base = slope = rational(0)
        text = re.sub(r"\s*([-+*/])\s*|\s+(?=eps|ε)", r"\1", value.strip().replace("−", "-"))
        for term in filter(None, _TERM_START.split(text)):
            if match := _EPS_TERM.fullmatch(term):
                sign, factor, divisor = match.groups()
                slope += rational(sign + (factor or "1")) * rational(f"1/{divisor or 1}")
            elif re.search("eps|ε", term):
                raise InputError(f"{quoted(value)} is not a cost such as 2+eps or 1-3*eps")
            else:
                base += rational(term)
        return Cost(as_fraction(base), as_fraction(slope))


@dataclass(frozen=True)
class ReportSet:
    """Chores that cost the same under every report are one column, with a quantity."""

    agents: int
    names: tuple[str, ...]
    costs: tuple[tuple[Cost, ...], ...]
    quantities: tuple[int, ...]
    profiles: tuple[Profile, ...]
    require: tuple[str, ...]

    @staticmethod
    def of(
        agents: int,
        reports: Mapping[str, Iterable[Any]],
        quantities: Sequence[int] | None = None,
        profiles: Iterable[Sequence[str]] | None = None,
        require: Iterable[str] = ("tie",),
    ) -> "ReportSet":
        agents = whole(agents, "agents", 1, MAX_AGENTS)
        if not isinstance(reports, Mapping) or not reports:
            raise InputError("reports: expected at least one, as a name and a list of costs")
        if len(reports) > MAX_REPORTS:
            raise InputError(
                f"reports: {len(reports):,} is past the limit of {MAX_REPORTS}; use fewer"
            )
        names = tuple(map(str, reports))
        rows = [_report(name, row) for name, row in zip(names, reports.values())]
        for name, row in zip(names, rows):
            if len(row) != len(rows[0]):
                raise InputError(
                    f"report {quoted(name)} has {len(row)} costs, "
                    f"but {quoted(names[0])} has {len(rows[0])}"
                )
        copies = [1] * len(rows[0]) if quantities is None else listed(quantities, "quantities")
        check_quantities(copies, len(rows[0]), len(rows))
        columns: Counter[tuple[Cost, ...]] = Counter()
        for column, count in zip(zip(*rows), copies):
            if count:
                columns[column] += int(count)
        if not columns:
            raise InputError("reports: there must be at least one chore")
        wanted = listed(require, "require")
        for name in wanted:
            if name not in PROPERTIES:
                raise InputError(f"require: {quoted(name)} is not one of {', '.join(PROPERTIES)}")
        # A mechanism cannot tell equal reports apart, so they are one, under the first name.
        merged = list(zip(*columns))
        distinct = list(dict.fromkeys(merged))
        numbers = {name: distinct.index(row) for name, row in zip(names, merged)}
        kept = _profiles(agents, numbers, profiles)
        if not any(any(cost) for report in set().union(*kept) for cost in distinct[report]):
            raise InputError("reports: every cost is 0, so there is no ratio to bound")
        return ReportSet(
            agents,
            tuple(names[merged.index(row)] for row in distinct),
            tuple(distinct),
            tuple(columns.values()),
            kept,
            tuple(name for name in PROPERTIES if name in wanted),
        )

    @property
    def has_eps(self) -> bool:
        return any(cost.slope for row in self.costs for cost in row)

    def at(self, eps: Fraction) -> "ReportSet":
        costs = tuple(tuple(Cost(cost.at(eps)) for cost in row) for row in self.costs)
        return replace(self, costs=costs)

    def limit_costs(self, report: int) -> list[Fraction]:
        """The costs that decide a bundle's ratio to the MMS as ε → 0."""
        bases = [cost.base for cost in self.costs[report]]
        return bases if any(bases) else [cost.slope for cost in self.costs[report]]

    def columns(self) -> list[int]:
        """The column of each single chore."""
        return [column for column, copies in enumerate(self.quantities) for _ in range(copies)]

    def claim(self) -> dict[str, Any]:
        """The fields that describe this set in a certificate."""
        return {
            "agents": self.agents,
            "require": list(self.require),
            "quantities": list(self.quantities),
            "reports": [[coefficients(cost) for cost in row] for row in self.costs],
            "profiles": [list(profile) for profile in self.profiles],
        }


def coefficients(polynomial: Sequence[Fraction]) -> str | list[str]:
    """As certificates spell a polynomial in ε."""
    spelled = [str(rational(coefficient)) for coefficient in polynomial]
    return spelled if any(polynomial[1:]) else spelled[0]


def _report(name: str, row: Iterable[Any]) -> list[Cost]:
    costs = []
    for chore, value in enumerate(listed(row, f"report {quoted(name)}")):
        try:
            costs.append(Cost.of(value))
            if costs[-1] < Cost(Fraction(0)):
                raise InputError(f"{quoted(value)} is negative")
        except InputError as error:
            raise InputError(f"report {quoted(name)}, chore {chore}: {error}") from None
    return costs


def _profiles(
    agents: int, numbers: dict[str, int], given: Iterable[Sequence[str]] | None
) -> tuple[Profile, ...]:
    rows = None if given is None else listed(given, "profiles")
    reports = len(set(numbers.values()))
    count = math.comb(reports + agents - 1, agents) if rows is None else len(rows)
    if not 1 <= count <= MAX_PROFILES:
        raise InputError(
            f"there are {count:,} profiles, and the limit is 1 to {MAX_PROFILES:,}: "
            'use fewer reports or agents, or list the "profiles" that matter'
        )
    if rows is None:
        return tuple(combinations_with_replacement(range(reports), agents))
    profiles = []
    for index, row in enumerate(rows):
        reported = listed(row, f"profiles[{index}]")
        if len(reported) != agents:
            raise InputError(f"profiles[{index}]: expected a report for each of {agents} agents")
        for name in reported:
            if not isinstance(name, str) or name not in numbers:
                raise InputError(f"profiles[{index}]: there is no report named {quoted(name)}")
        profiles.append(tuple(sorted(numbers[name] for name in reported)))
    return tuple(dict.fromkeys(profiles))
