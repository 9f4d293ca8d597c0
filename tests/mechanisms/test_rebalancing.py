from fractions import Fraction

import pytest

from mechanisms import certify_lottery, rebalancing
from mechanisms.costs import exact_costs
from mechanisms.rebalancing import describe, intermediate_allocations
from tests import oracle
from verify.papers.tie_chores.instances import with_hard_agents


def described(costs):
    return [describe(row, len(costs)) for row in exact_costs(costs)]


@pytest.mark.parametrize("agents", [11, 19, 22])
@pytest.mark.parametrize(("hard", "branches"), [(0, 1), (1, 2), (2, 2), (3, 3), (4, 2), (5, 6)])
def test_each_branch_is_reached_and_keeps_equal_marginals(agents, hard, branches):
    costs = with_hard_agents(agents, hard, seed=1)
    assert sum(agent.is_hard for agent in described(costs)) == hard
    assert len(intermediate_allocations(described(costs)).outcomes()) == branches
    claim = certify_lottery(costs, rebalancing(costs), "1.97")["claim"]
    assert {chance for row in claim["marginals"] for chance in row} == {f"1/{agents}"}


@pytest.mark.parametrize("hard", [1, 2, 3])
def test_it_beats_uniform_rounding_where_that_exceeds_the_ratio(hard):
    agents = 40
    chores = agents * (agents - 1) + 1
    costs = [[agents] + [1] * (chores - 1)] * hard + [[1] * chores] * (agents - hard)
    assert 2 - Fraction(1, agents) > Fraction(197, 100)
    for _, fractions in intermediate_allocations(described(costs)):
        eligible = max(cost for cost, x in zip(costs[0], fractions[0]) if x)
        fractional = sum(cost * x for cost, x in zip(costs[0], fractions[0]))
        assert 100 * (eligible + fractional) <= 197 * agents


@pytest.mark.parametrize("hard", [2, 3])
def test_draws_with_hard_agents_are_exact(hard):
    lottery = rebalancing(with_hard_agents(11, hard, seed=0))
    assert oracle.walk_draws(lottery) == {a: p for p, a in lottery}


def test_a_zero_report_is_easy_even_beside_the_only_hard_agent():
    costs = [[2] + [1] * 20] + [[0] * 21] * 10
    assert [agent.is_hard for agent in described(costs)] == [True] + [False] * 10
    outcomes = rebalancing(costs).outcomes()
    assert oracle.marginals(outcomes, 11, 21) == [[Fraction(1, 11)] * 21] * 11
