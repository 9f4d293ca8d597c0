"""Sections 4.2 to 4.4: hard agents, and their pairs and triples."""

from collections.abc import Iterator
from itertools import product

import z3
from flint import fmpq

from mechanisms import maximin_share, rebalancing
from mechanisms.core.costs import cost_of
from mechanisms.core.rationals import rational
from mechanisms.parts.agents import describe
from mechanisms.rebalancing import intermediate_allocations
from verify.claims import (
    Control,
    Evidence,
    Implication,
    Statement,
    enumerated,
    instead,
    proved_for_sums,
    real,
    sampled,
    without,
)

from .data.instances import near_the_edge, near_tight
from .helpers.hard_agents import (
    HARD,
    LEVELS,
    QUARTER,
    Values,
    cost,
    dearest,
    excess,
    n,
    outside,
    q,
    runs_with,
    total,
)
from .helpers.printed_fractions import agents_of, group_table, hard_among, is_as_printed
from .helpers.slots import SlotRun

after_top, top_cost = z3.Reals("after_top top_cost")  # c₍q+1₎ and c(H)
union, union_size, other_union = z3.Reals("union union_size other_union")  # of Hᵢ ∪ Hⱼ, Hᵢ ∪ Hₖ
DELTA = real("0.05")

section_4_2 = Statement(
    "section-4.2",
    "Section 4.2",
    "The bound Γ has two equal forms. A hard agent, whose Γ is above 1.95, satisfies (2), and her "
    "(q+1)-th dearest chore costs less than 0.7.",
    rests_on=["lemma-2.4", "lemma-4.2"],
    gap="that sums over chores obey the steps' hypotheses",
    coq="section_4_2",
)


@section_4_2.check
def hard_agents_are_rare(thorough: bool) -> Evidence:
    rest = z3.Real("rest")
    runs = [run.values(agent) for run in runs_with(2) for agent in run.hard]
    return proved_for_sums(
        "(2) and the bound 0.7, all n ≥ 4",
        runs,
        Implication(
            "(2)",
            given={**HARD, "Γ's forms agree": total - excess == n * outside + rest},
            then=z3.And(
                excess < n * (dearest - 1 + DELTA),
                n * (dearest - 1 + DELTA) <= n * DELTA,
                total / n > 1 - DELTA + excess / n,
                dearest > 1 - DELTA,
            ),
            control=without("she is hard"),
        ),
        Implication(
            "the (q+1)-th chore costs below 0.7",
            given={**HARD, **QUARTER, "E covers them": (q + 1) * (after_top - outside) <= excess},
            then=after_top < real("0.7"),
            control=instead("with 0.69", after_top < real("0.69")),
        ),
    )


example_4_3 = Statement(
    "example-4.3",
    "Example 4.3, Table 2",
    "With n=100, one chore of cost 1 and 9,900 of cost 0.01, Γ is 1.9901, and Lemma 4.2's "
    "bounds for the two intermediate allocations are 1.5186 and 1.4914.",
)


@example_4_3.settled_by
def values_recomputed(thorough: bool) -> Evidence:
    row = (fmpq(1),) + (fmpq(1, 100),) * 9900
    agent, easy = describe(row, 100), describe((fmpq(1),) * len(row), 100)
    selected, other = intermediate_allocations([agent, agent] + [easy] * 98).draw(0)[:2]
    if not selected[0]:
        selected, other = other, selected

    def fractional(shares: list[fmpq]) -> fmpq:
        return sum((c * x for c, x in zip(row, shares)), fmpq(0))

    def bound(shares: list[fmpq]) -> fmpq:
        return max(c for c, x in zip(row, shares) if x) + fractional(shares)

    computed_and_printed = [
        (agent.unit, "1"),
        (rational(maximin_share(row, 100).value), "1"),
        (agent.uniform_bound, "1.9901"),
        (cost_of(row, agent.order[:25]), "1.24"),
        (cost_of(row, agent.order[25:]), "98.76"),
        *zip((selected[0], selected[25], other[0], other[25]), ("4/200", "1/200", "0", "3/200")),
        *zip((fractional(selected), bound(selected)), ("0.5186", "1.5186")),
        *zip((fractional(other), bound(other)), ("1.4814", "1.4914")),
    ]
    cases = ((f"{text}, computed as {x}", x == rational(text)) for x, text in computed_and_printed)
    return enumerated("recomputed by the mechanism's code at n=100, m=9,901", cases)


section_4_3 = Statement(
    "section-4.3",
    "Section 4.3",
    "With the fractions of a pair, each hard agent's bound is below 1.95: (3), (4) and (5).",
    rests_on=["section-4.2"],
    gap="the argument that joins its steps",
    coq="section_4_3",
)
UNION = {"(3)": union < q + DELTA * n}


def group_members(size: int, selected: bool) -> Iterator[Values]:
    """Each member of a group, in each intermediate allocation where she has that role."""
    for run in runs_with(size):
        for fractions, worst in zip(run.fractions, run.worst):
            for agent in run.hard:
                if any(fractions[agent][chore] for chore in run.top(agent)) == selected:
                    unions = [run.top(agent) | run.top(j) for j in run.hard if j != agent]
                    yield run.values(agent) | {
                        "cost": worst[agent],
                        "union": run.cost_of(agent, unions[0]),
                        "union_size": len(unions[0]),
                        "other_union": run.cost_of(agent, unions[-1]),
                    }


