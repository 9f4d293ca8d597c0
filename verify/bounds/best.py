"""`bound`: the best ratio possible on a set of reports, certified from both sides."""

import os
import time
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from mechanisms.certify import Certificate
from verify.verdicts import Verdict

from .constraints import constraints_of
from .files import read_reports, reports_from
from .impossibility import certificate_from, guiding_eps
from .menus import Menus
from .program import Program, Undecided
from .proofs import as_latex, as_text, proof_of
from .reports import ReportSet
from .witness import confirm_limit, witness_from


@dataclass(frozen=True)
class Bound:
    """`ratio` and both certificates are there exactly when the verdict is `certified`."""

    verdict: Verdict
    ratio: Fraction | None = None
    impossibility: Certificate | None = None
    mechanism: Certificate | None = None
    detail: str = ""

    def __bool__(self) -> bool:
        return self.verdict.holds

    def proof(self, latex: bool = False) -> str:
        """Why no smaller ratio is possible, with only the profiles and constraints it needs."""
        if self.impossibility is None:
            return ""
        return (as_latex if latex else as_text)(proof_of(self.impossibility))


def bound(reports: Mapping[str, Any] | str | os.PathLike[str], *, time_limit: float = 300) -> Bound:
    """From a file's path, or a mapping with the keys of its JSON form."""
    given = reports_from(reports) if isinstance(reports, Mapping) else read_reports(reports)[0]
    return best_ratio(given, time.monotonic() + time_limit)


def best_ratio(reports: ReportSet, deadline: float) -> Bound:
    eps = guiding_eps(reports)
    detail = ""
    # Too large an ε misses the limit, and too small a one drowns in rounding error.
    for trial in (eps / 1000, eps / 10, eps / 10_000, eps * 1000) if reports.has_eps else (eps,):
        try:
            return _best_at(Menus(reports), min(trial, Fraction(1, 100)), deadline)
        except Undecided as error:
            detail = str(error)
            if time.monotonic() > deadline:
                break
    return Bound(Verdict.UNDECIDED, detail=detail)


def _best_at(menus: Menus, eps: Fraction, deadline: float) -> Bound:
    reports = menus.reports
    program = Program(menus, reports.profiles, list(constraints_of(reports)), eps, deadline)
    # Allowing no bundle fails; allowing all lets a random agent do everything, which always works.
    failing, working = 0, len(menus.levels)
    cut, stride = menus.cut_below(Fraction(1)) + 1, Fraction(1, 20)
    while working - failing > 1:
        cut = min(max(cut, failing + 1), working - 1)
        if program.feasible(cut):
            working = 1 + max(program.columns[column] for column in program.lotteries())
        else:
            failing = cut
        # Most answers lie near 1, where programs are also smallest, so climb before bisecting.
        stride *= 2
        cut = min((failing + working) // 2, menus.cut_below(1 + stride))
    ratio = menus.levels[working - 1]
    if not program.feasible(working):
        raise Undecided("HiGHS contradicted itself")
    caveat = confirm_limit(program) if reports.has_eps else ""
    mechanism = witness_from(program)
    if program.feasible(working - 1):
        raise Undecided("HiGHS contradicted itself")
    impossibility = certificate_from(program, ratio)
    if not reports.has_eps and Fraction(mechanism["claim"]["ratio"]) != ratio:
        raise Undecided("the two certificates do not meet")
    return Bound(Verdict.CERTIFIED, ratio, impossibility, mechanism, caveat)
