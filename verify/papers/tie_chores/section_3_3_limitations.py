"""Section 3.3: where nomination stops helping."""

from fractions import Fraction
from itertools import product

import sympy
import z3

from mechanisms import maximin_share, nomination
from verify.claims import (
    Evidence,
    Identity,
    Implication,
    Statement,
    enumerated,
    joined,
    limit_at_infinity,
    proved_by_sympy,
    proved_by_z3,
    without,
)

from .section_3_2_nomination import valid_sizes

section_3_3 = Statement(
    "section-3.3",
    "Section 3.3",
    "On many equal chores the ratio of Mechanism 2 tends to n/(n − k), above 2 for k > n/2.",
    rests_on=["lemma-3.4"],
    gap="the mechanism's cost for every n (the limit holds)",
    coq="section_3_3",
)


def unavoidable_ratio(row: list[Fraction], n: int, k: int) -> Fraction:
    """With every agent reporting this row: the least, over outcomes, of the worst agent's ratio."""
    worst = (max(sum(row[e] for e in b) for b in a) for _, a in nomination([row] * n, k))
    return min(worst) / maximin_share(row, n).value


@section_3_3.check
def limiting_ratio(thorough: bool) -> Evidence:
    blocks, k, selected = sympy.symbols("b k selected", positive=True)
    n = k + selected
    average = (k + blocks * selected) / n
    limits = (
        Identity(name, limit_at_infinity(blocks / share, blocks), n / selected, control=2)
        for name, share in (("MMS ≥ m/n", average), ("MMS < m/n + 1", average + 1))
    )
    agents, nominated = z3.Reals("n k")
    above_two = Implication(
        "n/(n − k) > 2",
        given={"k < n": nominated < agents, "k > n/2": 2 * nominated > agents},
        then=agents / (agents - nominated) > 2,
        control=without("k > n/2"),
    )
    parts = [proved_by_sympy("", *limits), proved_by_z3("", above_two)]
    scope = "the limit, squeezed from both sides of the ceiling, and that it exceeds 2; all n and k"
    return joined(scope, parts, "; ".join(part.detail for part in parts))


@section_3_3.check
def an_instance_above_two(thorough: bool) -> Evidence:
    ratio = unavoidable_ratio([Fraction(1)] * 9, 3, 2)
    scope = "every outcome on nine equal chores, n=3, k=2"
    return enumerated(scope, [("above 2", ratio > 2)], f"the ratio is {ratio}")


lemma_3_6 = Statement(
    "lemma-3.6",
    "Lemma 3.6",
    "The ratio 2 − 1/(n − k) is tight: on a family of instances, every outcome comes arbitrarily "
    "close to it.",
    rests_on=["lemma-3.4"],
    gap="a proof for every n (small sizes and the limit hold)",
    coq="lemma_3_6",
)


def tight_row(n: int, k: int, t: int) -> list[Fraction]:
    parts = 1 + t * (n - k)
    return [Fraction(1)] * (k + 1) + [Fraction(1, parts)] * ((n - k - 1) * parts)


@lemma_3_6.check
def every_outcome(thorough: bool) -> Evidence:
    agents, most_t = (7, 3) if thorough else (5, 2)
    cases = (
        (
            f"n={n}, k={k}, t={t}",
            unavoidable_ratio(tight_row(n, k, t), n, k)
            == 1 + Fraction(t * (n - k - 1), 1 + t * (n - k)),
        )
        for (n, k), t in product(valid_sizes(agents), range(1, most_t + 1))
    )
    return enumerated(f"every outcome, n=3…{agents}, every k, t ≤ {most_t}", cases)


@lemma_3_6.check
def identity_and_limit(thorough: bool) -> Evidence:
    t, size = sympy.symbols("t n_minus_k", positive=True)
    cost, target = 1 + t * (size - 1) / (1 + t * size), 2 - 1 / size
    chores_in_blocks = 1 + (size - 1) * (1 + t * size)
    return proved_by_sympy(
        "the number of blocks, the cost and its limit; all n, k and t",
        Identity("blocks", chores_in_blocks / size, 1 + t * (size - 1), control=t * size),
        Identity("cost", cost, target - (size - 1) / (size * (1 + t * size)), control=target),
        Identity("limit", limit_at_infinity(cost, t), target, control=2),
    )
