"""Small things that every use of Z3 needs: exact constants, the MMS, and replay of a model."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

import z3

from mechanisms.rationals import as_fraction, rational

Term: TypeAlias = Any  # Z3 ships no types
Formula: TypeAlias = Any


class NotReplayable(Exception):
    """A model has an irrational value or divides by zero, so Fractions cannot confirm it."""


def real(value: object) -> Term:
    """An exact constant; `real("1.97")` is 197/100."""
    return z3.RealVal(str(rational(value)))


def total(terms: Sequence[Term]) -> Term:
    return terms[0] if len(terms) == 1 else z3.Sum(list(terms)) if terms else real(0)


def larger(left: Term, right: Term) -> Term:
    return z3.If(left >= right, left, right)


def smaller(left: Term, right: Term) -> Term:
    return z3.If(left <= right, left, right)


def descending(costs: Sequence[Term]) -> Formula:
    return z3.And([a >= b for a, b in zip(costs, [*costs[1:], 0])])


def splits_within(costs: Sequence[Term], bundles: int, limit: Term, name: str = "in") -> Formula:
    """Some partition has no bundle above `limit`: for nonnegative costs, `limit` ≥ the MMS."""
    # Bundles may be numbered by their first chore, so chore e needs only bundles 0 to e.
    places = [z3.BoolVector(f"{name}{e}", min(bundles, e + 1)) for e in range(len(costs))]
    loads = [
        total(
            [z3.If(place[j], cost, real(0)) for place, cost in zip(places, costs) if j < len(place)]
        )
        for j in range(bundles)
    ]
    return z3.And([z3.Or(place) for place in places] + [load <= limit for load in loads])


def fraction_in(model: Any, term: Term) -> Fraction:
    value = model.eval(term, model_completion=True)
    if not (z3.is_rational_value(value) or z3.is_int_value(value)):
        raise NotReplayable(f"{term} is irrational")
    return as_fraction(rational(value.as_string()))


def replay(formula: Formula, model: Any) -> bool:
    """Evaluate on plain Fractions, taking nothing from Z3 but the variables' values."""
    known: dict[int, Any] = {}

    def value(term: Term) -> Any:
        if term.get_id() not in known:
            declaration = term.decl().kind()
            if term.num_args() == 0 and declaration not in _OPERATIONS:
                is_flag = z3.is_bool(term)
                known[term.get_id()] = (
                    z3.is_true(model.eval(term, True)) if is_flag else fraction_in(model, term)
                )
            elif declaration in _OPERATIONS:
                known[term.get_id()] = _OPERATIONS[declaration](*map(value, term.children()))
            else:
                raise NotReplayable(f"{term.decl()} has no exact counterpart here")
        return known[term.get_id()]

    try:
        return bool(value(formula))
    except ZeroDivisionError:
        raise NotReplayable("the model divides by zero") from None


_OPERATIONS: dict[int, Callable[..., Any]] = {
    z3.Z3_OP_AND: lambda *parts: all(parts),
    z3.Z3_OP_OR: lambda *parts: any(parts),
    z3.Z3_OP_NOT: operator.not_,
    z3.Z3_OP_IMPLIES: lambda given, then: then or not given,
    z3.Z3_OP_ITE: lambda test, yes, no: yes if test else no,
    z3.Z3_OP_EQ: operator.eq,
    z3.Z3_OP_DISTINCT: lambda *parts: len(set(parts)) == len(parts),
    z3.Z3_OP_LE: operator.le,
    z3.Z3_OP_LT: operator.lt,
    z3.Z3_OP_GE: operator.ge,
    z3.Z3_OP_GT: operator.gt,
    z3.Z3_OP_ADD: lambda *parts: sum(parts),
    z3.Z3_OP_SUB: lambda *parts: reduce(operator.sub, parts),
    z3.Z3_OP_MUL: lambda *parts: math.prod(parts),
    z3.Z3_OP_DIV: operator.truediv,
    z3.Z3_OP_UMINUS: operator.neg,
    z3.Z3_OP_TO_REAL: lambda whole: whole,
}
