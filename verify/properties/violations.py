"""Counterexamples as JSON, and as `violation` certificates that can be replayed."""

import json
import os
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from certificates import Rejected, check_file
from mechanisms.certify import Certificate, accepted, as_lists, lottery_entries
from mechanisms.errors import InputError
from mechanisms.rationals import as_fraction, rational

from .counterexamples import OUTPUT, Case, Counterexample


class Saved(NamedTuple):
    claim: str
    case: Case
    ratio: Fraction | None = None


def violation_certificate(found: Counterexample) -> Certificate:
    if found.claim == OUTPUT:
        raise InputError("a malformed output or an exception has no certificate")
    claim = {**_inputs(found), "lottery": lottery_entries(found.outcomes)}
    if found.lying_outcomes is not None:
        claim["lottery_after_lie"] = lottery_entries(found.lying_outcomes)
    evidence = {"partition": as_lists(found.partition)} if found.claim == "mms" else {}
    return accepted("violation", claim, evidence)


def as_json(found: Counterexample) -> dict[str, Any]:
    data = _inputs(found)
    if found.claim == OUTPUT:
        return {"costs": data["costs"], "error": found.error}
    value, limit = _texts([found.value, found.limit])
    if found.claim == "mms":
        bundle = found.outcomes[found.other][1][found.agent]
        return data | {"bundle": bundle, "cost": value, "mms": limit, "partition": found.partition}
    if found.claim == "equal-marginal":
        return data | {"probability": value}
    return data | {"expected_cost": value, "better_cost": limit}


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
    return Saved(claim["property"], case, *fractions([claim["ratio"]] if "ratio" in claim else []))


def fractions(row: Iterable[object]) -> list[Fraction]:
    return [as_fraction(rational(value)) for value in row]


def _inputs(found: Counterexample) -> dict[str, Any]:
    extras: dict[str, dict[str, Any]] = {
        "tie": {"lie": _texts(found.case.lie)},
        "ef": {"other": found.other},
        "equal-marginal": {"chore": found.other},
        "mms": {"ratio": str(found.ratio)},
        OUTPUT: {},
    }
    costs = list(map(_texts, found.case.costs))
    return {"property": found.claim, "agent": found.agent, "costs": costs, **extras[found.claim]}


def _texts(row: Iterable[Fraction]) -> list[str]:
    return [str(rational(value)) for value in row]
