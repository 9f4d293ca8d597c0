"""Counterexamples as JSON, and as `violation` certificates that can be replayed."""

import json
import os
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from certificates import Rejected, check_file
from certificates.violations import BREACHES
from mechanisms import read_instance
from mechanisms.core.certify import Certificate, accepted, lottery_entries
from mechanisms.core.errors import InputError
from mechanisms.core.rationals import as_fraction, rational

from .cases.counterexamples import Case, Counterexample
from .domains import RESTRICTIONS, Domain
from .questions import OUTPUT, Setting

_EVIDENCE = ("partition", "better")


class Saved(NamedTuple):
    claim: str
    case: Case
    setting: Setting


def is_certifiable(found: Counterexample) -> bool:
    return found.claim in BREACHES


def violation_certificate(found: Counterexample) -> Certificate:
    if not is_certifiable(found):
        raise InputError("only a counterexample to a built-in property has a certificate")
    data, keys = as_json(found), ["property", "goods", "agent", "costs", *BREACHES[found.claim][1]]
    claim = {key: data[key] for key in keys if key in data}
    claim["lottery"] = lottery_entries(found.outcomes)
    if found.lying_outcomes is not None:
        claim["lottery_after_lie"] = lottery_entries(found.lying_outcomes)
    evidence = {key: data[key] for key in _EVIDENCE if key in data}
    return accepted("violation", claim, evidence | _if_any(domain=list(found.domain)))


def as_json(found: Counterexample) -> dict[str, Any]:
    data: dict[str, object] = {} if found.claim == OUTPUT else {"property": found.claim}
    if found.fault.agent is not None:
        data["agent"] = found.fault.agent
    data |= {"costs": found.case.costs, **found.fault.facts}
    data |= _if_any(allocation=found.outcome, goods=found.goods)
    return {key: _plain(value) for key, value in data.items()}


def read_violation(path: str | os.PathLike[str]) -> Saved:
    try:
        check_file(path)
    except Rejected as error:
        raise InputError(f"{path}: {error}") from None
    certificate = json.loads(Path(path).read_bytes())
    if certificate["kind"] != "violation":
        raise InputError(f"{path}: its kind is {certificate['kind']}, not violation")
    claim = certificate["claim"]
    liar = claim["agent"] if "lie" in claim else None
    case = Case.of(list(map(fractions, claim["costs"])), liar, fractions(claim.get("lie", ())))
    ratio = fractions([claim["ratio"]])[0] if "ratio" in claim else None
    domain = _hinted_domain(certificate["evidence"])
    setting = Setting(
        ratio, claim.get("goods", False), domain if case.is_inside(domain) else Domain()
    )
    return Saved(claim["property"], case, setting)


def read_case(path: str | os.PathLike[str]) -> Case:
    """From a file of costs, which is all that is kept where there is no certificate."""
    return Case.of(list(map(fractions, read_instance(path).costs)))


def fractions(row: Iterable[object]) -> list[Fraction]:
    return [as_fraction(rational(value)) for value in row]


def _hinted_domain(evidence: object) -> Domain:
    """Built-in names only: a certificate never makes us load code."""
    hint = evidence.get("domain") if isinstance(evidence, dict) else None
    return Domain(tuple(name for name in RESTRICTIONS if isinstance(hint, list) and name in hint))


def _if_any(**fields: object) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value}


def _plain(value: object) -> Any:
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    return str(rational(value)) if isinstance(value, Fraction) else value
