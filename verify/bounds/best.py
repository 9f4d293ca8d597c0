"""`bound`: the best ratio possible on a set of reports, certified from both sides."""

import os
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from flint import fmpq_poly

from mechanisms.core.certify import Certificate
from mechanisms.core.rationals import as_fraction, rational
from verify.verdicts import Verdict

from .deciding import Decider, guiding_eps, made_exact
from .files import read_reports, reports_from
from .impossibility import contradiction_certified, one_certified, stuck_certified, zero_certified
from .limits import Deadline, FloatsFailed, Undecided
from .menus import Menus
from .proofs import as_latex, as_text, proof_of
from .recovery import Lotteries
from .reports import ReportSet
from .witness import by_zero_nomination, witness_certified

_SECONDS_OF_GRACE = 3


class Side(NamedTuple):
    """A bound on the best ratio, in the limit if there is an ε, and its certificate."""

    ratio: Fraction
    certificate: Certificate


@dataclass(frozen=True)
class Bound:
    """`ratio` and both certificates are there exactly when the verdict is `certified`.

    `lower` and `upper` are the best certified bounds that were reached, whatever the verdict.
    """

    verdict: Verdict
    ratio: Fraction | None = None
    impossibility: Certificate | None = None
    mechanism: Certificate | None = None
    detail: str = ""
    lower: Side | None = None
    upper: Side | None = None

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
    bracket, why = _Bracket(Menus(reports), Deadline(deadline)), ""
    try:
        bracket.close()
    except Undecided as error:
        why = str(error)
        bracket.salvage()
    lower, upper = bracket.lower, bracket.upper
    if lower and upper and lower.ratio == upper.ratio:
        certificates = lower.certificate, upper.certificate
        return Bound(Verdict.CERTIFIED, lower.ratio, *certificates, lower=lower, upper=upper)
    return Bound(Verdict.UNDECIDED, detail=why, lower=lower, upper=upper)


_Finding = Certificate | Lotteries | None
_Hunch = tuple[Fraction, Callable[[], _Finding]]  # a ratio, and how to make it certain


def _grace() -> Deadline:
    return Deadline(time.monotonic() + _SECONDS_OF_GRACE)


class _Bracket:
    """The best ratio is one of the menus' levels. This closes in on it from both sides."""

    def __init__(self, menus: Menus, deadline: Deadline) -> None:
        self.menus, self.deadline = menus, deadline
        self.eps = guiding_eps(menus.reports) / 1000
        self.lower: Side | None = None
        self.upper: Side | None = None
        # What floats seemed to show, kept for when time runs out.
        self.seemed: list[_Hunch] = []

    def close(self) -> None:
        levels, decider = self.menus.levels, Decider(self.menus, self.eps, self.deadline)
        # The best ratio's level is from `low` to `high`, which is past the end until one works.
        low, high = 0, len(levels)
        guess, stride = self._guess(decider), 1
        while low < high:
            # A cut just above the guess should work, and one at it fail. If not, stride outwards.
            cut = min(max(guess + stride if low >= guess else guess + 1 - stride, low + 1), high)
            found = decider.below(levels[cut] if cut < len(levels) else levels[-1] + 1)
            self._keep(found, self.deadline)
            low, high = (
                (low, found.cut(self.menus) - 1) if isinstance(found, Lotteries) else (cut, high)
            )
            if not low <= guess <= high:
                guess, stride = min(max(guess, low), high), 2 * stride
            stride = min(stride, max(1, (high - low) // 2))
        if not low:
            self._keep(zero_certified(self.menus), self.deadline)

    def _guess(self, decider: Decider) -> int:
        """The level at which floats put the best ratio."""
        menus, floats = self.menus, decider.floats
        # Allowing no bundle fails; allowing all lets a random agent do everything, which works.
        failing, working = 0, len(menus.levels)
        cut, stride = menus.cut_below(Fraction(1)) + 1, Fraction(1, 20)
        with suppress(FloatsFailed):
            while working - failing > 1:
                cut = min(max(cut, failing + 1), working - 1)
                if floats.feasible(cut):
                    chances = floats.lotteries()
                    working = 1 + max(map(floats.columns.__getitem__, chances))
                    certain = partial(made_exact, menus, chances, floats.vertex())
                    self.seemed.append((menus.levels[working - 1], certain))
                else:
                    failing = cut
                    self.seemed.append((menus.levels[cut], self._seemed_impossible(decider, cut)))
                # Most answers lie near 1, where programs are smallest, so climb before bisecting.
                stride *= 2
                cut = min((failing + working) // 2, menus.cut_below(1 + stride))
        return failing

    def _seemed_impossible(self, decider: Decider, cut: int) -> Callable[[], _Finding]:
        ratio, floats = self.menus.levels[cut], decider.floats
        if floats.stuck is not None:
            return partial(stuck_certified, self.menus, ratio, floats.stuck)
        weights = {c: fmpq_poly([rational(weight)]) for c, weight in floats.weights().items()}
        return partial(contradiction_certified, self.menus, ratio, weights)

    def salvage(self) -> None:
        """Certify what was seen, the tightest first, and then what needs no search."""
        menus = self.menus
        self._keep(one_certified(menus) or zero_certified(menus), self.deadline)
        self._try(reversed(self.seemed), _grace())
        grace = _grace()
        ratio = 2 - Fraction(1, menus.reports.agents)
        self._try([(ratio, partial(by_zero_nomination, menus, grace))], grace)

    def _try(self, hunches: Iterable[_Hunch], deadline: Deadline) -> None:
        for ratio, attempt in hunches:
            low, high = (
                self.lower.ratio if self.lower else 0,
                self.upper.ratio if self.upper else ratio,
            )
            if low <= ratio <= high and deadline.left:
                with suppress(Undecided):
                    self._keep(attempt(), deadline)

    def _keep(self, found: _Finding, deadline: Deadline) -> None:
        if isinstance(found, Lotteries):
            ratio = self.menus.levels[found.cut(self.menus) - 1]
            if not self.upper or ratio < self.upper.ratio:
                self.upper = Side(ratio, witness_certified(self.menus, found, self.eps, deadline))
        elif found:
            ratio = as_fraction(rational(found["claim"]["ratio"]))
            if not self.lower or ratio > self.lower.ratio:
                self.lower = Side(ratio, found)
