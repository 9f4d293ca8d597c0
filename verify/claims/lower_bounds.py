"""The two independent ways to establish that a set of reports forces a ratio."""

from collections.abc import Iterable
from fractions import Fraction

import z3

from verify.bounds.encoding import Encoding
from verify.bounds.impossibility import certify_impossible
from verify.bounds.reports import ReportSet
from verify.smt import real

from .evidence import Evidence, certified, joined
from .implications import Control, Implication, decide

Bound = tuple[ReportSet, Fraction]
_SMALL = Fraction(1, 1000)


def bounds_certified(scope: str, bounds: Iterable[Bound]) -> Evidence:
    found = {f"impossibility-n{r.agents}": certify_impossible(r, ratio) for r, ratio in bounds}
    ratios = ", ".join(f"{c['claim']['ratio']} at n={c['claim']['agents']}" for c in found.values())
    return certified(scope, found, ratios)


def bounds_proved(scope: str, bounds: Iterable[Bound]) -> Evidence:
    detail = f"unsat below the bound; sat {_SMALL} above it, and with the property dropped"
    return joined(scope, (decide(_no_mechanism(*bound)) for bound in bounds), detail)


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