@section_4_3.check
def selected_of_a_pair(thorough: bool) -> Evidence:
    return proved_for_sums(
        "(3) and (4), all n ≥ 4",
        group_members(2, selected=True),
        Implication(
            "(3)",
            given={
                **HARD,
                **QUARTER,
                "at most 2q chores": z3.And(union_size >= 0, union_size <= 2 * q),
                "E covers them": union <= outside * union_size + excess,
            },
            then=UNION["(3)"],
            control=instead("with 0.04", union < q + real("0.04") * n),
        ),
        Implication(
            "(4)",
            given={
                **HARD,
                **QUARTER,
                **UNION,
                "Lemma 4.2": cost <= dearest + 2 / n * union + (total - union) / (2 * n),
            },
            then=cost < real("1.95"),
            control=instead("with 1.94", cost < real("1.94")),
        ),
    )


SHARPER = after_top < real("0.5") + (DELTA * n - real("0.5")) / q
UNSELECTED = (
    Implication(
        "the sharper bound on the (q+1)-th chore",
        given={
            **HARD,
            **QUARTER,
            "E covers them": dearest - outside + q * (after_top - outside) <= excess,
        },
        then=SHARPER,
        control=without("she is hard"),
    ),
    Implication(
        "(5)",
        given={
            **HARD,
            **QUARTER,
            "the sharper bound": SHARPER,
            "H is dearer": top_cost >= q * after_top,
            "Lemma 4.2": cost <= after_top + 3 / (2 * n) * (total - top_cost),
        },
        then=cost < real("1.95"),
        control=Control(
            "from 0.7 alone at n=19",
            replaced={"the sharper bound": z3.And(after_top < real("0.7"), n == 19, q == 4)},
        ),
    ),
)


@section_4_3.check
def unselected_of_a_pair(thorough: bool) -> Evidence:
    return proved_for_sums("(5), all n ≥ 4", group_members(2, selected=False), *UNSELECTED)


def table_averages(size: int) -> Evidence:
    def holds(in_top: tuple[bool, ...]) -> bool:
        turns = [group_table(in_top, selected) for selected in range(size)]
        feasible = all(min(shares) >= 0 and sum(shares) == size for shares in turns)
        return feasible and all(sum(received) == size for received in zip(*turns))

    scope = (
        "the printed table, in multiples of 1/n, is feasible and averages to 1/n, whichever "
        "members have the chore in H; all n"
    )
    patterns = product((False, True), repeat=size)
    return enumerated(scope, ((f"in H: {pattern}", holds(pattern)) for pattern in patterns))


def code_follows_the_table(size: int) -> Evidence:
    instances = [near_the_edge(n, size) for n in range(19, 23)] + [near_tight(LEVELS, size)]
    cases, patterns = [], set()
    for rows in instances:
        cases.append((f"n={len(rows)}", is_as_printed(SlotRun(rows, rebalancing(rows)))))
        agents = agents_of(rows)
        tops = [agents[member].top for member in hard_among(agents)]
        patterns |= {tuple(chore in top for top in tops) for chore in range(len(rows[0]))}
    cases.append(("every pattern is met", patterns == set(product((False, True), repeat=size))))
    scope = "the code's slots hold the printed fractions, on one instance each at n=19…22 and 42"
    return sampled(scope, cases)


@section_4_3.check
def pair_fractions_average(thorough: bool) -> Evidence:
    return table_averages(2)


@section_4_3.check
def pairs_in_the_code(thorough: bool) -> Evidence:
    return code_follows_the_table(2)


section_4_4 = Statement(
    "section-4.4",
    "Section 4.4",
    "With the fractions of a triple, the selected hard agent's bound is below 1.9, which is (6), "
    "and the others' are below 1.95.",
    rests_on=["section-4.3"],
    gap="the argument that joins its steps",
    coq="section_4_4",
)


@section_4_4.check
def selected_of_a_triple(thorough: bool) -> Evidence:
    claim = Implication(
        "(6)",
        given={
            **HARD,
            **QUARTER,
            **UNION,
            "(3) for the other union": other_union < q + DELTA * n,
            "Lemma 4.2": cost <= dearest + 3 / (2 * n) * (union + other_union),
        },
        then=cost < real("1.9"),
        control=instead("with 1.89", cost < real("1.89")),
    )
    return proved_for_sums("(6), all n ≥ 4", group_members(3, selected=True), claim)


@section_4_4.check
def unselected_of_a_triple(thorough: bool) -> Evidence:
    scope = "(5) for the other two, all n ≥ 4"
    return proved_for_sums(scope, group_members(3, selected=False), *UNSELECTED)


@section_4_4.check
def triple_fractions_average(thorough: bool) -> Evidence:
    return table_averages(3)


@section_4_4.check
def triples_in_the_code(thorough: bool) -> Evidence:
    return code_follows_the_table(3)
