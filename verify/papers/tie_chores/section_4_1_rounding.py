"""Section 4.1: sorted-slot rounding."""

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, islice, product

import z3

from mechanisms import certify_lottery, ranking, round_by_slots
from mechanisms.core.certify import elementary_bound
from mechanisms.core.costs import exact_row
from mechanisms.core.rationals import as_fraction
from mechanisms.parts.rounding import sorted_slots
from verify.claims import (
    Backed,
    Evidence,
    Implication,
    Requirement,
    Statement,
    certified,
    enumerated,
    instead,
    proved_by_z3,
    real,
    sampled,
)
from verify.properties.calling.outputs import expected_cost, marginals_of
from verify.smt import Term, descending, every, total

from .data.instances import worst_cost

Table = list[list[Fraction]]

example_4_1 = Statement(
    "example-4.1",
    "Example 4.1, Figure 3",
    "With n=10 and m=70, uniform fractions give seven slots of ten chores; fractions of 1/5 and "
    "1/12 give two slots of five and five of twelve.",
)


@example_4_1.settled_by
def slots_recomputed(thorough: bool) -> Evidence:
    def ends(sixtieths: list[int]) -> list[tuple[int, int]]:
        return [(min(s) + 1, max(s) + 1) for s in sorted_slots(range(70), sixtieths, 60)]

    printed_a = [(1, 10), (11, 20), (21, 30), (31, 40), (41, 50), (51, 60), (61, 70)]
    printed_b = [(1, 5), (6, 10), (11, 22), (23, 34), (35, 46), (47, 58), (59, 70)]
    cases = {"(a)": ends([6] * 70) == printed_a, "(b)": ends([12] * 10 + [5] * 60) == printed_b}
    return enumerated("both panels, recomputed by the rounding code", cases.items())


lemma_4_2 = Statement(
    "lemma-4.2",
    "Lemma 4.2",
    "Any fractional allocation is the average of allocations that cost each agent at most her "
    "fractional cost plus one chore. The bound is sharper if her n dearest chores fill one slot.",
    gap="a proof for all fractions (small ones hold)",
    coq="lemma_4_2",
)


def general_bound(row: Sequence[Fraction], shares: Sequence[Fraction]) -> Fraction:
    return max((c for c, x in zip(row, shares) if x), default=0) + expected_cost(row, shares)


def rounding_bound(row: Sequence[Fraction], shares: Sequence[Fraction], n: int) -> Fraction:
    """The better of the lemma's bounds that apply."""
    order, bound = ranking(row), general_bound(row, shares)
    if sum(shares[e] for e in order[:n]) != 1:
        return bound
    return min(bound, row[order[0]] + row[order[n]] + sum(row[e] * shares[e] for e in order[n:]))


def random_fractions(seed: int) -> tuple[Table, Table]:
    """Costs, and fractions that lean towards whoever minds each chore least."""
    dice = random.Random(seed)
    n, m = dice.randint(2, 4), dice.randint(5, 9)
    costs = [[Fraction(dice.randint(1, 9)) for _ in range(m)] for _ in range(n)]
    weights = [[(10 - cost) * dice.randint(1, 2) for cost in row] for row in costs]
    return costs, [[w / sum(column) for w, column in zip(row, zip(*weights))] for row in weights]


def with_full_first_slot(seed: int) -> tuple[Table, Table]:
    """Agents rank alike, and each holds a total of exactly 1 of the n dearest chores."""
    costs, fractions = random_fractions(seed)
    n = len(costs)
    top = [Fraction(2 * (place + 1), n * (n + 1)) for place in range(n)]
    ranked = [sorted(row, reverse=True) for row in costs]
    return ranked, [top[i:] + top[:i] + row[n:] for i, row in enumerate(fractions)]


@lemma_4_2.check
def lotteries_certified(thorough: bool) -> Evidence:
    def envy_free() -> Iterator[tuple[Table, Table]]:  # the `lottery` kind asserts that too
        for costs, x in map(random_fractions, count()):
            views = ([expected_cost(row, shares) for shares in x] for row in costs)
            if all(view[agent] == min(view) for agent, view in enumerate(views)):
                yield costs, x

    found, kept = {}, []
    for index, (costs, x) in enumerate(islice(envy_free(), 20 if thorough else 6)):
        ratio = max(
            general_bound(row, shares) / as_fraction(elementary_bound(exact_row(row), len(costs)))
            for row, shares in zip(costs, x)
        )
        certificate = certify_lottery(costs, round_by_slots(costs, x), ratio)
        found[f"lottery-{index}"] = Backed(certificate, Requirement("lottery", len(x), str(ratio)))
        stated = certificate["claim"]["marginals"]
        kept.append((f"the marginals of lottery {index}", stated == [list(map(str, r)) for r in x]))
    scope = (
        f"the marginals, and the ratio from the general bound, of {len(found)} rounded lotteries"
    )
    return certified(scope, found, claiming=kept)


@lemma_4_2.check
def bounds_on_lotteries(thorough: bool) -> Evidence:
    def holds(costs: Table, x: Table) -> bool:
        outcomes, n = round_by_slots(costs, x).outcomes(), len(costs)
        return marginals_of(outcomes, len(costs[0])) == x and all(
            worst_cost(row, outcomes, agent) <= rounding_bound(row, x[agent], n)
            for agent, row in enumerate(costs)
        )

    cases = (
        (f"{make.__name__}({seed})", holds(*make(seed)))
        for make in (random_fractions, with_full_first_slot)
        for seed in range(300 if thorough else 30)
    )
    return sampled("marginals kept, and both bounds in every outcome, on random fractions", cases)


@lemma_4_2.check
def slot_bounds(thorough: bool) -> Evidence:
    m, unit = (5, 4) if thorough else (5, 3)
    c = z3.RealVector("c", m)
    vectors = [v for v in product(range(unit + 1), repeat=m) if any(v)]
    scaled = [[real(Fraction(amount, unit)) * cost for amount in range(unit + 1)] for cost in c]

    def dearest_in_each_slot(v: Sequence[int]) -> Term:
        return total([c[min(slot)] for slot in sorted_slots(range(m), v, unit)])

    def fractional(v: Sequence[int], start: int) -> Term:
        return total([scaled[e][v[e]] for e in range(start, m) if v[e]])

    def claim(name: str, parts: list[tuple[Term, Term, Term]]) -> Implication:
        return Implication(
            name,
            given={"costs are ranked": descending(c)},
            then=every([cost <= extra + rest for cost, extra, rest in parts]),
            control=instead("with one chore less", every([a <= b for a, _, b in parts[:50]])),
        )

    first = [c[next(e for e in range(m) if v[e])] for v in vectors]
    general = [(dearest_in_each_slot(v), top, fractional(v, 0)) for v, top in zip(vectors, first)]
    sharper = [
        (dearest_in_each_slot(v), c[n], c[0] + fractional(v, n))
        for v, n in product(vectors, (2, 3))
        if sum(v[:n]) == unit
    ]
    return proved_by_z3(
        f"the code's slots on all ranked costs, for all {len(vectors):,} vectors of {m} multiples "
        f"of 1/{unit}",
        claim("general bound", general),
        claim("strengthened bound, n=2 and 3", sharper),
    )
