"""Identities and limits for SymPy, each with a false variant that must be refuted."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import sympy

from verify.verdicts import Verdict

from .evidence import SYMPY, Evidence, joined

Expression = Any


class Identity(NamedTuple):
    """`left` equals `right` wherever both are defined; it does not equal `control`."""

    name: str
    left: Expression
    right: Expression
    control: Expression


def limit_at_infinity(expression: Expression, variable: Expression) -> Expression:
    return sympy.limit(expression, variable, sympy.oo)


def proved_by_sympy(scope: str, *identities: Identity) -> Evidence:
    detail = "; ".join(f"{i.name} (control refuted: = {i.control})" for i in identities)
    return joined(scope, map(_decide, identities), detail)


def _decide(identity: Identity) -> Evidence:
    def evidence(verdict: Verdict, detail: str = "") -> Evidence:
        return Evidence(verdict, identity.name, detail, (SYMPY,))

    left, right, control = (sympy.sympify(side, strict=True) for side in identity[1:])
    if any(side.has(sympy.Float) for side in (left, right, control)):
        return evidence(Verdict.UNDECIDED, "it contains a float")
    values = list(_values(left, right))
    if not values:
        return evidence(Verdict.UNDECIDED, "no point was found at which both sides are defined")
    for point, ours, theirs in values:
        if ours != theirs:
            return evidence(Verdict.REFUTED, f"{ours} is not {theirs} at {point}")
    if sympy.cancel(left - right) != 0:
        return evidence(Verdict.UNDECIDED, "SymPy could not reduce the difference to 0")
    if all(ours == theirs for _, ours, theirs in _values(left, control)):
        return evidence(Verdict.UNDECIDED, f"its control (= {control}) was not refuted")
    return evidence(Verdict.PROVED)


def _values(left: Expression, right: Expression) -> Iterator[tuple[Any, Any, Any]]:
    """Both sides at a few points whose coordinates are distinct primes."""
    symbols = sorted(left.free_symbols | right.free_symbols, key=str)
    primes = sympy.primerange(2, 10**4)
    for _ in range(3):
        point = dict(zip(symbols, islice(primes, len(symbols))))
        ours, theirs = left.subs(point), right.subs(point)
        if ours.is_Rational and theirs.is_Rational:
            yield point, ours, theirs
