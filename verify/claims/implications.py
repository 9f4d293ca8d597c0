"""Claims for Z3, written as hypotheses and a conclusion, and guarded against empty proofs.

A claim is proved only if its hypotheses can all hold, they force the conclusion, and its control,
a named false variant, is refuted. Each model is replayed on Fractions before it is believed.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import z3

from mechanisms.core.errors import InputError
from mechanisms.core.rationals import is_rounded_float
from verify.smt import Exact, Formula, NotReplayable, every, script
from verify.verdicts import Verdict

from .evidence import Z3, Artifact, Evidence, joined

SECONDS_PER_QUERY = 300


@dataclass(frozen=True)
class Control:
    """A false variant of a claim: what it is called, and how it differs."""

    name: str
    conclusion: Formula | None = None
    dropped: tuple[str, ...] = ()
    replaced: Mapping[str, Formula] = field(default_factory=dict)


@dataclass(frozen=True)
class Implication:
    name: str
    given: Mapping[str, Formula]
    then: Formula
    control: Control

    def __post_init__(self) -> None:
        if not isinstance(self.given, Mapping):
            raise InputError('`given` must name each hypothesis, as in {"n ≥ 2": n >= 2}')
        if not isinstance(self.control, Control):
            raise InputError("`control` must be a false variant, made by `instead` or `without`")
        for name, formula in [*self.given.items(), ("then", self.then)]:
            if not z3.is_bool(formula):
                kind = type(formula).__name__
                raise InputError(f"“{name}” must be a condition on Z3's variables, not a {kind}")


def without(*hypotheses: str) -> Control:
    """The control that drops those hypotheses."""
    return Control(f"without “{'”, “'.join(hypotheses)}”", dropped=hypotheses)


def instead(name: str, conclusion: Formula) -> Control:
    """The control that concludes something stronger."""
    return Control(name, conclusion)


def proved_by_z3(scope: str, *claims: Implication) -> Evidence:
    for claim in claims:
        _require_no_float(claim)
    detail = "; ".join(f"{claim.name} (control refuted: {claim.control.name})" for claim in claims)
    return joined(scope, map(decide, claims), detail)


def proved_for_sums(
    scope: str, runs: Iterable[Mapping[str, object]], *claims: Implication
) -> Evidence:
    """For claims whose variables stand for sums over chores.

    Each run gives the variables their values in a real run of the mechanism. A hypothesis that
    fails there means that the claim is about something else than the code.
    """
    measured = list(runs)
    scope = f"{scope}; sums are variables, whose hypotheses also held on {len(measured)} real cases"
    if not measured:
        return Evidence(Verdict.UNDECIDED, scope, "no real run was measured")
    for claim in claims:
        for name, hypothesis in claim.given.items():
            exact = Exact(hypothesis)
            for values in measured:
                if not exact.holds(values):
                    why = f"{claim.name}: “{name}” fails on a real run, at {_spelled(values)}"
                    return Evidence(Verdict.UNDECIDED, scope, why)
    return proved_by_z3(scope, *claims)


def _require_no_float(claim: Implication) -> None:
    """Python works out 1/3 before Z3 sees it, so only its digits give it away."""
    for constant in filter(
        is_rounded_float, Exact(every([*claim.given.values(), claim.then])).constants
    ):
        raise InputError(
            f"“{claim.name}” has the constant {float(constant)}, which looks like a rounded float; "
            'write it as real("1/3"), or as real(1) / 3'
        )


def decide(claim: Implication) -> Evidence:
    control, hypotheses = claim.control, list(claim.given.values())
    if unknown := {*control.dropped, *control.replaced} - claim.given.keys():
        raise InputError(
            f"the control of “{claim.name}” names no hypothesis of it: {sorted(unknown)}"
        )
    weaker = [
        f for name, f in {**claim.given, **control.replaced}.items() if name not in control.dropped
    ]
    false_conclusion = claim.then if control.conclusion is None else control.conclusion
    queries: list[Artifact] = []

    def ask(role: str, title: str, formulas: list[Formula]) -> _Answer:
        answer = _ask(formulas, f"{claim.name}: {title}")
        stem = re.sub(r"[^a-z0-9]+", "-", claim.name.lower())[:50].strip("-") or "claim"
        queries.append(Artifact(f"{stem}.{role}.smt2", answer.script))
        return answer

    def evidence(verdict: Verdict, detail: str) -> Evidence:
        return Evidence(verdict, claim.name, detail, (Z3,), tuple(queries))

    witness = ask("hypotheses", "the hypotheses can all hold", hypotheses)
    if witness.status == "unsat":
        return evidence(Verdict.UNDECIDED, "the hypotheses contradict each other")
    if witness.status != "sat":
        return evidence(Verdict.UNDECIDED, f"no model of the hypotheses: {witness.note}")
    negation = ask("claim", "the conclusion cannot fail", [*hypotheses, z3.Not(claim.then)])
    if negation.status == "sat":
        return evidence(Verdict.REFUTED, f"false at {negation.note}")
    if negation.status != "unsat":
        return evidence(Verdict.UNDECIDED, negation.note)
    variant = ask("control", f"it is false {control.name}", [*weaker, z3.Not(false_conclusion)])
    if variant.status != "sat":
        return evidence(Verdict.UNDECIDED, f"its control ({control.name}) was not refuted")
    return evidence(Verdict.PROVED, f"control refuted: {control.name}")


class _Answer(NamedTuple):
    status: str
    note: str  # the model, or why there is no answer
    script: str


def _ask(formulas: list[Formula], title: str) -> _Answer:
    # A context of its own makes the answer independent of what was asked before.
    query = every(formulas).translate(z3.Context())
    exact, solver = Exact(query), z3.Solver(ctx=query.ctx)
    solver.set(timeout=SECONDS_PER_QUERY * 1000)
    solver.add(query)
    status = solver.check()
    text = script([query], str(status), exact.is_linear, title)
    if status == z3.unsat:
        return _Answer("unsat", "", text)
    if status != z3.sat:
        return _Answer("unknown", f"Z3 gave up ({solver.reason_unknown()})", text)
    try:
        values = exact.values_in(solver.model())
        if not exact.holds(values):
            raise NotReplayable("it does not satisfy the query")
    except NotReplayable as error:
        return _Answer("unknown", f"Z3's model could not be replayed: {error}", text)
    return _Answer("sat", _spelled(values), text)


def _spelled(values: Mapping[str, object]) -> str:
    return ", ".join(f"{name}={value}" for name, value in list(values.items())[:40])
