"""Section 3.1: Mechanism 1, and the instance on which its ratio is reached."""

from collections.abc import Iterator
from fractions import Fraction

import z3

from mechanisms import certify_mms, maximin_share, zero_nomination
from verify.claims.evidence import Backed, Evidence, certified, enumerated
from verify.claims.explored import mechanism_proved
from verify.claims.implications import Implication, instead, proved_by_z3, proved_for_sums
from verify.claims.statements import Statement
from verify.recheck.requirements import Requirement

from .bundles import bundle_within
from .instances import certified_runs, random_costs, worst_cost

lemma_3_1 = Statement(
    "lemma-3.1",
    "Lemma 3.1",
    "Mechanism 1 is truthful in expectation and envy-free ex ante, and no outcome exceeds "
    "2 − 1/n times an agent's MMS.",
    rests_on=["lemma-2.4", "lemma-3.2"],
    gap="a proof for every n, m (small sizes and the last step hold)",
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
def closing_inequality(thorough: bool) -> Evidence:
    n, mms, total, first, later, cost = z3.Reals("n mms total first later cost")
    claim = Implication(
        "cost ≤ (2 − 1/n)·MMS",
        given={
            "n ≥ 1": n >= 1,
            "Lemma 2.4": z3.And(first <= mms, total <= n * mms),
            "one chore from each block": cost <= first + later,
            "each later block's first chore is below the n before it": first + n * later <= total,
        },
        then=cost <= (2 - 1 / n) * mms,
        control=instead("with 2 − 2/n", cost <= (2 - 2 / n) * mms),
    )
    return proved_for_sums("the closing inequality, all n", _measured_runs(), claim)


def _measured_runs() -> Iterator[dict[str, object]]:
    for n in range(1, 6):
        rows = random_costs(n, 2 * n + 2, 1)
        outcomes = zero_nomination(rows).outcomes()
        for agent, row in enumerate(rows):
            first, *later = sorted(row, reverse=True)[::n]
            yield {
                "n": n,
                "mms": maximin_share(row, n).value,
                "total": sum(row),
                "first": first,
                "later": sum(later),
                "cost": worst_cost(row, outcomes, agent),
            }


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
    "With one chore of cost 1 and n(n − 1) of cost 1/n, the MMS is 1 and Mechanism 1 can give a "
    "bundle of cost 2 − 1/n.",
    gap="a proof for every n (small sizes hold)",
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
