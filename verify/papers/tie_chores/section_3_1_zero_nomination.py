"""Section 3.1: Mechanism 1, and the instance on which its ratio is reached."""

from fractions import Fraction

from mechanisms import certify_mms, maximin_share, zero_nomination
from verify.claims import (
    Backed,
    Evidence,
    Requirement,
    Statement,
    certified,
    enumerated,
    mechanism_proved,
    proved_by_z3,
)

from .data.instances import certified_runs, random_costs
from .helpers.bundles import bundle_within

lemma_3_1 = Statement(
    "lemma-3.1",
    "Lemma 3.1",
    "Some mechanism (Mechanism 1) has equal marginals and gives each agent at most one chore from "
    "each block. Any such is truthful in expectation and envy-free ex ante, within 2 − 1/n.",
    rests_on=["lemma-2.4", "lemma-3.2"],
    gap="a proof for every n, m (small sizes hold)",
    coq="lemma_3_1",
)


def code_proved(n: int, chores: int) -> Evidence:
    scope = f"the code on all real costs: TIE, EF, equal marginals, ratio; n={n}, m ≤ {chores}"
    claims = "tie,ef,mms,equal-marginal"
    return mechanism_proved(scope, zero_nomination, n, chores, 2 - Fraction(1, n), claims)


@lemma_3_1.check
def code_for_two_agents(thorough: bool) -> Evidence:
    return code_proved(2, 5 if thorough else 4)


@lemma_3_1.check
def code_for_three_agents(thorough: bool) -> Evidence:
    return code_proved(3, 4)


@lemma_3_1.check
def one_per_block_bundles(thorough: bool) -> Evidence:
    agents, chores = (6, 13) if thorough else (5, 11)
    return proved_by_z3(
        f"any one-per-block bundle against the true MMS; all costs, n=2…{agents}, m ≤ {chores}",
        *(bundle_within(n, chores, 0, 2 - Fraction(1, n)) for n in range(2, agents + 1)),
    )


@lemma_3_1.check
def runs_of_mechanism_1(thorough: bool) -> Evidence:
    found: dict[str, Backed] = {}
    for n in range(1, 7):
        instances = {f"n{n}": random_costs(n, 3 * n - 1, 0)}
        found |= certified_runs(zero_nomination, instances, 2 - Fraction(1, n), equal=True)
    scope = "ratio and marginals of the lottery, and a draw, on one instance for each n=1…6"
    return certified(scope, found)


table_1 = Statement(
    "table-1",
    "Table 1",
    "With one chore of cost 1 and n(n − 1) of cost 1/n, the MMS is 1, and a bundle with one "
    "chore from each block can cost 2 − 1/n.",
    gap="a proof for every n (small sizes hold)",
    coq="table_1",
)


def tight_row(n: int) -> list[Fraction]:
    return [Fraction(1)] + [Fraction(1, n)] * (n * (n - 1))


@table_1.check
def shares_certified(thorough: bool) -> Evidence:
    sizes = range(2, 13 if thorough else 9)
    found = {
        f"mms-n{n}": Backed(certify_mms([tight_row(n)], n), Requirement("mms", n, mms=["1"]))
        for n in sizes
    }
    return certified(f"the MMS is 1, n=2…{sizes[-1]}", found)


@table_1.check
def ratio_reached(thorough: bool) -> Evidence:
    sizes = range(2, 13 if thorough else 9)
    cases, shown = [], []
    for n in sizes:
        row = tight_row(n)
        bundles = [allocation[0] for _, allocation in zero_nomination([row] * n)]
        dearest = max(bundles, key=lambda bundle: sum(row[e] for e in bundle))
        cost = sum(row[e] for e in dearest)
        cases.append((f"n={n}", cost == 2 - Fraction(1, n) and maximin_share(row, n).value == 1))
        shown.append(f"n={n}: chores {list(dearest)} cost {cost}")
    scope = f"the MMS is 1 and the code gives such a bundle, n=2…{sizes[-1]}"
    return enumerated(scope, cases, "; ".join(shown))
