from fractions import Fraction

import pytest

from mechanisms import certify_lottery, rebalancing
from mechanisms.core.costs import exact_costs
from mechanisms.parts.agents import describe
from mechanisms.rebalancing import intermediate_allocations, is_hard
from tests import oracle
from verify.papers.tie_chores.data.instances import (
    among_easy_agents,
    at_the_threshold,
    near_tight,
    with_hard_agents,
    with_nearly_large_chores,
)
from verify.papers.tie_chores.helpers.slots import SlotRun
from verify.papers.tie_chores.section_4_6_theorem import keeps_the_theorem, plain_rounding_fails


def described(costs):
    return [describe(row, len(costs)) for row in exact_costs(costs)]


@pytest.mark.parametrize("agents", [11, 19, 22])
@pytest.mark.parametrize(("hard", "branches"), [(0, 1), (1, 2), (2, 2), (3, 3), (4, 2), (5, 6)])
def test_each_branch_is_reached_and_keeps_equal_marginals(agents, hard, branches):
    costs = with_hard_agents(agents, hard, seed=1)
    assert sum(is_hard(agent) for agent in described(costs)) == hard
    assert len(intermediate_allocations(described(costs)).outcomes()) == branches
    claim = certify_lottery(costs, rebalancing(costs), "1.97")["claim"]
    assert {chance for row in claim["marginals"] for chance in row} == {f"1/{agents}"}


def failures(cases):
    return [name for name, holds in cases if not holds]


@pytest.mark.parametrize("hard", [1, 2, 3, 4, 5, 36])
def test_it_keeps_the_ratio_where_plain_rounding_exceeds_it(hard):
    costs = near_tight((18, 9, 6, 2), hard)
    assert plain_rounding_fails(costs)
    assert failures(keeps_the_theorem(SlotRun(costs, rebalancing(costs)), hard)) == []


@pytest.mark.parametrize(
    ("row", "hard"),
    [(at_the_threshold(40), 0), (at_the_threshold(40, 1), 1), (with_nearly_large_chores(40), 1)],
    ids=["1.95", "just above 1.95", "0.94 and just above"],
)
def test_the_thresholds_are_the_papers(row, hard):
    costs = among_easy_agents(40, [row])
    assert failures(keeps_the_theorem(SlotRun(costs, rebalancing(costs)), hard)) == []


@pytest.mark.parametrize("hard", [2, 3])
def test_draws_with_hard_agents_are_exact(hard):
    lottery = rebalancing(with_hard_agents(11, hard, seed=0))
    assert oracle.walk_draws(lottery) == {a: p for p, a in lottery}


def test_a_zero_report_is_easy_even_beside_the_only_hard_agent():
    costs = [[2] + [1] * 20] + [[0] * 21] * 10
    assert [is_hard(agent) for agent in described(costs)] == [True] + [False] * 10
    outcomes = rebalancing(costs).outcomes()
    assert oracle.marginals(outcomes, 11, 21) == [[Fraction(1, 11)] * 21] * 11


@pytest.mark.parametrize(
    ("row", "unit"), [([3, 3, 2, 2, 2, 2], 7), ([9, 1, 1], 9), ([5, 4, 4], 8)], ids=str
)
def test_the_unit_is_the_greatest_of_three_lower_bounds(row, unit):
    assert described([row, row])[0].unit == unit
