"""What one check of a statement found, and the files that back it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from certificates import check
from mechanisms.core.certify import Certificate, to_json
from mechanisms.core.errors import InputError
from mechanisms.core.rationals import as_fraction, rational
from verify.recheck.requirements import Requirement, overstated
from verify.verdicts import Verdict

CHECKER, Z3, SYMPY = "the checker", "Z3 and our encoding", "SymPy"
OUR_CODE, EXPLORER = "our exact computation", "Z3 and our symbolic explorer"
# From worst to best. Joined evidence is only as good as its weakest part.
_STRENGTH = (
    Verdict.REFUTED,
    Verdict.UNDECIDED,
    Verdict.UNCHECKED,
    Verdict.TESTED,
    Verdict.PROVED,
    Verdict.CERTIFIED,
)


Cases = Mapping[str, bool] | Iterable[tuple[str, bool]]  # each with its name


class Artifact(NamedTuple):
    name: str  # ends in .json for a certificate and .smt2 for a query
    text: str
    requirement: Requirement | None = None


class Backed(NamedTuple):
    """A certificate, and what the statement needs it to claim."""

    certificate: Certificate
    requirement: Requirement


class Curve(NamedTuple):
    """A bound on the ex-post ratio, to draw."""

    name: str
    upper: bool
    ratios: dict[int, Fraction]  # by the number of agents


@dataclass(frozen=True)
class Evidence:
    verdict: Verdict
    scope: str
    detail: str = ""
    trusts: tuple[str, ...] = ()
    artifacts: tuple[Artifact, ...] = ()
    curves: tuple[Curve, ...] = ()

    def with_curves(self, *curves: Curve) -> "Evidence":
        """Only checked values are drawn."""
        return replace(self, curves=curves) if self.verdict.holds else self


def exact_ratio(value: object) -> Fraction:
    if isinstance(value, float):
        raise InputError(f'the float {value} may be rounded; write it as text, such as "4/3"')
    return as_fraction(rational(value))


def pair(given: Any, advice: str) -> tuple[Any, Any]:
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise InputError(advice)
    return given[0], given[1]


def joined(scope: str, parts: Iterable[Evidence], detail: str = "") -> Evidence:
    """Several pieces of evidence as one, which is as good as the weakest."""
    found = list(parts)
    if not found:
        return Evidence(Verdict.UNDECIDED, scope, "nothing was checked")
    if not all(isinstance(part, Evidence) for part in found):
        raise InputError("`joined` takes evidence; for True and False, use `enumerated`")
    weakest = min(found, key=lambda part: _STRENGTH.index(part.verdict))
    return Evidence(
        weakest.verdict,
        scope,
        detail if weakest.verdict.holds else f"{weakest.scope}: {weakest.detail}",
        tuple(dict.fromkeys(trusted for part in found for trusted in part.trusts)),
        tuple(artifact for part in found for artifact in part.artifacts),
    )


def certified(
    scope: str,
    certificates: Mapping[str, Backed | Certificate],
    detail: str = "",
    claiming: Iterable[tuple[str, bool]] | None = None,
) -> Evidence:
    """The checker decides that they are true, and each requirement that it is the truth wanted.

    A bare certificate is held to what it claims. `claiming` has any further comparisons.
    """
    if claiming is not None and not (compared := enumerated(scope, claiming)).verdict.holds:
        return compared
    if not certificates:
        return Evidence(Verdict.UNDECIDED, scope, "nothing was checked")
    files = []
    for name, given in certificates.items():
        certificate = given.certificate if isinstance(given, Backed) else given
        check(certificate)
        wanted = given.requirement if isinstance(given, Backed) else Requirement.claimed_by(given)
        if difference := wanted.unmet_by(certificate):
            return Evidence(Verdict.UNDECIDED, scope, f"the certificate {name}: {difference}")
        files.append(Artifact(f"{name}.json", to_json(certificate), wanted))
    if reason := overstated(scope, (file.requirement for file in files if file.requirement)):
        return Evidence(Verdict.UNDECIDED, scope, reason)
    trusts = (CHECKER,) if claiming is None else (CHECKER, OUR_CODE)
    return Evidence(Verdict.CERTIFIED, scope, detail, trusts, tuple(files))


def enumerated(scope: str, cases: Cases, detail: str = "") -> Evidence:
    """Named cases that exhaust the scope, each decided in exact arithmetic."""
    return _by_cases(Verdict.PROVED, scope, cases, detail)


def sampled(scope: str, cases: Cases, detail: str = "") -> Evidence:
    """Named cases that do not exhaust the scope."""
    return _by_cases(Verdict.TESTED, scope, cases, detail)


def unchecked(scope: str, why: str) -> Evidence:
    """A part of a statement that is left out on purpose."""
    return Evidence(Verdict.UNCHECKED, scope, why)


def _by_cases(verdict: Verdict, scope: str, cases: Cases, detail: str) -> Evidence:
    count = 0
    for case in cases.items() if isinstance(cases, Mapping) else cases:
        name, holds = pair(case, 'name each case, as in {"n=2": True} or [("n=2", True)]')
        if holds is False:
            return Evidence(Verdict.REFUTED, scope, f"fails at: {name}", (OUR_CODE,))
        if holds is not True:
            return Evidence(Verdict.UNDECIDED, scope, f"neither true nor false: {name}")
        count += 1
    if not count:
        return Evidence(Verdict.UNDECIDED, scope, "nothing was checked")
    counted = f"{count:,} {'check' if count == 1 else 'checks'}"
    return Evidence(verdict, scope, f"{detail} ({counted})" if detail else counted, (OUR_CODE,))
