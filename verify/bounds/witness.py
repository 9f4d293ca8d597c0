"""Making a `mechanism` certificate: a table of exact lotteries that reaches a ratio."""

from collections import defaultdict
from fractions import Fraction

from flint import fmpq_poly

from certificates import Invalid, Unreadable
from mechanisms import maximin_share, zero_nomination
from mechanisms.core.certify import Certificate, accepted, lottery_entries
from mechanisms.core.rationals import rational
from mechanisms.mms.share import bound_evidence

from .limits import Deadline, Undecided
from .menus import Column, Menus
from .recovery import Lotteries, confirmed

_SHRINKINGS = 12  # each squares ε, so this is past any number that a certificate may hold


def witness_certified(
    menus: Menus, lotteries: Lotteries, eps: Fraction, deadline: Deadline
) -> Certificate:
    """The lotteries serve for every small enough ε. The checker is shown them at one."""
    eps *= menus.reports.has_eps
    for _ in range(_SHRINKINGS):
        try:
            if certificate := _certificate(menus, lotteries, eps, deadline):
                return certificate
        except Invalid:
            if not eps:
                raise
        except Unreadable as error:
            raise Undecided(f"the certificate is past the checker's limits: {error}") from None
        eps **= 2
    raise Undecided("the certificate is past the checker's limits: its ε would be too small")


def by_zero_nomination(menus: Menus, deadline: Deadline) -> Lotteries | None:
    """Equal marginals meet every constraint, and Mechanism 1 has them within 2 − 1/n."""
    reports, chances = menus.reports, defaultdict[Column, fmpq_poly](fmpq_poly)
    columns = reports.columns()
    for profile in reports.profiles:
        deadline.check()
        rows = [[row[e] for e in columns] for row in map(reports.limit_costs, profile)]
        for chance, allocation in zero_nomination(rows):
            bundles = tuple(menus.bundle(columns[e] for e in bundle) for bundle in allocation)
            chances[profile, bundles] += rational(chance)
    return confirmed(menus, chances, fmpq_poly([1]))


def _certificate(
    menus: Menus, lotteries: Lotteries, eps: Fraction, deadline: Deadline
) -> Certificate | None:
    """None if this ε is plainly too large."""
    reports, total = menus.reports, lotteries.total(rational(eps))
    costs = [[cost.at(eps) for cost in row] for row in reports.costs]
    if total <= 0 or any(cost < 0 for row in costs for cost in row):
        return None
    shares = menus.solved
    if eps:
        rows = ([row[e] for e in reports.columns()] for row in costs)
        shares = [maximin_share(row, reports.agents, deadline.left) for row in rows]
    table: dict[object, list[tuple[object, list[list[int]]]]] = {p: [] for p in reports.profiles}
    held = set()
    for (profile, allocation), chance in lotteries.chances.items():
        bundles = [menus.chores(bundle) for bundle in allocation]
        table[profile].append((chance(rational(eps)) / total, bundles))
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
