"""Finding a `mechanism` certificate: a table of exact lotteries that reaches a ratio."""

from collections.abc import Iterator
from fractions import Fraction

from certificates import Invalid, Unreadable
from mechanisms import maximin_share
from mechanisms.certify import Certificate, accepted, lottery_entries
from mechanisms.mms.share import bound_evidence
from mechanisms.rationals import rational

from .program import Column, Program, Undecided
from .recovery import exact_probabilities

_SIMPLE = 10_000  # the largest denominator guessed for a probability
_FAR_SMALLER = Fraction(1, 10**24)


def witness_from(program: Program) -> Certificate:
    """For a program that has just been found feasible."""
    if not program.menus.reports.has_eps:
        return _witness_at(program, Fraction(0))
    # The program's ε stands for the limit only if the same lotteries work for one far smaller.
    _witness_at(program, _FAR_SMALLER)
    return _witness_at(program, program.eps)


def _witness_at(program: Program, eps: Fraction) -> Certificate:
    for probabilities in _candidates(program, eps):
        try:
            return _certificate(program, {c: p for c, p in probabilities.items() if p}, eps)
        except Invalid:
            continue
        except Unreadable as error:
            raise Undecided(f"the certificate is past the checker's limits: {error}") from None
    raise Undecided("the lotteries from HiGHS could not be made exact")


def _candidates(program: Program, eps: Fraction) -> Iterator[dict[Column, Fraction]]:
    yield {c: Fraction(p).limit_denominator(_SIMPLE) for c, p in program.lotteries().items()}
    yield exact_probabilities(program.menus, program.vertex(), eps)


def _certificate(
    program: Program, probabilities: dict[Column, Fraction], eps: Fraction
) -> Certificate:
    menus, reports = program.menus, program.menus.reports
    costs = [[cost.at(eps) for cost in row] for row in reports.costs]
    if any(cost < 0 for row in costs for cost in row):
        raise Undecided(f"a cost is negative at ε = {eps}")
    shares = [maximin_share([row[e] for e in reports.columns()], reports.agents) for row in costs]
    table: dict[object, list[tuple[Fraction, list[list[int]]]]] = {p: [] for p in reports.profiles}
    held = set()
    for (profile, allocation), probability in probabilities.items():
        table[profile].append((probability, [menus.chores(bundle) for bundle in allocation]))
        held |= set(zip(profile, allocation))
    ratio = max(
        sum((costs[r][e] for e in menus.chores(bundle)), Fraction(0)) / (shares[r].value or 1)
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
