"""Section 5.2: a bound for each n ≥ 3."""

from fractions import Fraction

import sympy
import z3

from mechanisms import maximin_share
from verify.claims import (
    Control,
    Evidence,
    Identity,
    Implication,
    Statement,
    bounds_certified,
    bounds_proved,
    enumerated,
    instead,
    proved_by_sympy,
    proved_by_z3,
    without,
)
from verify.claims.lower_bounds import Bound
from verify.smt import every

from .data.tables import small_per_large, table_4, table_4_rows

section_5_2 = Statement(
    "section-5.2",
    "Section 5.2",
    "For n ≥ 3 and s = ⌈3(n − 1)/2⌉, truthfulness in expectation forces a ratio of at least "
    "1 + 1/(2s + 1), which is 8/7 for three agents.",
    rests_on=["lemma-2.4"],
    gap="a proof for every n (small n and single steps hold)",
    coq="section_5_2",
)


def family(most_agents: int) -> list[Bound]:
    sizes = range(3, most_agents + 1)
    return [(table_4(n), 1 + Fraction(1, 2 * small_per_large(n) + 1)) for n in sizes]


@section_5_2.check
def family_certified(thorough: bool) -> Evidence:
    most = 9 if thorough else 8
    return bounds_certified(
        f"n=3…{most}, every ratio below the bound, ε symbolic", family(most), against="tie"
    )


@section_5_2.check
def family_by_z3(thorough: bool) -> Evidence:
    most = 6 if thorough else 5
    return bounds_proved(
        f"n=3…{most}, by Z3 on lotteries over allowed allocations, ε symbolic", family(most)
    )


@section_5_2.check
def caps_for_all_n(thorough: bool) -> Evidence:
    n, s, eps, alpha = z3.Reals("n s eps alpha")
    rows = table_4_rows(n, s, eps).values()
    (_, large_l, small_l), (e_a, large_a, small_a), (e_h, large_h, small_h) = rows
    cap_l, cap_a, cap_h = (n - 1) * s + s - n + 1, 2 * s + 1, 2 * s + 2
    given = {
        "n ≥ 3": n >= 3,
        "s = ⌈3(n − 1)/2⌉": z3.And(2 * s >= 3 * (n - 1), 2 * s <= 3 * (n - 1) + 1),
        "0 < ε ≤ 1/(2s + 2)": z3.And(eps > 0, eps * (2 * s + 2) <= 1),
    }
    forbidden = [
        *(
            2 * large >= cap
            for large, cap in ((large_l, cap_l), (large_a, cap_a), (large_h, cap_h))
        ),
        e_h + 1 >= cap_h,
        large_l + (s - n + 1) >= cap_l,
        large_a + s >= cap_a,
        large_h + (s + 1) >= cap_h,
        e_a + large_a >= cap_a,
        e_a + n >= cap_a,
    ]
    return proved_by_z3(
        "(7) and the bundles that the caps forbid, all n ≥ 3; the paper's argument joins them",
        Implication(
            "(7)",
            given={**given, "α is below the bound": z3.And(alpha >= 1, alpha * cap_a < cap_h)},
            then=z3.And(alpha * (2 * s + eps) < cap_a, alpha * ((n - 1) * s + eps) < cap_l),
            control=Control("with s = n − 1", replaced={"s = ⌈3(n − 1)/2⌉": s == n - 1}),
        ),
        Implication(
            "the restrictions on bundles",
            given=given,
            then=every([s >= n, *forbidden]),
            control=instead("with one small chore less", e_a + (n - 1) >= cap_a),
        ),
        Implication(
            "besides e, A costs what H does, and L no less",
            given=given,
            then=z3.And(
                large_a == large_h, large_l >= large_h, small_l == small_a, small_a == small_h
            ),
            control=without("n ≥ 3"),
        ),
    )


@section_5_2.check
def totals_for_all_n(thorough: bool) -> Evidence:
    n, s, eps = sympy.symbols("n s eps")
    rows, smalls = table_4_rows(n, s, eps), (n - 1) * s

    def cost(report: str, e: object, large: object, small: object) -> object:
        return sum(c * copies for c, copies in zip(rows[report], (e, large, small)))

    def exactly(name: str, left: object, right: object) -> Identity:
        return Identity(name, left, right, control=sympy.Add(right, 1))

    return proved_by_sympy(
        "(8), the capacities, the partitions behind the MMS column and the steps' sums, all n",
        exactly("(8) for H", cost("H", 1, n - 1, smalls), n * (2 * s + 1)),
        exactly("(8) for A", cost("A", 1, n - 1, smalls), 2 * n * s + eps),
        exactly("capacity in step 1", (n - 1) + (s - n) + (n - 2) * s, smalls - 1),
        exactly("capacity in step 2", (s - 1) + (n - 2) * s, smalls - 1),
        exactly("L's bundle with e", cost("L", 1, 0, smalls), smalls + eps),
        exactly("A's bundle with e", cost("A", 1, 0, smalls - (n - 1) * (s - 1)), 2 * s + eps),
        exactly("A's other bundles", cost("A", 0, 1, s - 1), 2 * s),
        exactly("H's bundles", cost("H", 0, 1, s), 2 * s + 1),
        exactly("step 1", n * (2 * s + 1) - (n - 1) * 2 * s - (2 * s + 1 - eps), n - 1 + eps),
        exactly("step 2", n - 1 + eps + rows["A"][0] - rows["L"][0], 2 * s + eps),
    )


@section_5_2.check
def share_column(thorough: bool) -> Evidence:
    eps, cases = Fraction(1, 100), []
    for n in (3, 4):
        s = small_per_large(n)
        printed = {"L": (n - 1) * s + eps, "A": 2 * s + eps, "H": 2 * s + 1}
        for name, (e, large, small) in table_4_rows(n, s, eps).items():
            row = [e] + [large] * (n - 1) + [small] * ((n - 1) * s)
            cases.append((f"n={n}, {name}", maximin_share(row, n).value == printed[name]))
    return enumerated("Table 4's MMS column is exact, at n=3 and 4 with ε=1/100", cases)
