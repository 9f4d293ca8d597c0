"""Finding an `impossibility` certificate: as few constraints as will do, and their weights."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from certificates import Invalid, Unreadable
from mechanisms.certify import Certificate, accepted
from mechanisms.rationals import common_unit, rational

from .constraints import Constraint, constraints_of
from .menus import Menus
from .program import Program, Undecided
from .recovery import Weights, candidate_weights
from .reports import Profile, ReportSet, coefficients

_MOST_TO_PRUNE = 60


def certify_impossible(
    reports: ReportSet, ratio: Fraction, deadline: float = math.inf
) -> Certificate:
    """That no mechanism with the required properties is below `ratio`; else raises Undecided."""
    menus = Menus(reports)
    constraints = list(constraints_of(reports))
    program = Program(menus, reports.profiles, constraints, guiding_eps(reports), deadline)
    if program.feasible(menus.cut_below(ratio)):
        raise Undecided(f"these reports seem to allow a ratio below {ratio}")
    return certificate_from(program, ratio)


def guiding_eps(reports: ReportSet) -> Fraction:
    """A value of ε that is small beside any gap between the costs of two bundles."""
    eps = Fraction(1, 100)
    for row in reports.costs:
        bases = [cost.base for cost in row]
        grain = common_unit(bases)
        spread = sum(abs(cost.slope) * copies for cost, copies in zip(row, reports.quantities))
        if spread and grain:
            eps = min(eps, grain / (100 * spread))
    return Fraction(1, 10 ** math.ceil(math.log10(math.ceil(1 / eps))))


def certificate_from(program: Program, ratio: Fraction) -> Certificate:
    """For a program that has just been found infeasible below `ratio`."""
    menus = program.menus
    try:
        if not ratio:  # anyone with a cost above 0 shows that
            costly = (p for p in program.profiles if any(menus.shares[report] for report in p))
            return _certificate(menus, ratio, [next(costly)], {})
        if program.stuck is not None:
            return _certificate(menus, ratio, [program.stuck], {})
        pruned = _pruned(program, menus.cut_below(ratio))
        for weights in candidate_weights(menus, pruned.vertex()):
            try:
                return _certificate(menus, ratio, _profiles_in(weights), weights)
            except Invalid:
                continue
    except Unreadable as error:
        raise Undecided(f"the certificate is past the checker's limits: {error}") from None
    raise Undecided("the weights from HiGHS could not be made exact")


def _pruned(program: Program, cut: int) -> Program:
    """An infeasible program from which, unless it is large, no constraint can be dropped."""

    def restricted(constraints: Sequence[Constraint]) -> Program | None:
        profiles, eps, deadline = _profiles_in(constraints), program.eps, program.deadline
        smaller = Program(program.menus, profiles, constraints, eps, deadline, largest_only=True)
        smaller.add_columns(program.columns)
        return None if not constraints or smaller.feasible(cut) else smaller

    first = restricted(program.support())
    if first is None:
        raise Undecided("the contradiction is too slight for floats to guide")
    program = first
    for dropped in program.support():
        kept = program.support()
        if dropped in kept and len(kept) <= _MOST_TO_PRUNE:
            program = restricted([other for other in kept if other != dropped]) or program
    return program


def _profiles_in(constraints: Iterable[Constraint]) -> list[Profile]:
    return sorted({profile for constraint in constraints for profile in constraint.profiles()})


def _certificate(
    menus: Menus, ratio: Fraction, profiles: list[Profile], weights: Weights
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
    evidence = {
        "names": list(needed.names),
        "partitions": [menus.partitions[report] for report in used],
        "constraints": entries,
    }
    return accepted("impossibility", {"ratio": str(rational(ratio)), **needed.claim()}, evidence)
