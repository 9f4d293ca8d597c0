"""What every mechanism promises, held against the brute-force oracle."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechanisms import certify_lottery, certify_realization
from mechanisms.catalog import choose
from tests import oracle

SIZES = [
    *[("zero-nomination", n, None) for n in (1, 2, 3, 4)],
    *[("nomination", n, k) for n in (2, 3, 4, 5) for k in range(1, n)],
    ("two-agent", 2, None),
    *[("rebalancing", n, None) for n in (1, 2, 4)],
    *[("auto", n, None) for n in (1, 2, 3)],
]
COSTS = st.integers(0, 4) | st.fractions(0, 30, max_denominator=6)
HUGE = [Fraction(10**100 + 7 * e, 10**99 + e) for e in range(5)]
DEGENERATE = {
    "no chores": lambda n: [[] for _ in range(n)],
    "one chore": lambda n: [[agent + 1] for agent in range(n)],
    "all tied": lambda n: [[1] * 5] * n,
    "all zero": lambda n: [[0] * 4] * n,
    "one zero report": lambda n: [[0] * 4] + [[3, 0, 2, 1]] * (n - 1),
    "100 digits": lambda n: [HUGE[agent:] + HUGE[:agent] for agent in range(n)],
}


def keeps_its_promises(choice, costs):
    costs, agents, chores = oracle.exact(costs), len(costs), len(costs[0])
    lottery = choice.run(costs)
    outcomes = lottery.outcomes()
    shares = [oracle.mms(row, agents) for row in costs]
    assert sum(probability for probability, _ in outcomes) == 1
    for probability, allocation in outcomes:
        assert probability > 0
        assert oracle.is_complete(allocation, agents, chores)
        for row, bundle, share in zip(costs, allocation, shares):
            assert oracle.cost(row, bundle) <= choice.ratio * share
    assert oracle.is_envy_free(costs, outcomes)
    if choice.name in ("zero-nomination", "rebalancing"):
        uniform = [[Fraction(1, agents)] * chores] * agents
        assert oracle.marginals(outcomes, agents, chores) == uniform
    assert lottery.draw(7) == choice.run(costs).draw(7)
    assert lottery.draw(7) in [allocation for _, allocation in outcomes]
    certify_lottery(costs, lottery, choice.ratio)
    certify_realization(costs, lottery.draw(7), choice.ratio)
    return outcomes


@pytest.mark.parametrize(("name", "agents", "k"), SIZES)
class TestEveryMechanism:
    @pytest.mark.parametrize("case", DEGENERATE)
    def test_degenerate_input_works(self, name, agents, k, case):
        keeps_its_promises(choose(name, agents, k), DEGENERATE[case](agents))

    def test_draws_have_exactly_the_listed_probabilities(self, name, agents, k):
        costs = [[(3 * agent + e * e) % 7 for e in range(6)] for agent in range(agents)]
        lottery = choose(name, agents, k).run(costs)
        assert oracle.walk_draws(lottery) == {a: p for p, a in lottery.outcomes()}


@pytest.mark.parametrize(("name", "agents", "k"), [size for size in SIZES if size[1] < 5])
@given(data=st.data())
def test_random_profiles_are_fair_and_no_lie_pays(name, agents, k, data):
    chores = data.draw(st.integers(0, 6))
    report = st.lists(COSTS, min_size=chores, max_size=chores)
    costs = data.draw(st.lists(report, min_size=agents, max_size=agents))
    choice = choose(name, agents, k)
    truthful = keeps_its_promises(choice, costs)
    liar = data.draw(st.integers(0, agents - 1))
    lying = choice.run([*costs[:liar], data.draw(report), *costs[liar + 1 :]]).outcomes()
    assert oracle.expected(costs[liar], truthful, liar) <= oracle.expected(costs[liar], lying, liar)
