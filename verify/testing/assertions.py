"""Asserting a mechanism's claims, with counterexamples kept as regression cases."""

import hashlib
import json
import os
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from mechanisms.core.certify import to_json
from mechanisms.core.errors import InputError
from mechanisms.files.saving import save
from verify.properties.auditing.audit import audit
from verify.properties.calling.outputs import Mechanism
from verify.properties.calling.targets import as_mechanism
from verify.properties.cases.counterexamples import Counterexample
from verify.properties.proving.prove import prove
from verify.properties.questions import OUTPUT, Names, Question, claims_of, domain_of
from verify.properties.replaying import replay_cases
from verify.properties.results import Findings
from verify.properties.violations import (
    Saved,
    as_json,
    is_certifiable,
    read_case,
    read_violation,
    violation_certificate,
)

Folder = str | os.PathLike[str] | bool
_REPLAY_SECONDS = 60


def assert_proved(
    mechanism: Mechanism | str,
    agents: int,
    chores: int,
    *,
    ratio: object = None,
    claims: Names | None = None,
    goods: bool = False,
    domain: Names | None = None,
    saved: Folder = True,
    **options: Any,
) -> Findings:
    """Fail unless `prove` proves each claim: by default tie and ef, and mms if there is a ratio.

    Counterexamples go to the folder `saved`, and are replayed first on later runs. By default it
    is .choreproof/NAME beside the calling file; False keeps none. Other options go to `prove`.
    """
    __tracebackhide__ = True
    asked = _asked(claims, ratio, goods, domain)
    return _assert(prove, mechanism, (agents, chores), asked, saved, options)


def assert_audited(
    mechanism: Mechanism | str,
    agents: int,
    chores: int,
    *,
    ratio: object = None,
    claims: Names | None = None,
    goods: bool = False,
    domain: Names | None = None,
    saved: Folder = True,
    **options: Any,
) -> Findings:
    """The same with `audit`, for sizes and functions that `prove` cannot reach."""
    __tracebackhide__ = True
    asked = _asked(claims, ratio, goods, domain)
    return _assert(audit, mechanism, (agents, chores), asked, saved, options)


def _asked(
    claims: Names | None, ratio: object, goods: bool, domain: Names | None
) -> dict[str, Any]:
    default = "tie,ef" if ratio is None else "tie,ef,mms"
    named = claims_of(default if claims is None else claims)
    if "mms" in named and ratio is None:
        raise InputError("asserting mms needs a ratio; without one it could never fail")
    return {"claims": named, "ratio": ratio, "goods": goods, "domain": domain_of(domain)}


def _assert(
    decide: Callable[..., Findings],
    mechanism: Mechanism | str,
    size: tuple[int, int],
    asked: dict[str, Any],
    saved: Folder,
    options: dict[str, Any],
) -> Findings:
    __tracebackhide__ = True
    question = Question.of(*size, **asked)
    mechanism = as_mechanism(mechanism, question.agents)
    folder = _folder(mechanism, saved, caller=sys._getframe(2).f_code.co_filename)
    stored = list(_stored(folder, question)) if folder else []
    seconds = options.get("time_limit", _REPLAY_SECONDS)
    replayed = replay_cases(
        mechanism, [case for _, case in stored], seconds, options.get("workers")
    )
    if failures := [
        f"{result}\nreplayed from {path}"
        for (path, _), result in zip(stored, replayed)
        if not result
    ]:
        raise AssertionError("\n\n".join(failures))
    findings = decide(mechanism, *size, **asked, **options)
    for result in findings:
        if not result:
            found = result.counterexample
            where = f"\nsaved to {_keep(found, folder)}" if found and folder else ""
            failures.append(f"{result}{where}")
            if found and found.claim == OUTPUT:  # the other claims would repeat it
                break
    if failures:
        raise AssertionError("\n\n".join(failures))
    return findings


def _folder(mechanism: Mechanism, saved: Folder, caller: str) -> Path | None:
    if not isinstance(saved, bool):
        return Path(saved)
    name = getattr(getattr(mechanism, "func", mechanism), "__name__", type(mechanism).__name__)
    return Path(caller).parent / ".choreproof" / re.sub(r"\W", "", name) if saved else None


def _stored(folder: Path, question: Question) -> Iterator[tuple[Path, Saved]]:
    """Those about this size, domain and these claims; others say nothing about this assertion."""
    setting = question.setting
    for path in sorted([*folder.glob("*.json"), *folder.glob("*.input")]):
        if path.suffix == ".json":
            claim, case, stored = read_violation(path)
            claims = [claim] if claim in question.claims and stored.goods == setting.goods else []
        else:
            case, claims = read_case(path), list(setting.own_claims) or [OUTPUT]
        same_size = (len(case.costs), len(case.costs[0])) == (question.agents, question.chores)
        if same_size and case.is_inside(setting.domain):
            yield from ((path, Saved(claim, case, setting)) for claim in claims)


def _keep(found: Counterexample, folder: Path) -> Path:
    """A certificate; or, where the checker has nothing to verify, just the instance."""
    if is_certifiable(found):
        text, suffix = to_json(violation_certificate(found)), "json"
    else:
        text, suffix = json.dumps({"costs": as_json(found)["costs"]}) + "\n", "input"
    name = re.sub(r"[^\w-]", "", found.claim.rpartition(":")[2])
    path = folder / f"{name}-{hashlib.sha256(text.encode()).hexdigest()[:10]}.{suffix}"
    save(path, text)
    return path
