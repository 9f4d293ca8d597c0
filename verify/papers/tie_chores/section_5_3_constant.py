"""Section 5.3: 13/12 for every n ≥ 4, and the bounds of Section 5 together."""

from fractions import Fraction
from itertools import chain, compress, product

import z3

from verify.bounds.encoding import terms_of
from verify.bounds.reports import Cost
from verify.claims import (
    Evidence,
    Implication,
    Statement,
    bounds_certified,
    bounds_proved,
    enumerated,
    instead,
    proved_by_z3,
    real,
    without,
)
from verify.claims.lower_bounds import Bound
from verify.smt import every, larger, total

from .data.tables import CORE, CORE_PARTITIONS, HUGE, table_5

theorem_5_3 = Statement(
    "theorem-5.3",
    "Theorem 5.3",
    "For n ≥ 4, truthfulness in expectation forces a ratio of at least 13/12.",
    rests_on=["lemma-5.4"],
    gap="a proof for every n (small n are certified)",
    main=True,
    coq="theorem_5_3",
)


def constant_bound(most_agents: int) -> list[Bound]:
    return [(table_5(n), Fraction(13, 12)) for n in range(4, most_agents + 1)]


@theorem_5_3.check
def constant_certified(thorough: bool) -> Evidence:
    most = 16 if thorough else 12
    return bounds_certified(
        f"n=4…{most}, every ratio below 13/12, ε symbolic", constant_bound(most), against="tie"
    )


@theorem_5_3.check
def constant_by_z3(thorough: bool) -> Evidence:
    most = 7 if thorough else 5
    return bounds_proved(
        f"n=4…{most}, by Z3 on lotteries over allowed allocations, ε symbolic", constant_bound(most)
    )


@theorem_5_3.check
def shares_caps_and_total(thorough: bool) -> Evidence:
    n, eps, alpha = z3.Reals("n eps alpha")
    ordinary, exaggerated = (terms_of(row, eps) for row in CORE.values())
    fits = []
    for row, share, parts in zip((ordinary, exaggerated), (11 + eps, 12), CORE_PARTITIONS):
        is_partition = len(parts) == 4 and sorted(chain(*parts)) == list(range(len(row)))
        fits += [z3.BoolVal(is_partition), *(total([row[e] for e in p]) <= share for p in parts)]
    given = {
        "n ≥ 4": n >= 4,
        "1 ≤ α < 13/12": z3.And(alpha >= 1, alpha < real("13/12")),
        "0 < ε ≤ 1/13": z3.And(eps > 0, eps <= real("1/13")),
    }
    everything = total(ordinary) + (n - 4) * HUGE
    return proved_by_z3(
        "Table 5's printed partitions, caps and total, all n; not the argument that joins them",
        Implication(
            "the MMS partitions and caps",
            given=given,
            then=every([*fits, real(HUGE) <= 11, alpha * (11 + eps) < 12, alpha * 12 < 13]),
            control=without("0 < ε ≤ 1/13"),
        ),
        Implication(
            "a huge chore stays alone",
            given=given,
            then=every([HUGE + c >= 13 for c in ordinary + exaggerated]),
            control=instead("with cap 14", every([HUGE + c >= 14 for c in ordinary])),
        ),
        Implication(
            "the total is 11n + ε",
            given=given,
            then=everything == 11 * n + eps,
            control=instead("at most 11n", everything <= 11 * n),
        ),
    )


lemma_5_4 = Statement(
    "lemma-5.4",
    "Lemma 5.4, Table 6",
    "An agent who alone exaggerates never gets a bundle that truly costs her more than 11: only "
    "three forms of bundle would, and each leaves chores that three agents cannot carry.",
    gap="a proof for every n (the case analysis of the core holds)",
    coq="lemma_5_4",
)


def summed(costs: list[Cost]) -> Cost:
    return Cost(*(sum(parts, Fraction(0)) for parts in zip(Cost.of(0), *costs)))


def share_of_three(costs: list[Cost]) -> Cost:
    """By brute force, for every small enough ε at once."""
    splits: set[tuple[Cost, ...]] = {(Cost.of(0),) * 3}
    for cost in costs:
        splits = {
            tuple(sorted([*split[:j], summed([split[j], cost]), *split[j + 1 :]]))
            for split, j in product(splits, range(3))
        }
    return min(map(max, splits))


@lemma_5_4.check
def every_core_bundle(thorough: bool) -> Evidence:
    ordinary, exaggerated = (list(map(Cost.of, row)) for row in CORE.values())
    printed = {
        (Cost.of(cost), Cost.of(12), tuple(map(Cost.of, remainder.split())))
        for cost, remainder in (
            ("12", "8 6 6 4+eps 4 2 2"),
            ("12", "6 6 4+eps 4 3 3 3 3"),
            ("11+eps", "8 6 6 4 3 3 3"),
        )
    }
    bundles, offending = list(product((True, False), repeat=len(ordinary))), set()
    for held in bundles:
        true, stated = (summed(list(compress(row, held))) for row in (ordinary, exaggerated))
        if stated <= Cost.of(12) and true > Cost.of(11):
            remainder = [cost for cost, taken in zip(ordinary, held) if not taken]
            offending.add((true, stated, tuple(sorted(remainder, reverse=True))))
    cases = [("just the three forms of Table 6", offending == printed)] + [
        (f"the MMS of {left}", share_of_three(list(left)) == Cost.of(12)) for *_, left in offending
    ]
    return enumerated(f"all {len(bundles):,} core bundles and each remainder, ε symbolic", cases)


theorem_5_1 = Statement(
    "theorem-5.1",
    "Theorem 5.1",
    "Truthfulness in expectation forces 4/3 for two agents, and beyond that the larger of 13/12 "
    "and 1 + 1/(3n − 2) for odd n, or 1 + 1/(3n − 1) for even n.",
    rests_on=["theorem-5.2", "section-5.2", "theorem-5.3"],
    gap="a proof for every n (three bounds give the formula)",
    main=True,
    coq="theorem_5_1",
)


@theorem_5_1.check
def the_formula(thorough: bool) -> Evidence:
    n, s, half, odd = z3.Ints("n s half odd")
    denominator = z3.Real("denominator")  # 2s + 1
    family, constant = 1 + 1 / denominator, real("13/12")
    return proved_by_z3(
        "the formula for all n, given theorem-5.2, section-5.2 and theorem-5.3",
        Implication(
            "2s + 1 is 3n − 2 or 3n − 1: 7 at n=3, 11 at n=4, and then at least 13",
            given={
                "n ≥ 3": z3.And(n >= 3, n == 2 * half + odd, odd >= 0, odd <= 1),
                "s = ⌈3(n − 1)/2⌉": z3.And(2 * s >= 3 * (n - 1), 2 * s <= 3 * (n - 1) + 1),
            },
            then=z3.And(2 * s + 1 == 3 * n - 1 - odd, (2 * s + 1 <= 12) == (n <= 4)),
            control=instead("3n − 2 for every n", 2 * s + 1 == 3 * n - 2),
        ),
        Implication(
            "13/12 is the larger only when 2s + 1 > 12, where Theorem 5.3 applies",
            given={"2s + 1 ≥ 7": denominator >= 7},
            then=larger(family, constant) == z3.If(denominator <= 12, family, constant),
            control=instead("always 13/12", larger(family, constant) == constant),
        ),
    )
