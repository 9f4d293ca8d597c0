"""Polynomials as plain tuples, which can be hashed and sent to another process."""

from collections.abc import Sequence
from typing import Any

import z3

from verify.smt import Term, real, total

# Each term is a coefficient and its variables. Agent i's cost for chore e is variable i·m + e.
Terms = tuple[tuple[int, tuple[int, ...]], ...]


def terms_of(polynomial: Any) -> Terms:
    if isinstance(polynomial, int):
        return ((polynomial, ()),) if polynomial else ()
    return tuple(
        (int(coefficient), tuple(v for v, power in enumerate(powers) for _ in range(power)))
        for powers, coefficient in polynomial.terms()
    )


def as_term(terms: Terms, variables: Sequence[Term], one: Term | None = None) -> Term:
    """`one` stands for the constant 1, to make a linear form homogeneous."""
    products = []
    for coefficient, indices in terms:
        factors = [variables[index] for index in indices] or ([] if one is None else [one])
        if coefficient != 1 or not factors:
            factors.insert(0, real(coefficient))
        products.append(z3.Product(factors) if len(factors) > 1 else factors[0])
    return total(products)


def degree(terms: Terms) -> int:
    return max((len(indices) for _, indices in terms), default=0)
