"""The two independent ways to establish that a set of reports forces a ratio."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from os import PathLike
from typing import Any

import z3

from verify.bounds.deciding import certify_impossible
from verify.bounds.encoding import Encoding
from verify.bounds.files import read_reports, reports_from
from verify.bounds.limits import Undecided
from verify.bounds.reports import ReportSet
from verify.recheck.requirements import Requirement
from verify.smt import real
from verify.verdicts import Verdict

from .evidence import Backed, Evidence, certified, exact_ratio, joined, pair
from .implications import Control, Implication, decide

# A table of reports, as `bound` takes it, in a file or already read, and the ratio that it forces.
Bound = tuple[Mapping[str, Any] | str | PathLike[str] | ReportSet, Fraction | int | str]
_SMALL = Fraction(1, 1000)


def bounds_certified(
    scope: str, bounds: Iterable[Bound], against: str | None = None, chores: int | None = None
) -> Evidence:
    """No mechanism with a table's required properties is below its ratio, by a certificate.

    `against` lists the properties that the statement speaks of, if the table must assume no other.
    """
    found: dict[str, Backed] = {}
    for reports, ratio in _read(bounds):
        properties = reports.require if against is None else against.replace(",", " ").split()
        wanted = Requirement("impossibility", reports.agents, str(ratio), properties, chores)
        name = f"impossibility-n{reports.agents}"
        name += f"-{len(found) + 1}" * (name in found)
        try:
            found[name] = Backed(certify_impossible(reports, ratio), wanted)
        except Undecided as error:  # other reports may yet force it
            return Evidence(Verdict.UNDECIDED, scope, str(error))
    return certified(scope, found)


def bounds_proved(scope: str, bounds: Iterable[Bound]) -> Evidence:
    """The same by Z3, which must also find a mechanism just above the ratio."""
    detail = f"unsat below the bound; sat {_SMALL} above it, and with the property dropped"
    return joined(scope, (_by_z3(*bound) for bound in _read(bounds)), detail)


def _read(bounds: Iterable[Bound]) -> Iterator[tuple[ReportSet, Fraction]]:
    for bound in bounds:
        table, ratio = pair(bound, 'give a list of bounds, as in [(table, "4/3")]')
        if isinstance(table, str | PathLike):
            table, _ = read_reports(table)
        yield table if isinstance(table, ReportSet) else reports_from(table), exact_ratio(ratio)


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
