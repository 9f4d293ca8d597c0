"""Small things that every use of Z3 needs: exact constants, the MMS, scripts and exact replay."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

import z3

from mechanisms.core.rationals import as_fraction, rational

Term: TypeAlias = Any  # Z3 ships no types
Formula: TypeAlias = Any


class NotReplayable(Exception):
    """A model has an irrational value or divides by zero, so Fractions cannot confirm it."""


def real(value: object) -> Term:
    """An exact constant; `real("1.97")` is 197/100."""
    return z3.RealVal(str(rational(value)))


def total(terms: Sequence[Term]) -> Term:
    if len(terms) < 2:
        return terms[0] if terms else real(0)
    if not all(type(term) is z3.ArithRef for term in terms):
        return z3.Sum(list(terms))
    # z3.Sum works out each term's sort in Python, which is most of the time of a long sum.
    context, parts = terms[0].ctx, (z3.Ast * len(terms))(*(term.ast for term in terms))
    return z3.ArithRef(z3.Z3_mk_add(context.ref(), len(terms), parts), context)


def larger(left: Term, right: Term) -> Term:
    return z3.If(left >= right, left, right)


def smaller(left: Term, right: Term) -> Term:
    return z3.If(left <= right, left, right)


def descending(costs: Sequence[Term]) -> Formula:
    return every([a >= b for a, b in zip(costs, [*costs[1:], 0])])


def splits_within(costs: Sequence[Term], bundles: int, limit: Term, name: str = "in") -> Formula:
    """Some partition has no bundle above `limit`: for nonnegative costs, `limit` ≥ the MMS."""
    # Bundles may be numbered by their first chore, so chore e needs only bundles 0 to e.
    places = [z3.BoolVector(f"{name}{e}", min(bundles, e + 1)) for e in range(len(costs))]
    # Splitting each cost into parts, all but one of them 0, shows a solver the total at once.
    parts = [z3.RealVector(f"{name}{e}_part", len(place)) for e, place in enumerate(places)]
    rules = [total([part[j] for part in parts if j < len(part)]) <= limit for j in range(bundles)]
    for cost, place, part in zip(costs, places, parts):
        rules += [some(place), total(part) == cost, *(amount >= 0 for amount in part)]
        rules += [z3.Implies(here, amount >= cost) for here, amount in zip(place, part)]
    return every(rules)


def fraction_in(model: Any, term: Term) -> Fraction:
    value = model.eval(term, model_completion=True)
    if not (z3.is_rational_value(value) or z3.is_int_value(value)):
        raise NotReplayable(f"{term} is irrational")
    return as_fraction(rational(value.as_string()))


class Exact:
    """A formula evaluated on plain Fractions, with no help from Z3."""

    def __init__(self, formula: Formula) -> None:
        self.variables: dict[str, Term] = {}
        self.constants: set[Fraction] = set()
        self._steps: list[tuple[Any, Sequence[int] | None]] = []
        self._places: dict[int, int] = {}
        self._varying: set[int] = set()  # the steps that depend on a variable
        self.is_linear = True
        self._compile(formula.ctx, formula.ast)

    def _compile(self, context: Any, ast: Any) -> int:
        """Through Z3's C interface, which is far quicker than its Python terms."""
        ref = context.ref()
        if (identity := ast.value) not in self._places:
            if not z3.Z3_is_app(ref, ast):
                raise NotReplayable("a quantifier has no exact counterpart here")
            kind = z3.Z3_get_decl_kind(ref, z3.Z3_get_app_decl(ref, ast))
            count = z3.Z3_get_app_num_args(ref, ast)
            if kind in _OPERATIONS:
                children = (z3.Z3_get_app_arg(ref, ast, k) for k in range(count))
                inputs = [self._compile(context, child) for child in children]
                varying = [place in self._varying for place in inputs]
                if (kind == z3.Z3_OP_MUL and sum(varying) > 1) or (
                    kind == z3.Z3_OP_DIV and varying[1]
                ):
                    self.is_linear = False
                if any(varying):
                    self._varying.add(len(self._steps))
                self._steps.append((_OPERATIONS[kind], inputs))
            elif kind == z3.Z3_OP_ANUM:
                constant = as_fraction(rational(z3.Z3_get_numeral_string(ref, ast)))
                self.constants.add(constant)
                self._steps.append((lambda: constant, ()))
            else:
                declared = z3.FuncDeclRef(z3.Z3_get_app_decl(ref, ast), context)
                if kind != z3.Z3_OP_UNINTERPRETED or count:
                    hint = "; divide z3.Real, not z3.Int" * (kind == z3.Z3_OP_IDIV)
                    raise NotReplayable(f"{declared} has no exact counterpart here{hint}")
                self.variables[declared.name()] = declared()
                self._varying.add(len(self._steps))
                self._steps.append((declared.name(), None))
            self._places[identity] = len(self._steps) - 1
        return self._places[identity]

    def holds(self, values: Mapping[str, Any]) -> bool:
        results: list[Any] = []
        try:
            for step, inputs in self._steps:
                found = values[step] if inputs is None else step(*(results[i] for i in inputs))
                results.append(Fraction(found) if type(found) is int else found)
        except ZeroDivisionError:
            raise NotReplayable("it divides by zero") from None
        return bool(results[-1])

    def values_in(self, model: Any) -> dict[str, Any]:
        return {
            name: z3.is_true(model.eval(term, True))
            if z3.is_bool(term)
            else fraction_in(model, term)
            for name, term in self.variables.items()
        }


_OPERATIONS: dict[int, Callable[..., Any]] = {
    z3.Z3_OP_TRUE: lambda: True,
    z3.Z3_OP_FALSE: lambda: False,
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


def script(formulas: Sequence[Formula], status: str, linear: bool, title: str = "") -> str:
    """The query as SMT-LIB 2, with the answer that Z3 gave."""
    printer = z3.Solver(ctx=formulas[0].ctx)
    printer.add(*formulas)
    body, comment = printer.sexpr(), f"; {title}\n" if title else ""
    sorts = "I" * (" Int)" in body) + "R" * (" Real)" in body or " Int)" not in body)
    logic = f"{'' if '(forall ' in body else 'QF_'}{'L' if linear else 'N'}{sorts}A"
    return f"{comment}(set-logic {logic})\n(set-info :status {status})\n{body}(check-sat)\n"


def every(formulas: Sequence[Formula]) -> Formula:
    """SMT-LIB has no `and` of fewer than two."""
    return formulas[0] if len(formulas) == 1 else z3.And(formulas) if formulas else z3.BoolVal(True)


def some(formulas: Sequence[Formula]) -> Formula:
    return formulas[0] if len(formulas) == 1 else z3.Or(formulas) if formulas else z3.BoolVal(False)
