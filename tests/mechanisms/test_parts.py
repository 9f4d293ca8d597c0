"""The public building blocks, and the lemmas inside the mechanisms."""

import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechanisms import (
    InputError,
    Lottery,
    LotteryTooLarge,
    guarantee,
    nomination,
    ranking,
    rebalancing,
    round_by_slots,
    saturating_matchings,
    two_agent,
)
from mechanisms.catalog import NAMES, choose
from mechanisms.core.costs import exact_row
from mechanisms.nomination import nominations, padded_size
from mechanisms.parts.balancing import balance, split_common_top
from mechanisms.parts.rounding import roundings, sorted_slots
from tests import oracle
from verify.cli import parser

PAIRS = st.lists(st.tuples(st.integers(0, 20), st.integers(0, 20)), max_size=12)


def test_ties_go_by_index_and_dummies_come_last():
    assert ranking([0, 2, 2, 0], padded_to=6) == [1, 2, 0, 3, 4, 5]


def test_subsets_and_permutations_are_uniform():
    assert [p for p, _ in Lottery.subsets(range(5), 2)] == [Fraction(1, 10)] * 10
    assert [p for p, _ in Lottery.permutations("abcd")] == [Fraction(1, 24)] * 24


def test_weighted_draws_are_exact_and_equal_outcomes_merge():
    lottery = Lottery.weighted([("1/6", "a"), (Fraction(1, 2), "b"), (0, "c"), ("1/3", "a")])
    assert oracle.walk_draws(lottery) == {"a": Fraction(1, 2), "b": Fraction(1, 2)}
    assert Lottery.uniform([[[0], []], [[0], []]]).outcomes() == [(1, [[0], []])]


@pytest.mark.parametrize("chances", [[1 / 3] * 3, ["1/2", "1/3"], [2, -1], []])
def test_weighted_refuses_what_is_not_an_exact_distribution(chances):
    with pytest.raises(InputError):
        Lottery.weighted((chance, "x") for chance in chances)


def test_a_huge_lottery_is_refused_with_its_size_but_can_be_drawn_from():
    lottery = nomination([[1] * 11] * 11)
    with pytest.raises(LotteryTooLarge, match="332,640"):
        lottery.outcomes()
    assert oracle.is_complete(nomination([[1] * 80] * 60).draw(1), 60, 80)


def test_decomposition_survives_the_graph_that_defeats_greedy_removal():
    matchings = saturating_matchings([[1, 2], [0, 2]]).outcomes()
    assert sorted(matchings) == [(Fraction(1, 2), (1, 2)), (Fraction(1, 2), (2, 0))]


@pytest.mark.parametrize(
    "blocks", [[[0, 1], [0]], [[0, 0], [0, 1]], [[]], [[-1]], [[-1, 1]], [[0, 10**7]]]
)
def test_decomposition_refuses_graphs_outside_the_lemma(blocks):
    with pytest.raises(InputError):
        saturating_matchings(blocks)


@pytest.mark.parametrize(("agents", "chores"), [(1, 3), (2, 5), (3, 4), (4, 9), (5, 70)])
@pytest.mark.parametrize("seed", range(4))
def test_rounding_keeps_marginals_and_the_general_bound(agents, chores, seed):
    dice = random.Random(seed)
    costs = [[dice.randint(0, 9) for _ in range(chores)] for _ in range(agents)]
    weights = [[1 + dice.randint(0, 5)] + [dice.randint(0, 3) for _ in costs[1:]] for _ in costs[0]]
    fractions = [[Fraction(w[agent], sum(w)) for w in weights] for agent in range(agents)]
    outcomes = round_by_slots(costs, fractions).outcomes()
    assert oracle.marginals(outcomes, agents, chores) == fractions
    for agent, (row, shares) in enumerate(zip(costs, fractions)):
        dearest = max((c for c, x in zip(row, shares) if x), default=0)
        bound = dearest + sum(c * x for c, x in zip(row, shares))
        assert all(oracle.cost(row, allocation[agent]) <= bound for _, allocation in outcomes)


def test_rounding_draws_are_exact():
    lottery = round_by_slots([[3, 2, 1]] * 2, [["1/3", "3/4", "1/5"], ["2/3", "1/4", "4/5"]])
    assert oracle.walk_draws(lottery) == {a: p for p, a in lottery}


@pytest.mark.parametrize(
    ("fractions", "message"),
    [([[1, 0], [0, "1/2"]], "chore 1"), ([[1, 1]], "2 rows"), ([[2, 1], [-1, 0]], "negative")],
)
def test_rounding_refuses_infeasible_fractions(fractions, message):
    with pytest.raises(InputError, match=message):
        round_by_slots([[1, 1], [1, 1]], fractions)


@given(PAIRS)
def test_balance_leaves_at_most_one_chore_of_difference(pairs):
    rows = [[pair[agent] for pair in pairs] for agent in (0, 1)]
    one, other = balance(*rows, range(len(pairs)))
    assert sorted(one + other) == list(range(len(pairs)))
    for row in rows:
        assert abs(oracle.cost(row, one) - oracle.cost(row, other)) <= max(row, default=0)


