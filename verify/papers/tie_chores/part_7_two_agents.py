"""Appendix B: the mechanism for two agents."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import z3

from mechanisms import maximin_share, two_agent
from mechanisms.balancing import Split, balance, split_common_top, split_distinct_tops
from mechanisms.costs import exact_row
from mechanisms.two_agent import nominee
from verify.claims.evidence import Evidence, certified, joined
from verify.claims.explored import always_true, always_within, mechanism_proved
from verify.claims.implications import Implication, instead, proved_by_z3, proved_for_sums, without
from verify.claims.statements import Statement
from verify.smt import Formula, Term, real

from .instances import certified_runs, random_costs

SIZES = [(2, m) for m in range(1, 5)]
mms, total, top, one, other = z3.Reals("mms total top one other")  # `one`, `other`: the two parts
LEMMA_2_4 = {"Lemma 2.4": z3.And(top >= 0, top <= mms, total <= 2 * mms)}

lemma_b_1 = Statement(
    "lemma-B.1",
    "Lemma B.1",
    "Chores can be split in two so that, for both agents at once, the parts differ by at most "
    "her dearest chore.",
    gap="a proof for every m (small m hold)",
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
    "either agent at most 4/3 of her MMS.",
    rests_on=["lemma-2.4", "lemma-B.1"],
    gap="a proof for every m (small m and single steps hold)",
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


def measured(rows: Any, agent: int, parts: Split) -> dict[str, Any]:
    row = rows[agent]
    return {
        "mms": maximin_share(row, 2).value,
        "total": sum(row),
        "top": max(row),
        "one": sum(row[e] for e in parts[0]),
        "other": sum(row[e] for e in parts[1]),
    }


def common_top_runs(own_heavy: bool, other_heavy: bool) -> Iterator[dict[str, Any]]:
    for seed in range(120):
        rows: Any = random_costs(2, 6, seed)
        for row, extra in zip(rows, (seed % 9, seed % 7)):
            row[0] = max(row) + extra
        if [3 * row[0] > sum(row) for row in rows] == [own_heavy, other_heavy]:
            yield measured(rows, 0, split_common_top(rows[0], rows[1], 0))


def both_within(ratio: str, extra: Term = 0) -> Formula:
    return z3.And(one + extra <= real(ratio) * mms, other + extra <= real(ratio) * mms)


@lemma_b_2.check
def each_case(thorough: bool) -> Evidence:
    split = {**LEMMA_2_4, "a partition": one + other == total}
    light, heavy = {"light": 3 * top <= total}, {"heavy": 3 * top > total}
    hypotheses = {
        (False, False): {**light, "Lemma B.1": z3.And(one - other <= top, other - one <= top)},
        (True, True): {**heavy, "the top chore is alone": one == top},
        (True, False): {
            **heavy,
            "P is the cheapest of three": z3.And(one >= top, 3 * (one - top) <= total - top),
        },
        (False, True): {
            **light,
            "P is just enough": z3.And(3 * one >= total, 3 * one <= total + 3 * top),
        },
    }
    parts = []
    for (own, theirs), given in hypotheses.items():
        name = (
            f"top chore {'heavy' if own else 'light'}, the other's {'heavy' if theirs else 'light'}"
        )
        tighter = instead("with 1.33", both_within("1.33"))
        claim = Implication(name, {**split, **given}, both_within("4/3"), tighter)
        parts.append(proved_for_sums(name, common_top_runs(own, theirs), claim))
    two_sets = z3.Real("two_sets")
    third = Implication(
        "a third set can be built",
        given={"the first two are each under a third": 3 * two_sets < 2 * total},
        then=total - top - two_sets > total / 3 - top,
        control=without("the first two are each under a third"),
    )
    parts.append(proved_by_z3(third.name, third))
    scope = (
        "each case's inequalities, all m; sums are variables, whose hypotheses held on real runs"
    )
    return joined(scope, parts, "; ".join(part.detail for part in parts))


lemma_b_3 = Statement(
    "lemma-B.3",
    "Lemma B.3",
    "If the nominations differ, the other chores split into two parts, either of which, with the "
    "other agent's nomination, costs an agent at most 5/4 of her MMS.",
    rests_on=["lemma-2.4", "lemma-B.1"],
    gap="a proof for every m (small m and the last step hold)",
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


def distinct_top_runs() -> Iterator[dict[str, Any]]:
    for seed in range(40):
        rows: Any = random_costs(2, 3 + seed % 5, seed)
        tops = nominee(rows[0]), nominee(rows[1])
        if tops[0] != tops[1]:
            parts = split_distinct_tops(rows[0], rows[1], tops)
            largest = max(rows[0][e] for e in parts[0] + parts[1])
            yield measured(rows, 0, parts) | {"theirs": rows[0][tops[1]], "largest": largest}


@lemma_b_3.check
def the_inequality(thorough: bool) -> Evidence:
    theirs, largest = z3.Reals("theirs largest")  # the other's nomination; the dearest of the rest
    claim = Implication(
        "5/4",
        given={
            **LEMMA_2_4,
            "a partition": one + other + top + theirs == total,
            "her own is dearest": z3.And(theirs <= top, largest <= top),
            "two of three share a bundle": largest + theirs <= mms,
            "Lemma B.1": z3.And(one - other <= largest, other - one <= largest),
        },
        then=both_within("5/4", theirs),
        control=instead("with 1.24", both_within("1.24", theirs)),
    )
    return proved_for_sums("the inequality, all m", distinct_top_runs(), claim)


theorem_b_4 = Statement(
    "theorem-B.4",
    "Theorem B.4",
    "Mechanism 3 is truthful in expectation and envy-free ex ante, and no outcome exceeds 4/3 "
    "of an agent's MMS.",
    rests_on=["lemma-B.2", "lemma-B.3"],
    gap="a proof for every m (small m hold)",
    main=True,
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
