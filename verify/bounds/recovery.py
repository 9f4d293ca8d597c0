"""Exact values from the basis that HiGHS ended on, with python-flint."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from flint import fmpq, fmpq_mat

from mechanisms.rationals import as_fraction, common_unit, rational

from .constraints import Constraint
from .menus import Menus
from .program import Column, Undecided, Vertex, report_scale, scaled_costs
from .reports import Profile

WEIGHT_TERMS = 4
_SIMPLE = 10**12  # the largest denominator expected of a coefficient
_TINY = Fraction(1, 10**60)  # so small that the coefficients of a series in it can be read off
Weights = dict[Constraint, list[Fraction]]  # each a polynomial in ε


def candidate_weights(menus: Menus, vertex: Vertex) -> Iterator[Weights]:
    """The contradiction's weights as series in ε, cut after one term, then two, and so on."""
    exact = _exact_weights(menus, vertex, _TINY)
    if not menus.reports.has_eps:
        yield _in_lowest_terms({constraint: [weight] for constraint, weight in exact.items()})
        return
    largest = max(exact.values())
    series = {constraint: _series(weight / largest) for constraint, weight in exact.items()}
    for terms in range(1, WEIGHT_TERMS + 1):
        yield _in_lowest_terms({c: weight[:terms] for c, weight in series.items()})


def _exact_weights(menus: Menus, vertex: Vertex, eps: Fraction) -> dict[Constraint, Fraction]:
    """The weights, summing to 1, that price each profile's basic columns alike."""
    entries = _entries(menus, vertex, eps)
    first: dict[Profile, int] = {}
    equations = [[fmpq(1)] * len(vertex.tight)]
    for index, (profile, _) in enumerate(vertex.columns):
        if first.setdefault(profile, index) != index:
            equations.append([row[index] - row[first[profile]] for row in entries])
    weights = _solve(equations, [fmpq(1)] + [fmpq(0)] * (len(equations) - 1))
    return {
        c: weight if c.property == "equal-marginal" else weight / report_scale(menus, c.report, eps)
        for c, weight in zip(vertex.tight, weights)
        if weight
    }


def exact_probabilities(menus: Menus, vertex: Vertex, eps: Fraction) -> dict[Column, Fraction]:
    """The probabilities of the basic columns that meet each tight constraint with equality."""
    entries = _entries(menus, vertex, eps)
    # Each profile's first column takes what the others leave, which shrinks the system.
    first: dict[Profile, int] = {}
    bases = [first.setdefault(profile, i) for i, (profile, _) in enumerate(vertex.columns)]
    free = [(index, base) for index, base in enumerate(bases) if index != base]
    zero, firsts = fmpq(0), set(bases)
    equations, values = [], []
    for constraint, row in zip(vertex.tight, entries):
        equations.append([row.get(index, zero) - row.get(base, zero) for index, base in free])
        settled = sum((value for index, value in row.items() if index in firsts), zero)
        values.append(rational(constraint.bound(menus.reports)) - settled)
    probabilities = [Fraction(index in firsts) for index in range(len(bases))]
    for (index, base), value in zip(free, _solve(equations, values) if equations else ()):
        probabilities[index] = value
        probabilities[base] -= value
    return dict(zip(vertex.columns, probabilities))


def _entries(menus: Menus, vertex: Vertex, eps: Fraction) -> list[dict[int, fmpq]]:
    """For each tight constraint, its coefficient in each basic column."""
    costs = scaled_costs(menus, eps)
    at_profile: dict[Profile, list[tuple[int, Column]]] = defaultdict(list)
    for index, column in enumerate(vertex.columns):
        at_profile[column[0]].append((index, column))
    rows = []
    for constraint in vertex.tight:
        row: dict[int, fmpq] = defaultdict(fmpq)
        for (profile, report), coefficients in constraint.terms(costs):
            exact = list(map(rational, coefficients))
            for index, (_, allocation) in at_profile[profile]:
                held = menus.counts[[b for r, b in zip(profile, allocation) if r == report]].sum(0)
                total = sum((x * int(copies) for x, copies in zip(exact, held)), fmpq(0))
                row[index] += total / profile.count(report)
        rows.append(row)
    return rows


def _solve(equations: list[list[fmpq]], values: list[fmpq]) -> list[Fraction]:
    try:
        solution = fmpq_mat(equations).solve(fmpq_mat([[value] for value in values]))
    except (ZeroDivisionError, ValueError):
        raise Undecided("the basis from HiGHS is singular in exact arithmetic") from None
    return [as_fraction(value) for value in solution.entries()]


def _series(value: Fraction) -> list[Fraction]:
    terms = []
    for _ in range(WEIGHT_TERMS):
        terms.append(value.limit_denominator(_SIMPLE))
        value = (value - terms[-1]) / _TINY
    return terms


def _in_lowest_terms(weights: Weights) -> Weights:
    unit = common_unit(term for weight in weights.values() for term in weight)
    return {c: [term / unit for term in weight] for c, weight in weights.items() if any(weight)}
