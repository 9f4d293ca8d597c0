"""Section 3: the nomination mechanisms."""

from fractions import Fraction

from mechanisms.certify import Certificate
from verify.claims.evidence import Evidence, certified
from verify.claims.implications import proved_by_z3
from verify.claims.statements import Statement

from .bundles import bundle_within
from .instances import certified_runs, random_costs

lemma_3_1 = Statement(
    "lemma-3.1",
    "Lemma 3.1",
    "Mechanism 1 is truthful in expectation and envy-free ex ante, and no outcome exceeds "
    "2 − 1/n times an agent's MMS.",
)


@lemma_3_1.check
def one_per_block_bundles(thorough: bool) -> Evidence:
    agents, chores = (6, 13) if thorough else (5, 11)
    return proved_by_z3(
        f"any one-per-block bundle against the true MMS; all costs, n=2…{agents}, m ≤ {chores}",
        *(bundle_within(n, chores, 0, 2 - Fraction(1, n)) for n in range(2, agents + 1)),
    )


@lemma_3_1.check
def runs_of_mechanism_1(thorough: bool) -> Evidence:
    instances = {f"n{n}": random_costs(n, 3 * n - 1, 0) for n in range(1, 7)}
    return certified(
        "ratio and EF of the lottery, and a draw, on one instance for each n=1…6",
        certified_runs("zero-nomination", instances),
    )


theorem_3_5 = Statement(
    "theorem-3.5",
    "Theorem 3.5",
    "For n ≥ 3 and 1 ≤ k ≤ (n − 1)/2, Mechanism 2 is truthful in expectation and envy-free ex "
    "ante, and no outcome exceeds 2 − 1/(n − k) times an agent's MMS.",
)


def valid_sizes(most_agents: int) -> list[tuple[int, int]]:
    return [(n, k) for n in range(3, most_agents + 1) for k in range(1, (n + 1) // 2)]


@theorem_3_5.check
def safe_bundles(thorough: bool) -> Evidence:
    agents, chores = (6, 13) if thorough else (5, 11)
    return proved_by_z3(
        f"any safe bundle against the true MMS; all costs, n=3…{agents}, every k, m ≤ {chores}",
        *(bundle_within(n, chores, k, 2 - Fraction(1, n - k)) for n, k in valid_sizes(agents)),
    )


@theorem_3_5.check
def runs_of_mechanism_2(thorough: bool) -> Evidence:
    found: dict[str, Certificate] = {}
    for n, k in valid_sizes(6):
        found |= certified_runs("nomination", {f"n{n}-k{k}": random_costs(n, 2 * n + 1, k)}, k)
    scope = "ratio and EF of the lottery, and a draw, on one instance for each n=3…6 and each k"
    return certified(scope, found)
