"""Appendix B: the mechanism for two agents."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from mechanisms import two_agent
from mechanisms.core.costs import exact_row
from mechanisms.parts.balancing import Split, balance, split_common_top, split_distinct_tops
from mechanisms.two_agent import nominee
from verify.claims import (
    Evidence,
    Statement,
    always_true,
    always_within,
    certified,
    mechanism_proved,
)

from .data.instances import certified_runs

SIZES = [(2, m) for m in range(1, 5)]

lemma_b_1 = Statement(
    "lemma-B.1",
    "Lemma B.1",
    "Chores can be split in two so that, for both agents at once, the parts differ by at most "
    "her dearest chore. The running time is not checked.",
    gap="a proof for every m (small m hold)",
    coq="lemma_B_1",
)


def is_balanced(costs: Any, times: int) -> bool:
    chores = range(len(costs[0]))
    parts = balance(costs[0], costs[1], chores)
    gaps = [abs(sum(row[e] for e in parts[0]) - sum(row[e] for e in parts[1])) for row in costs]
    complete = sorted(parts[0] + parts[1]) == list(chores)
    return complete and all(any(times * gap <= c for c in row) for gap, row in zip(gaps, costs))


@lemma_b_1.check
def balancing_on_all_costs(thorough: bool) -> Evidence:
    return always_true(
        "the code on all real costs, m ≤ 4",
        SIZES,
        lambda costs: is_balanced(costs, 1),
        control=("half her dearest chore", lambda costs: is_balanced(costs, 2)),
    )


lemma_b_2 = Statement(
    "lemma-B.2",
    "Lemma B.2",
    "If both agents nominate the same chore, the chores split into two parts that each cost "
    "either agent at most 4/3 of her MMS. The running time is not checked.",
    rests_on=["lemma-2.4", "lemma-B.1"],
    gap="a proof for every m (small m hold)",
    coq="lemma_B_2",
)


def complete(parts: Split, costs: Any, *set_aside: int) -> Split:
    if sorted([*parts[0], *parts[1], *set_aside]) != list(range(len(costs[0]))):
        raise ValueError(f"the parts {parts} are no partition")
    return parts


def common_top_bundles(costs: Any) -> Iterator[tuple[int, list[int]]]:
    if (chore := nominee(costs[0])) == nominee(costs[1]):
        parts = split_common_top(exact_row(costs[0]), exact_row(costs[1]), chore)
        yield from ((agent, part) for agent in (0, 1) for part in complete(parts, costs))


@lemma_b_2.check
def common_top_on_all_costs(thorough: bool) -> Evidence:
    scope = "the code on all real costs, against the true MMS, m ≤ 4"
    return always_within(scope, SIZES, common_top_bundles, Fraction(4, 3), control=Fraction(13, 10))


lemma_b_3 = Statement(
    "lemma-B.3",
    "Lemma B.3",
    "If the nominations differ, the other chores split into two parts, either of which, with the "
    "other agent's nomination, costs an agent at most 5/4 of her MMS. The running time is "
    "not checked.",
    rests_on=["lemma-2.4", "lemma-B.1"],
    gap="a proof for every m (small m hold)",
    coq="lemma_B_3",
)


def distinct_top_bundles(costs: Any) -> Iterator[tuple[int, list[int]]]:
    tops = nominee(costs[0]), nominee(costs[1])
    if tops[0] != tops[1]:
        parts = split_distinct_tops(costs[0], costs[1], tops)
        yield from (
            (agent, [*part, tops[1 - agent]])
            for agent in (0, 1)
            for part in complete(parts, costs, *tops)
        )


@lemma_b_3.check
def distinct_tops_on_all_costs(thorough: bool) -> Evidence:
    # Up to four chores no bundle exceeds the MMS at all, so this goes one further.
    sizes = [(2, m) for m in range(2, 7 if thorough else 6)]
    scope = f"the code on all real costs, against the true MMS, m ≤ {sizes[-1][1]}"
    return always_within(scope, sizes, distinct_top_bundles, Fraction(5, 4), control=Fraction(6, 5))


theorem_b_4 = Statement(
    "theorem-B.4",
    "Theorem B.4",
    "Some mechanism for two agents (Mechanism 3) is truthful in expectation and envy-free ex ante, "
    "and no outcome exceeds 4/3 of an agent's MMS. Its running time is not checked.",
    rests_on=["lemma-B.2", "lemma-B.3"],
    gap="a proof for every m (small m hold)",
    main=True,
    coq="theorem_B_4",
)


@theorem_b_4.check
def code_on_all_costs(thorough: bool) -> Evidence:
    most = 5 if thorough else 4
    scope = f"the code on all real costs: TIE, EF, ratio; m ≤ {most}. It is optimal by theorem-5.2"
    return mechanism_proved(scope, two_agent, 2, most, Fraction(4, 3), "tie,ef,mms")


EVERY_BRANCH = {
    "light-top": [[3, 3, 2, 2, 2, 1], [4, 1, 3, 4, 2, 2]],
    "heavy-top": [[9, 3, 2, 2, 2, 1], [7, 1, 3, 4, 2, 2]],
    "mixed-top": [[9, 3, 2, 2, 2, 1], [4, 1, 3, 4, 2, 2]],
    "distinct-tops": [[9, 3, 2, 2, 2, 1], [1, 1, 3, 4, 2, 2]],
}


@theorem_b_4.check
def runs_of_mechanism_3(thorough: bool) -> Evidence:
    scope = "ratio and EF of the lottery, and a draw, on one instance for each of its four branches"
    return certified(scope, certified_runs(two_agent, EVERY_BRANCH, Fraction(4, 3)))
