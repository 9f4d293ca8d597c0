"""Section 5: lower bounds."""

from fractions import Fraction

from verify.claims.evidence import Evidence
from verify.claims.lower_bounds import Bound, bounds_certified, bounds_proved
from verify.claims.statements import Statement

from .tables import small_per_large, table_3, table_4, table_5, table_7

theorem_5_2 = Statement(
    "theorem-5.2",
    "Theorem 5.2",
    "No mechanism for two agents that is truthful in expectation has an ex-post ratio below 4/3.",
)


@theorem_5_2.check
def two_agents_certified(thorough: bool) -> Evidence:
    return bounds_certified("n=2, every ratio below 4/3, ε symbolic", [(table_3(), Fraction(4, 3))])


@theorem_5_2.check
def two_agents_by_z3(thorough: bool) -> Evidence:
    return bounds_proved("the same from the definitions, by Z3", [(table_3(), Fraction(4, 3))])


section_5_2 = Statement(
    "section-5.2",
    "Section 5.2",
    "For n ≥ 3 and s = ⌈3(n − 1)/2⌉, truthfulness in expectation forces a ratio of at least "
    "1 + 1/(2s + 1), which is 8/7 for three agents.",
)


def family(most_agents: int) -> list[Bound]:
    sizes = range(3, most_agents + 1)
    return [(table_4(n), 1 + Fraction(1, 2 * small_per_large(n) + 1)) for n in sizes]


@section_5_2.check
def family_certified(thorough: bool) -> Evidence:
    most = 9 if thorough else 8
    return bounds_certified(f"n=3…{most}, every ratio below the bound, ε symbolic", family(most))


@section_5_2.check
def family_by_z3(thorough: bool) -> Evidence:
    most = 6 if thorough else 5
    return bounds_proved(f"n=3…{most} from the definitions, by Z3, ε symbolic", family(most))


theorem_5_3 = Statement(
    "theorem-5.3",
    "Theorem 5.3",
    "For n ≥ 4, truthfulness in expectation forces a ratio of at least 13/12.",
)


def constant_bound(most_agents: int) -> list[Bound]:
    return [(table_5(n), Fraction(13, 12)) for n in range(4, most_agents + 1)]


@theorem_5_3.check
def constant_certified(thorough: bool) -> Evidence:
    most = 16 if thorough else 12
    return bounds_certified(
        f"n=4…{most}, every ratio below 13/12, ε symbolic", constant_bound(most)
    )


@theorem_5_3.check
def constant_by_z3(thorough: bool) -> Evidence:
    most = 7 if thorough else 5
    return bounds_proved(
        f"n=4…{most} from the definitions, by Z3, ε symbolic", constant_bound(most)
    )


section_5_4 = Statement(
    "section-5.4", "Section 5.4", "For n ≥ 2, equal marginals force a ratio of at least 3/2."
)


def equal_marginals(most_agents: int) -> list[Bound]:
    return [(table_7(n), Fraction(3, 2)) for n in range(2, most_agents + 1)]


@section_5_4.check
def equal_marginals_certified(thorough: bool) -> Evidence:
    most = 20 if thorough else 8
    return bounds_certified(f"n=2…{most}, every ratio below 3/2", equal_marginals(most))


@section_5_4.check
def equal_marginals_by_z3(thorough: bool) -> Evidence:
    return bounds_proved("n=2…8 from the definitions, by Z3", equal_marginals(8))
