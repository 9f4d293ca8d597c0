"""Turns each claim that a check makes, of any kind, into a false one."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from verify.claims import algebra, evidence, explored, implications, lower_bounds


def false_implication(claim):
    control = claim.control
    given = {**claim.given, **control.replaced}
    kept = {name: formula for name, formula in given.items() if name not in control.dropped}
    then = claim.then if control.conclusion is None else control.conclusion
    return replace(claim, given=kept, then=then, control=implications.Control("none"))


def false_certificate(certificate):
    claim = certificate["claim"]
    if certificate["kind"] == "mms":
        claim["mms"] = [str(Fraction(share) + 1) for share in claim["mms"]]
    elif certificate["kind"] == "impossibility":
        claim["ratio"] = str(Fraction(claim["ratio"]) + Fraction(1, 1000))
    else:
        claim["ratio"] = "1/2"
    return certificate


FALSIFIERS = [
    (implications, "decide", lambda real, claim: real(false_implication(claim))),
    (algebra, "_decide", lambda real, claim: real(claim._replace(right=claim.right + 1))),
    (evidence, "check", lambda real, certificate: real(false_certificate(certificate))),
    (lower_bounds, "_by_z3", lambda real, table, ratio: real(table, ratio + Fraction(1, 1000))),
    (
        explored,
        "prove",
        lambda real, f, n, m, **how: real(f, n, min(m, 3), **how | {"ratio": "9/10"}),
    ),
]


def falsify_claims(monkeypatch):
    """Returns the answers to the false claims. The first of each kind stands for the rest."""
    answers = {}
    for module, name, falsifier in FALSIFIERS:
        answer = partial(_answer, answers, falsifier, getattr(module, name))
        monkeypatch.setattr(module, name, answer)
    return answers


def _answer(answers, falsifier, real, *given, **options):
    if falsifier not in answers:
        answers[falsifier] = None  # the checker answers by raising
        answers[falsifier] = falsifier(real, *given, **options)
    return answers[falsifier]
