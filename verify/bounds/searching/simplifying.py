"""From Z3's costs, which are large and only just work, to small ones with an ε."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from operator import mul
from typing import Any

import z3

from mechanisms.core.rationals import common_unit
from verify.smt import fraction_in
from verify.symbolic.queries import small_integer_model

from .encoding import Encoding

Costs = list[list[Fraction]]
_LARGEST_DENOMINATOR = 60
_TOLERANCES = (Fraction(1, 15), Fraction(1, 50))


def costs_in(encoding: Encoding, model: Any) -> Costs:
    return [[fraction_in(model, cost) for cost in row] for row in _variables(encoding)]


def simpler_reports(encoding: Encoding, found: Costs, ratio: Fraction) -> Iterator[list[list[str]]]:
    """Candidates, simplest first; the last is `found` itself. Each still has to be certified."""
    for tolerance in _TOLERANCES:
        yield from _nudged([_rounded(row, tolerance) for row in found])
    yield from _limits(encoding, found, ratio)
    yield from _with_slopes(found, _zeros(found))


def _rounded(row: list[Fraction], tolerance: Fraction) -> list[Fraction]:
    """The smallest integers in nearly the same proportions."""
    top = 1
    while any(row):
        scaled = [cost * top / max(row) for cost in row]
        if all(abs(round(cost) - cost) <= tolerance * top for cost in scaled):
            return [Fraction(round(cost)) for cost in scaled]
        top += 1
    return row


def _nudged(base: Costs) -> Iterator[list[list[str]]]:
    """As it is, and then with ε added to each cost in turn."""
    yield from _with_slopes(base, _zeros(base))
    for report, k in product(range(len(base)), range(len(base[0]))):
        slopes = _zeros(base)
        slopes[report][k] += 1
        yield from _with_slopes(base, slopes)


def _limits(encoding: Encoding, found: Costs, ratio: Fraction) -> Iterator[list[list[str]]]:
    """With the forbidden bundles and the partitions fixed, what is left is linear.

    Its solutions may now sum to exactly 0, as the limit of ones that sum to more. That allows
    smaller integers, and often a larger ratio.
    """
    variables = [cost for row in _variables(encoding) for cost in row]
    forbidden, fitting, sums = _structure(encoding, found, ratio)

    def limit_at(target: Fraction) -> list[Any]:
        rules = [encoding.forbids(r, bundle, target) for r, bundle in sorted(forbidden)]
        return _parsed(encoding, [*rules, *fitting, *sums, f"(>= {encoding.total()} 0)"])

    def fails(target: Fraction) -> bool:
        return bool(z3.SimpleSolver().check(limit_at(target)) != z3.sat)

    denominators = range(1, _LARGEST_DENOMINATOR + 1)
    above = {Fraction(k, d) for d in denominators for k in range(math.ceil(ratio * d), 2 * d + 1)}
    targets = sorted({ratio, *above})
    best = targets[bisect_left(targets, True, lo=1, key=fails) - 1]
    if model := small_integer_model(limit_at(best), variables):
        base = costs_in(encoding, model)
        yield from _nudged(base)
        strict = _parsed(encoding, [*sums, f"(> {encoding.total()} 0)"])
        if direction := small_integer_model(strict, variables):
            yield from _with_slopes(base, costs_in(encoding, direction))


def _zeros(costs: Costs) -> Costs:
    return [[Fraction(0)] * len(row) for row in costs]


def _structure(
    encoding: Encoding, costs: Costs, ratio: Fraction
) -> tuple[set[tuple[int, tuple[int, ...]]], list[str], list[str]]:
    forbidden, fitting = set(), []
    for r, row in enumerate(costs):
        cost = {bundle: sum(map(mul, bundle, row), Fraction(0)) for bundle in encoding.bundles}
        share, partition = min((max(cost[b] for b in p), p) for p in encoding.partitions)
        fitting += [encoding.fits(r, bundle) for bundle in partition]
        forbidden |= {(r, b) for b in encoding.bundles if share and cost[b] >= ratio * share}
    sums = {
        bounded: None
        for profile, allocation, bounded in encoding.sums()
        if forbidden.isdisjoint(zip(profile, allocation))
    }
    return forbidden, fitting, list(sums)


def _with_slopes(base: Costs, slopes: Costs) -> Iterator[list[list[str]]]:
    """Each report in lowest terms, unless one is all zeros."""
    rows, single = [], sum(map(any, slopes)) == 1  # then ε itself can absorb the scale
    for row, slope in zip(base, slopes):
        if not any(row):
            return
        unit = common_unit(row)
        rows.append([_spelled(x / unit, y if single else y / unit) for x, y in zip(row, slope)])
    yield rows


def _spelled(base: Fraction, slope: Fraction) -> str:
    small = "" if not slope else "eps" if slope == 1 else f"{slope}*eps"
    return f"{base}+{small}" if base and small else small or str(base)


def _variables(encoding: Encoding) -> list[list[Any]]:
    classes = range(len(encoding.classes))
    return [[z3.Real(f"c{r}_{k}") for k in classes] for r in encoding.reports]


def _parsed(encoding: Encoding, rules: list[str]) -> list[Any]:
    text = "\n".join([encoding.declarations(), *(f"(assert {rule})" for rule in rules)])
    return list(z3.parse_smt2_string(text))
