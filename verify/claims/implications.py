"""Claims for Z3, written as hypotheses and a conclusion, and guarded against empty proofs.

A claim is proved only if its hypotheses can all hold, they force the conclusion, and its control,
a named false variant, is refuted. Each model is replayed on Fractions before it is believed.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import z3

from verify.smt import Formula, NotReplayable, replay
from verify.verdicts import Verdict

from .evidence import Z3, Artifact, Evidence, joined

SECONDS_PER_QUERY = 120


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


def without(*hypotheses: str) -> Control:
    return Control(f"without “{'”, “'.join(hypotheses)}”", dropped=hypotheses)


def instead(name: str, conclusion: Formula) -> Control:
    return Control(name, conclusion)


def proved_by_z3(scope: str, *claims: Implication) -> Evidence:
    detail = "; ".join(f"{claim.name} (control refuted: {claim.control.name})" for claim in claims)
    return joined(scope, map(decide, claims), detail)


def decide(claim: Implication) -> Evidence:
    control, hypotheses = claim.control, list(claim.given.values())
    if unknown := {*control.dropped, *control.replaced} - claim.given.keys():
        raise KeyError(
            f"the control of “{claim.name}” names no hypothesis of it: {sorted(unknown)}"
        )
    weaker = [
        f for name, f in {**claim.given, **control.replaced}.items() if name not in control.dropped
    ]
    false_conclusion = claim.then if control.conclusion is None else control.conclusion
    queries: list[Artifact] = []

    def ask(role: str, title: str, formulas: list[Formula]) -> _Answer:
        answer = _ask(formulas)
        stem = re.sub(r"[^a-z0-9]+", "-", claim.name.lower()).strip("-")[:50]
        header = f"; {claim.name}: {title}\n(set-logic ALL)\n(set-info :status {answer.status})\n"
        queries.append(Artifact(f"{stem}.{role}.smt2".lstrip("."), header + answer.script))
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


def _ask(formulas: list[Formula]) -> _Answer:
    # A context of its own makes the answer independent of what was asked before.
    context = z3.Context()
    solver = z3.Solver(ctx=context)
    solver.set(timeout=SECONDS_PER_QUERY * 1000)
    formula = z3.And(formulas).translate(context)
    solver.add(formula)
    script = f"{solver.sexpr()}(check-sat)\n"
    status = solver.check()
    if status == z3.unsat:
        return _Answer("unsat", "", script)
    if status != z3.sat:
        return _Answer("unknown", f"Z3 gave up ({solver.reason_unknown()})", script)
    model = solver.model()
    try:
        if not replay(formula, model):
            raise NotReplayable("it does not satisfy the query")
    except NotReplayable as error:
        return _Answer("unknown", f"Z3's model could not be replayed: {error}", script)
    values = sorted(f"{d.name()}={model[d]}" for d in model.decls() if d.arity() == 0)
    return _Answer("sat", ", ".join(values[:40]), script)
