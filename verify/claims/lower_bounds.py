"""The two independent ways to establish that a set of reports forces a ratio."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

import z3

from verify.bounds.encoding import Encoding
from verify.bounds.impossibility import certify_impossible
from verify.bounds.reports import ReportSet
from verify.smt import real
from verify.verdicts import Verdict

from .evidence import Evidence, certified, joined
from .implications import Control, Implication, decide

Bound = tuple[ReportSet, Fraction]
_SMALL = Fraction(1, 1000)


def bounds_certified(scope: str, bounds: Iterable[Bound]) -> Evidence:
    found = [certify_impossible(reports, ratio) for reports, ratio in bounds]
    claims = [certificate["claim"] for certificate in found]
    return joined(
        scope,
        (certified(scope, {f"impossibility-n{c['claim']['agents']}": c}) for c in found),
        ", ".join(f"{claim['ratio']} at n={claim['agents']}" for claim in claims),
    )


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
