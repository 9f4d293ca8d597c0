"""Finding a `mechanism` certificate: a table of exact lotteries that reaches a ratio."""

import math
import time
from collections.abc import Sequence
from fractions import Fraction

from certificates import Invalid, Unreadable
from mechanisms import maximin_share
from mechanisms.certify import Certificate, accepted, lottery_entries
from mechanisms.mms.share import bound_evidence
from mechanisms.rationals import rational

from .program import Column, Program, Undecided
from .recovery import exact_probabilities
from .reports import Cost, ReportSet

_SIMPLE = 10_000  # the largest denominator guessed for a probability
_MOST_EQUATIONS, _ASSUMED_EQUATIONS = 40, 6


def witness_from(program: Program) -> Certificate:
    """For a program that has just been found feasible."""
    eps = program.eps if program.menus.reports.has_eps else Fraction(0)
    found = _accepted(program, _guessed(program), eps)
    found = found or _accepted(program, _solved(program, eps), eps)
    if found is None:
        raise Undecided("the lotteries from HiGHS could not be made exact")
    return found


def confirm_limit(program: Program) -> str:
    """That those allocations also serve as ε → 0. Returns a caveat if that was only tested.

    On one basis, each probability and slack is a quotient of determinants, which are polynomials
    in ε with bounded integer coefficients. Below 1/bound, none of them changes sign.
    """
    reports, guessed = program.menus.reports, _guessed(program)
    entry = 8 * math.factorial(reports.agents) * max(_size(reports, row) for row in reports.costs)
    common = math.lcm(*(probability.denominator for probability in guessed.values()))
    if _accepted(program, guessed, Fraction(1, entry * common), tight=False):
        return ""
    equations = len(program.vertex().tight)
    order = 1 + (equations if equations <= _MOST_EQUATIONS else _ASSUMED_EQUATIONS)
    digits = math.ceil(order * math.log10(order * entry)) + 1
    eps = Fraction(1, 10**digits)
    if not _accepted(program, _solved(program, eps), eps, tight=False):
        raise Undecided("the lotteries from HiGHS do not work for every small ε")
    if equations <= _MOST_EQUATIONS:
        return ""
    return f"a mechanism was confirmed again at ε = 1e-{digits}, but not for every smaller ε"


def _size(reports: ReportSet, row: Sequence[Cost]) -> int:
    """A bound on the coefficients of any bundle's cost, once they are integers."""
    scale = math.lcm(*(part.denominator for cost in row for part in cost))
    return sum(reports.quantities) * (1 + int(scale * max(abs(c.base) + abs(c.slope) for c in row)))


def _guessed(program: Program) -> dict[Column, Fraction]:
    return {c: Fraction(p).limit_denominator(_SIMPLE) for c, p in program.lotteries().items()}


def _solved(program: Program, eps: Fraction) -> dict[Column, Fraction]:
    return exact_probabilities(program.menus, program.vertex(), eps)


def _accepted(
    program: Program, probabilities: dict[Column, Fraction], eps: Fraction, tight: bool = True
) -> Certificate | None:
    try:
        return _certificate(program, {c: p for c, p in probabilities.items() if p}, eps, tight)
    except Invalid:
        return None
    except Unreadable as error:
        raise Undecided(f"the certificate is past the checker's limits: {error}") from None


def _certificate(
    program: Program, probabilities: dict[Column, Fraction], eps: Fraction, tight: bool
) -> Certificate:
    """Unless it must be tight, the ratio is stated against cheap lower bounds on the MMS."""
    menus, reports = program.menus, program.menus.reports
    costs = [[cost.at(eps) for cost in row] for row in reports.costs]
    if any(cost < 0 for row in costs for cost in row):
        raise Undecided(f"a cost is negative at ε = {eps}")
    seconds = program.deadline - time.monotonic() if tight else 0
    shares = [
        maximin_share([r[e] for e in reports.columns()], reports.agents, seconds) for r in costs
    ]
    if tight and any(share.low < share.high for share in shares):
        raise Undecided("time ran out")
    table: dict[object, list[tuple[Fraction, list[list[int]]]]] = {p: [] for p in reports.profiles}
    held = set()
    for (profile, allocation), probability in probabilities.items():
        table[profile].append((probability, [menus.chores(bundle) for bundle in allocation]))
        held |= set(zip(profile, allocation))
    ratio = max(
        sum((costs[r][e] for e in menus.chores(bundle)), Fraction(0)) / (shares[r].low or 1)
        for r, bundle in held
    )
    claim = {
        "ratio": str(rational(ratio)),
        "eps": str(rational(eps)),
        **reports.claim(),
        "table": [lottery_entries(lottery) for lottery in table.values()],
    }
    evidence = {"names": list(reports.names), "bounds": list(map(bound_evidence, shares))}
    return accepted("mechanism", claim, evidence)
