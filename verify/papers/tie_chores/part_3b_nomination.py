"""Section 3.2: Mechanism 2."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations_with_replacement, permutations, product

import sympy
import z3

from mechanisms import maximin_share, nomination, ranking, saturating_matchings
from mechanisms.costs import Costs, exact_costs, exact_row
from mechanisms.nomination import padded_size
from mechanisms.ranking import blocks_of
from verify.claims.algebra import Identity, proved_by_sympy
from verify.claims.evidence import Backed, Evidence, certified, enumerated, sampled
from verify.claims.explored import mechanism_proved
from verify.claims.implications import Implication, proved_by_z3, proved_for_sums, without
from verify.claims.statements import Statement

from .bundles import bundle_within
from .instances import certified_runs, random_costs

lemma_3_2 = Statement(
    "lemma-3.2",
    "Lemma 3.2",
    "A bipartite multigraph whose blocks have degree d, and whose chores have at most that, splits "
    "into d matchings that each cover every block.",
    gap="a proof for every multigraph (small ones hold)",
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
    "Every outcome of Mechanism 2 is safe. An agent gets a chore with probability "
    "(l − 1 + n·[she did not nominate it]) / (n(n − 1)), where l agents nominated it.",
    rests_on=["lemma-3.2"],
    gap="a proof for every n, m (small sizes and the algebra hold)",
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


@lemma_3_4.check
def marginal_algebra(thorough: bool) -> Evidence:
    n, k, others, nominated = sympy.symbols("n k others nominated")
    selected = (n - k) / n * (1 - nominated) / (n - k)
    unselected = k / n * (others * (n - k) / (n - 1)) / (n - k) / k
    formula = (others + nominated - 1 + n * (1 - nominated)) / (n * (n - 1))
    return proved_by_sympy(
        "the proof's two cases add up to the formula, all n and k",
        Identity("selected + unselected", selected + unselected, formula, control=1 / n),
    )


theorem_3_5 = Statement(
    "theorem-3.5",
    "Theorem 3.5",
    "For n ≥ 3 and 1 ≤ k ≤ (n − 1)/2, Mechanism 2 is truthful in expectation and envy-free ex "
    "ante, and no outcome exceeds 2 − 1/(n − k) times an agent's MMS.",
    rests_on=["lemma-2.4", "lemma-3.4"],
    gap="a proof for every n, m (small sizes and single steps hold)",
    main=True,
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


n, k, mms, total, first, later, cost = z3.Reals("n k mms total first later cost")
SAFE_BUNDLE = {
    "1 ≤ k < n": z3.And(k >= 1, k + 1 <= n),
    "Lemma 2.4": z3.And(first >= 0, first <= mms, total <= n * mms),
    "one chore from each block": cost <= first + later,
    "dearer chores come before each": (k + 1) * first + (n - k) * later <= total,
}


def measured_runs(sizes: Sequence[tuple[int, int]]) -> Iterator[dict[str, object]]:
    """Each agent's dearest bundle of two chores or more; a single chore is within her MMS."""
    for agents, nominated in sizes:
        rows = random_costs(agents, 2 * agents + 1, nominated)
        outcomes = nomination(rows, nominated).outcomes()
        for agent, row in enumerate(rows):
            leaders = sorted(row, reverse=True)[nominated :: agents - nominated]
            bundles = {a[agent] for _, a in outcomes if len(a[agent]) > 1}
            yield {
                "n": agents,
                "k": nominated,
                "mms": maximin_share(row, agents).value,
                "total": sum(row),
                "first": leaders[0],
                "later": sum(leaders[1:]),
                "cost": max(sum(row[e] for e in bundle) for bundle in bundles),
            }


@theorem_3_5.check
def inequality_1(thorough: bool) -> Evidence:
    claim = Implication(
        "(1)",
        given={**SAFE_BUNDLE, "k ≤ (n − 1)/2": 2 * k + 1 <= n},
        then=cost <= (2 - 1 / (n - k)) * mms,
        control=without("k ≤ (n − 1)/2"),
    )
    return proved_for_sums("inequality (1), all n and k", measured_runs(valid_sizes(6)), claim)


@theorem_3_5.check
def incentive_algebra(thorough: bool) -> Evidence:
    n, nominators, mine, theirs = sympy.symbols("n nominators mine theirs")

    own, other = ((nominators - 1 + n * (1 - named)) / (n * (n - 1)) for named in (mine, theirs))
    others = nominators - mine
    return proved_by_sympy(
        "the identities behind TIE and EF, for one chore and all n; the paper's argument sums them",
        Identity("own chance", own, (1 - mine) / n + others / (n * (n - 1)), control=1 / n),
        Identity("envy", other - own, (mine - theirs) / (n - 1), control=(mine - theirs) / n),
    )


@theorem_3_5.check
def runs_of_mechanism_2(thorough: bool) -> Evidence:
    found: dict[str, Backed] = {}
    for n, k in valid_sizes(6):
        instances = {f"n{n}-k{k}": random_costs(n, 2 * n + 1, k)}
        found |= certified_runs(partial(nomination, k=k), instances, 2 - Fraction(1, n - k))
    scope = "ratio and EF of the lottery, and a draw, on one instance for each n=3…6 and each k"
    return certified(scope, found)
