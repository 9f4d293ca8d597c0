"""Section 5.4: 3/2 for equal marginals."""

from fractions import Fraction

from verify.claims import Evidence, Statement, bounds_certified, bounds_proved
from verify.claims.lower_bounds import Bound

from .data.tables import table_7

section_5_4 = Statement(
    "section-5.4",
    "Section 5.4",
    "For n ≥ 2, equal marginals force a ratio of at least 3/2.",
    gap="a proof for every n (small n are certified)",
    coq="section_5_4",
)


def equal_marginals(most_agents: int) -> list[Bound]:
    return [(table_7(n), Fraction(3, 2)) for n in range(2, most_agents + 1)]


@section_5_4.check
def equal_marginals_certified(thorough: bool) -> Evidence:
    most = 20 if thorough else 8
    return bounds_certified(
        f"n=2…{most}, every ratio below 3/2", equal_marginals(most), against="equal-marginal"
    )


@section_5_4.check
def equal_marginals_by_z3(thorough: bool) -> Evidence:
    return bounds_proved("n=2…8, by Z3 on lotteries over allowed allocations", equal_marginals(8))
