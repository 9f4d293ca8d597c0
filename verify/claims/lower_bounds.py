"""The two independent ways to establish that a set of reports forces a ratio."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

import z3

from verify.bounds.deciding import certify_impossible
from verify.bounds.encoding import Encoding
from verify.bounds.reports import ReportSet
from verify.recheck.requirements import Requirement
from verify.smt import real
from verify.verdicts import Verdict

from .evidence import Backed, Evidence, certified, joined
from .implications import Control, Implication, decide

Bound = tuple[ReportSet, Fraction]
_SMALL = Fraction(1, 1000)


def bounds_certified(
    scope: str, bounds: Iterable[Bound], against: str = "tie", chores: int | None = None
) -> Evidence:
    """`against` lists the properties that the statement speaks of; a table may assume no other."""
    found: dict[str, Backed] = {}
    properties = against.replace(",", " ").split()
    for reports, ratio in bounds:
        wanted = Requirement("impossibility", reports.agents, str(ratio), properties, chores)
        name = f"impossibility-n{reports.agents}"
        name += f"-{len(found) + 1}" * (name in found)
        found[name] = Backed(certify_impossible(reports, ratio), wanted)
    return certified(scope, found)


def bounds_proved(scope: str, bounds: Iterable[Bound]) -> Evidence:
    detail = f"unsat below the bound; sat {_SMALL} above it, and with the property dropped"
    return joined(scope, (_by_z3(*bound) for bound in bounds), detail)


def _by_z3(reports: ReportSet, ratio: Fraction) -> Evidence:
    found = decide(_no_mechanism(reports, ratio))
    if found.verdict == Verdict.REFUTED and reports.has_eps:
        # The bound is about all small ε, so a mechanism at one value of ε does not refute it.
        return replace(
            found, verdict=Verdict.UNDECIDED, detail="a mechanism exists at some small ε"
        )
    return found


def _no_mechanism(reports: ReportSet, ratio: Fraction) -> Implication:
    eps = z3.Real("eps")
    below = Encoding(reports, ratio, eps)
    above = Encoding(reports, ratio + _SMALL, real(_SMALL**2))
    return Implication(
        f"n={reports.agents}, below {ratio}",
        given={"ε is small": z3.And(eps > 0, eps <= real(_SMALL)), "lotteries": below.lotteries},
        then=z3.Not(below.required()),
        control=Control(
            "just above the bound",
            z3.Not(above.required()),
            replaced={"lotteries": above.lotteries},
        ),
    )
