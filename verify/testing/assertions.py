"""Asserting a mechanism's claims, with counterexamples kept as regression cases."""

import hashlib
import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from mechanisms import read_instance
from mechanisms.certify import to_json
from mechanisms.errors import InputError
from mechanisms.saving import save
from verify.properties.auditing import audit
from verify.properties.counterexamples import OUTPUT, Case, Counterexample
from verify.properties.outputs import Mechanism
from verify.properties.proving import prove
from verify.properties.replaying import replay_cases
from verify.properties.results import Findings, Question
from verify.properties.targets import as_mechanism
from verify.properties.violations import (
    Saved,
    as_json,
    fractions,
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
    claims: str | Iterable[str] | None = None,
    saved: Folder = True,
    **options: Any,
) -> Findings:
    """Fail unless `prove` proves each claim: by default tie and ef, and mms if there is a ratio.

    Counterexamples go to the folder `saved`, and are replayed first on later runs. By default it
    is .choreproof/NAME beside the calling file; False keeps none. Other options go to `prove`.
    """
    __tracebackhide__ = True
    return _assert(prove, mechanism, _question(agents, chores, claims, ratio), saved, options)


def assert_audited(
    mechanism: Mechanism | str,
    agents: int,
    chores: int,
    *,
    ratio: object = None,
    claims: str | Iterable[str] | None = None,
    saved: Folder = True,
    **options: Any,
) -> Findings:
    """The same with `audit`, for sizes and functions that `prove` cannot reach."""
    __tracebackhide__ = True
    return _assert(audit, mechanism, _question(agents, chores, claims, ratio), saved, options)


def _question(
    agents: int, chores: int, claims: str | Iterable[str] | None, ratio: object
) -> Question:
    default = "tie,ef" if ratio is None else "tie,ef,mms"
    question = Question.of(agents, chores, default if claims is None else claims, ratio)
    if "mms" in question.claims and ratio is None:
        raise InputError("asserting mms needs a ratio; without one it could never fail")
    return question


def _assert(
    decide: Callable[..., Findings],
    mechanism: Mechanism | str,
    question: Question,
    saved: Folder,
    options: dict[str, Any],
) -> Findings:
    __tracebackhide__ = True
    mechanism = as_mechanism(mechanism, question.agents)
    folder = _folder(mechanism, saved, caller=sys._getframe(2).f_code.co_filename)
    stored = dict(_stored(folder, question)) if folder else {}
    seconds = options.get("time_limit", _REPLAY_SECONDS)
    replayed = replay_cases(mechanism, list(stored.values()), seconds, options.get("workers"))
    if failures := [
        f"{result}\nreplayed from {path}" for path, result in zip(stored, replayed) if not result
    ]:
        raise AssertionError("\n\n".join(failures))
    size = question.agents, question.chores
    findings = decide(mechanism, *size, ratio=question.ratio, claims=question.claims, **options)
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
    """Those about this size and these claims; others say nothing about this assertion."""
    for path in sorted([*folder.glob("*.json"), *folder.glob("*.input")]):
        if path.suffix == ".json":
            claim, case, _ = read_violation(path)
        else:
            claim, case = OUTPUT, Case.of(list(map(fractions, read_instance(path).costs)))
        same_size = (len(case.costs), len(case.costs[0])) == (question.agents, question.chores)
        if same_size and claim in (OUTPUT, *question.claims):
            yield path, Saved(claim, case, question.ratio)


def _keep(found: Counterexample, folder: Path) -> Path:
    """A certificate; or, where there was no lottery to certify, just the instance."""
    if found.claim == OUTPUT:
        text, suffix = json.dumps({"costs": as_json(found)["costs"]}) + "\n", "input"
    else:
        text, suffix = to_json(violation_certificate(found)), "json"
    path = folder / f"{found.claim}-{hashlib.sha256(text.encode()).hexdigest()[:10]}.{suffix}"
    save(path, text)
    return path