def test_common_top_takes_each_of_its_three_cases():
    light, heavy = [3, 3, 3, 3, 3, 3], [9, 3, 1, 2, 1, 1]
    assert sorted(map(len, split_common_top(light, light, 0))) == [3, 3]
    assert split_common_top(heavy, heavy, 0) == ([0], [1, 2, 3, 4, 5])
    assert split_common_top(heavy, light, 0) == ([0, 2], [1, 3, 4, 5])
    assert split_common_top(light, heavy, 0) == ([0, 2], [1, 3, 4, 5])


def test_distinct_nominations_are_swapped():
    assert all(1 in a[0] and 0 in a[1] for _, a in two_agent([[5, 1, 2, 2], [1, 5, 2, 2]]))


def test_an_all_zero_report_takes_no_shortcut():
    outcomes = nomination([[0, 0, 0], [1, 2, 3], [1, 3, 2]]).outcomes()
    assert oracle.marginals(outcomes, 3, 3)[0] == [0, Fraction(1, 2), Fraction(1, 2)]


def test_auto_switches_where_the_guarantees_cross():
    names = [choose("auto", n).name for n in (1, 2, 3, 11, 12, 16, 66)]
    assert names[:4] == ["zero-nomination", "two-agent", "nomination", "nomination"]
    assert names[4:] == ["partner-nomination"] * 3


def test_the_command_offers_every_mechanism():
    assert parser._MECHANISMS == NAMES


def test_a_large_k_gets_a_weaker_guarantee_and_a_note():
    assert guarantee("nomination", 5, 4) == 5
    assert "promises no ratio" in choose("nomination", 4, 2).note


@pytest.mark.parametrize(
    "request_",
    [("two-agent", 3), ("nomination", 1), ("nomination", 3, 3), ("auto", 3, 1), ("x", 2)],
)
def test_impossible_requests_are_refused(request_):
    with pytest.raises(InputError):
        guarantee(*request_)


def test_many_agents_and_one_chore():
    assert sorted(rebalancing([[1]] * 5000).draw(0))[-2:] == [(), (0,)]


def test_too_many_dummies_are_refused():
    with pytest.raises(InputError, match="use rebalancing"):
        nomination([[1]] * 5000)


def test_nominations_and_dummies_at_their_least():
    assert [nominations(agents, None) for agents in (2, 3, 4, 5)] == [1, 1, 1, 2]
    assert [padded_size(5, chores, 2) for chores in (0, 2, 5, 6)] == [5, 5, 5, 8]
    with pytest.raises(InputError):
        nominations(3, 0)


@pytest.mark.parametrize("denominators", [(1,), (2, 3, 7), (3**700, 5**500, 2)])
def test_long_rows_of_fractions_are_ranked_exactly(denominators):
    dice = random.Random(0)
    row = [Fraction(dice.randint(0, 3 * q), q) for q in denominators * 20]
    expected = sorted(range(len(row)), key=lambda chore: (-row[chore], chore))
    assert ranking(exact_row(row)) == ranking(row) == expected


def test_slots_hold_only_positive_amounts():
    slots = sorted_slots([4, 3, 2, 1, 0], [1, 3, 2, 0, 2], unit=4)
    assert list(slots) == [{4: 2, 2: 2}, {1: 3, 0: 1}]


def test_only_a_rounding_has_slots():
    with pytest.raises(TypeError, match="does not end in a rounding"):
        roundings(two_agent([[1, 2], [2, 1]]))


def test_fractions_too_fine_for_machine_integers_are_kept():
    tiny = Fraction(1, 2**70 + 1)
    fractions = [[tiny, 1 - 2 * tiny, 3 * tiny], [1 - tiny, 2 * tiny, 1 - 3 * tiny]]
    outcomes = round_by_slots([[3, 2, 1]] * 2, fractions).outcomes()
    assert oracle.marginals(outcomes, 2, 3) == fractions


def test_two_agent_refuses_three():
    with pytest.raises(InputError, match="exactly 2"):
        two_agent([[1]] * 3)


@pytest.mark.parametrize("tops", [(0, 0), (8, 3)])
def test_two_agent_balances_sorted_bundles_for_both_agents(tops):
    dice = random.Random(0)
    for _ in range(60):
        rows = [[dice.randint(0, 9) ** 2 for _ in range(12)] for _ in tops]
        for row, top in zip(rows, tops):
            row[top] = 82
        swapped = set(tops) if tops[0] != tops[1] else set()
        for _, allocation in two_agent(rows):
            assert all(list(bundle) == sorted(bundle) for bundle in allocation)
            one, other = (set(bundle) - swapped for bundle in allocation)
            for row in rows:
                if swapped or all(sum(r) >= 3 * 82 for r in rows):
                    gap = abs(oracle.cost(row, one) - oracle.cost(row, other))
                    assert gap <= max(row[chore] for chore in one | other)
