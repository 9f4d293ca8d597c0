"""The decomposition for large graphs, forced onto graphs small enough to list."""

import random
from fractions import Fraction

import pytest

from mechanisms import (
    LotteryTooLarge,
    certify_realization,
    matchings,
    rebalancing,
    round_by_slots,
    two_agent,
    zero_nomination,
)
from mechanisms.matchings import graphs
from tests import oracle


@pytest.fixture(params=[0, 64], ids=["maximum flow", "Hopcroft-Karp"])
def halving(monkeypatch, request):
    monkeypatch.setattr(matchings, "_MOST_TO_PEEL", 0)
    monkeypatch.setattr(graphs, "_SMALL_SIDE", request.param)


@pytest.mark.parametrize("agents", [5, 6, 7, 8])
def test_halving_gives_equal_marginals_and_exact_draws(halving, agents):
    costs = [random.Random(agent).sample(range(99), 17) for agent in range(agents)]
    lottery = zero_nomination(costs)
    outcomes = lottery.outcomes()
    assert oracle.marginals(outcomes, agents, 17) == [[Fraction(1, agents)] * 17] * agents
    assert oracle.walk_draws(lottery) == {a: p for p, a in outcomes}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("fineness", [8, 1], ids=["fine", "so coarse that a layer is retried"])
def test_layers_keep_fractions_with_large_denominators(halving, monkeypatch, fineness, seed):
    monkeypatch.setattr(matchings.halving, "_FINENESS", fineness)
    dice = random.Random(seed)
    weights = [[dice.choice([1, 40, 997]) + dice.randint(0, 9) for _ in range(3)] for _ in range(4)]
    fractions = [[Fraction(w[agent], sum(w)) for w in weights] for agent in range(3)]
    outcomes = round_by_slots([[4, 3, 2, 1]] * 3, fractions).outcomes()
    assert oracle.marginals(outcomes, 3, 4) == fractions


@pytest.mark.parametrize("hard", [0, 1, 3])
def test_a_large_instance_is_drawn_from_and_certified(hard):
    costs = [[40] + [1] * 1560] * hard + [[1] * 1561] * (40 - hard)
    lottery = rebalancing(costs)
    assert certify_realization(costs, lottery.draw(hard), "1.97")
    with pytest.raises(LotteryTooLarge):
        lottery.outcomes(limit=30)


def test_opposite_rankings_of_many_chores():
    costs = [list(range(1, 5001)), list(range(5000, 0, -1))]
    assert certify_realization(costs, two_agent(costs).draw(0), "1.001")
