"""Making `impossibility` certificates. Each is returned only once the checker has accepted it."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from certificates import Invalid, Unreadable
from certificates.impossibility import MAX_POWERS
from mechanisms.core.certify import Certificate, accepted
from mechanisms.core.rationals import as_fraction, common_unit, rational

from .constraints import Constraint, profiles_in
from .limits import Undecided
from .menus import Menus
from .recovery import Weights
from .reports import Profile, coefficients

_USUAL_POWERS = 4


def contradiction_certified(menus: Menus, ratio: Fraction, weights: Weights) -> Certificate | None:
    """With the weights cut to as few powers of ε as will do."""
    series = {c: list(map(as_fraction, weight.coeffs())) for c, weight in weights.items()}
    for terms in range(1, 1 + max(map(len, series.values()), default=0)):
        cut = {c: weight[:terms] for c, weight in series.items() if any(weight[:terms])}
        unit = common_unit(term for weight in cut.values() for term in weight)
        lowest = {c: [term / unit for term in weight] for c, weight in cut.items()}
        with suppress(Invalid):
            return _certificate(menus, ratio, profiles_in(lowest), lowest)
    return None


def stuck_certified(menus: Menus, ratio: Fraction, profile: Profile) -> Certificate:
    """For a profile at which no allocation is below the ratio."""
    return _certificate(menus, ratio, [profile], {})


def zero_certified(menus: Menus) -> Certificate:
    """No ratio is below 0: anyone with a cost above 0 shows that."""
    costly = (p for p in menus.reports.profiles if any(menus.shares[report] for report in p))
    return stuck_certified(menus, Fraction(0), next(costly))


def one_certified(menus: Menus) -> Certificate | None:
    """No ratio is below 1 where all agents make the same report."""
    alike = [p for p in menus.reports.profiles if len(set(p)) == 1 and menus.shares[p[0]]]
    return stuck_certified(menus, Fraction(1), alike[0]) if alike else None


def _certificate(
    menus: Menus,
    ratio: Fraction,
    profiles: list[Profile],
    weights: dict[Constraint, list[Fraction]],
) -> Certificate:
    """Mentions only the reports that those profiles use."""
    used = sorted({report for profile in profiles for report in profile})
    needed = replace(
        menus.reports,
        names=tuple(menus.reports.names[report] for report in used),
        costs=tuple(menus.reports.costs[report] for report in used),
        profiles=tuple(tuple(map(used.index, profile)) for profile in profiles),
    )
    entries = [
        {
            "property": c.property,
            "profile": profiles.index(c.profile),
            "report": used.index(c.report),
            **({"chore": c.other} if c.property == "equal-marginal" else {}),
            **({"other": used.index(c.other)} if c.property != "equal-marginal" else {}),
            "weight": coefficients([c.sign * term for term in weight]),
        }
        for c, weight in sorted(weights.items())
    ]
    evidence: dict[str, object] = {
        "names": list(needed.names),
        "partitions": [menus.partitions[report] for report in used],
        "constraints": entries,
    }
    if (powers := max(map(len, weights.values()), default=0)) > _USUAL_POWERS:
        if powers > MAX_POWERS:
            raise Undecided(f"its weights are past the checker's limit of {MAX_POWERS} powers of ε")
        evidence["powers"] = powers
    try:
        return accepted(
            "impossibility", {"ratio": str(rational(ratio)), **needed.claim()}, evidence
        )
    except Unreadable as error:
        raise Undecided(f"the certificate is past the checker's limits: {error}") from None
