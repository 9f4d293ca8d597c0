"""Section 3.2: Mechanism 2."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations_with_replacement, permutations, product

from mechanisms import nomination, ranking, saturating_matchings
from mechanisms.core.costs import Costs, exact_costs, exact_row
from mechanisms.core.ranking import blocks_of
from mechanisms.nomination import padded_size
from verify.claims import (
    Backed,
    Evidence,
    Statement,
    certified,
    enumerated,
    mechanism_proved,
    proved_by_z3,
    sampled,
)

from .data.instances import certified_runs, random_costs
from .helpers.bundles import bundle_within

lemma_3_2 = Statement(
    "lemma-3.2",
    "Lemma 3.2",
    "A bipartite multigraph whose blocks have degree d, and whose chores have at most that, splits "
    "into d matchings that each cover every block.",
    gap="a proof for every multigraph (small ones hold)",
    coq="lemma_3_2",
)


@lemma_3_2.check
def every_small_multigraph(thorough: bool) -> Evidence:
    most_blocks, chores = (4, 5) if thorough else (3, 4)
    cases = (
        (f"blocks {blocks}", decomposes(blocks))
        for d, count in product((1, 2, 3), range(1, most_blocks + 1))
        for blocks in combinations_with_replacement(
            combinations_with_replacement(range(chores), d), count
        )
        if max(Counter(sum(blocks, ())).values()) <= d
    )
    scope = f"the code on every multigraph with d ≤ 3, ≤ {most_blocks} blocks and ≤ {chores} chores"
    return enumerated(scope, cases)


def decomposes(blocks: Sequence[Sequence[int]]) -> bool:
    weighted = [(p * len(blocks[0]), m) for p, m in saturating_matchings(blocks)]
    return all(times.denominator == 1 for times, _ in weighted) and is_decomposition(
        blocks, [matching for times, matching in weighted for _ in range(int(times))]
    )


def is_decomposition(blocks: Sequence[Sequence[int]], matchings: Sequence[Sequence[int]]) -> bool:
    return all(len(set(matching)) == len(blocks) for matching in matchings) and [
        sorted(used) for used in zip(*matchings)
    ] == [sorted(block) for block in blocks]


example_3_3 = Statement(
    "example-3.3",
    "Example 3.3, Figure 2",
    "With n=3, k=1 and five chores, agents 1 and 2 have two blocks each, which split into two "
    "matchings that leave e₁ or e₂ to agent 3.",
)


@example_3_3.settled_by
def example_recomputed(thorough: bool) -> Evidence:
    rows = [[5, 4, 3, 2, 1], [4, 5, 3, 2, 1], [1, 2, 3, 4, 5]]
    blocks = [block for row in rows[:2] for block in blocks_of(ranking(row)[1:], 2)]
    printed_blocks = [[1, 2], [3, 4], [0, 2], [3, 4]]
    printed_matchings = [(1, 3, 2, 4), (2, 4, 0, 3)]
    ours = saturating_matchings(blocks).outcomes()
    cases = {
        "no dummy is needed": padded_size(3, 5, 1) == 5,
        "the blocks": blocks == printed_blocks,
        "the figure is a decomposition": is_decomposition(blocks, printed_matchings),
        "its leftovers": [set(range(5)) - set(m) for m in printed_matchings] == [{0}, {1}],
        "the code's is one too": is_decomposition(blocks, [matching for _, matching in ours]),
        "each has probability 1/2": [p for p, _ in ours] == [Fraction(1, 2)] * 2,
    }
    return enumerated("recomputed; the decomposition is not unique", cases.items())


lemma_3_4 = Statement(
    "lemma-3.4",
    "Lemma 3.4",
    "Some mechanism (Mechanism 2) has only safe outcomes, and gives an agent a chore with chance "
    "(l − 1 + n·[she did not nominate it]) / (n(n − 1)), where l agents nominated it.",
    rests_on=["lemma-3.2"],
    gap="a proof for every n, m (small sizes hold)",
    coq="lemma_3_4",
)


def marginal_formula(n: int, nominators: int, nominated: bool) -> Fraction:
    return Fraction(nominators - 1 + n * (not nominated), n * (n - 1))


def is_safe_with_those_marginals(rows: Costs, k: int) -> bool:
    n, m = len(rows), len(rows[0])
    orders, outcomes = [ranking(row) for row in rows], nomination(rows, k).outcomes()
    nominators = Counter(chore for order in orders for chore in order[:k])
    for agent, order in enumerate(orders):
        chances = [Fraction(0)] * m
        for probability, allocation in outcomes:
            blocks = [(order.index(chore) - k) // (n - k) for chore in allocation[agent]]
            if len(blocks) > 1 and (min(blocks) < 0 or len(set(blocks)) < len(blocks)):
                return False
            for chore in allocation[agent]:
                chances[chore] += probability
        if chances != [marginal_formula(n, nominators[e], e in order[:k]) for e in range(m)]:
            return False
    return True


@lemma_3_4.check
def every_ranking_profile(thorough: bool) -> Evidence:
    ks = (1, 2) if thorough else (1,)
    cases = (
        (f"k={k}, costs {rows}", is_safe_with_those_marginals(Costs(rows), k))
        for k, m in product(ks, range(1, 5))
        for rows in product(map(exact_row, permutations(range(m))), repeat=3)
    )
    scope = f"the listed lottery on every ranking profile, n=3, k ≤ {ks[-1]}, m ≤ 4"
    return enumerated(scope, cases)


@lemma_3_4.check
def random_profiles(thorough: bool) -> Evidence:
    most = 8 if thorough else 7
    instances = [
        (random_costs(n, m, k), k) for n in range(2, most + 1) for k in range(1, n) for m in (3, 10)
    ]
    cases = (
        (f"k={k}, costs {rows}", is_safe_with_those_marginals(exact_costs(rows), k))
        for rows, k in instances
        if k < 6
    )
    return sampled(f"the listed lottery on random profiles, n=2…{most}, k ≤ 5", cases)


theorem_3_5 = Statement(
    "theorem-3.5",
    "Theorem 3.5",
    "For n ≥ 3 and 1 ≤ k ≤ (n − 1)/2, Mechanism 2 is truthful in expectation and envy-free ex "
    "ante, and no outcome exceeds 2 − 1/(n − k) times an agent's MMS. Its running time is not "
    "checked.",
    rests_on=["lemma-2.4", "lemma-3.4"],
    gap="a proof for every n, m (small sizes hold)",
    main=True,
    coq="theorem_3_5",
)


def valid_sizes(most_agents: int) -> list[tuple[int, int]]:
    return [(n, k) for n in range(3, most_agents + 1) for k in range(1, (n + 1) // 2)]


@theorem_3_5.check
def code_for_three_agents(thorough: bool) -> Evidence:
    scope = "the code on all real costs: TIE, EF, ratio; n=3, m ≤ 4"
    return mechanism_proved(scope, nomination, 3, 4, Fraction(3, 2), "tie,ef,mms")


@theorem_3_5.check
def safe_bundles(thorough: bool) -> Evidence:
    agents, chores = (6, 12) if thorough else (5, 11)
    return proved_by_z3(
        f"any safe bundle against the true MMS; all costs, n=3…{agents}, every k, m ≤ {chores}",
        *(bundle_within(n, chores, k, 2 - Fraction(1, n - k)) for n, k in valid_sizes(agents)),
    )


@theorem_3_5.check
def runs_of_mechanism_2(thorough: bool) -> Evidence:
    found: dict[str, Backed] = {}
    for n, k in valid_sizes(6):
        instances = {f"n{n}-k{k}": random_costs(n, 2 * n + 1, k)}
        found |= certified_runs(partial(nomination, k=k), instances, 2 - Fraction(1, n - k))
    scope = "ratio and EF of the lottery, and a draw, on one instance for each n=3…6 and each k"
    return certified(scope, found)
