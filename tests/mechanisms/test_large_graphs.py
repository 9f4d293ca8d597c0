"""The decomposition for large graphs, forced onto graphs small enough to list."""

import random
import zlib
from fractions import Fraction

import pytest

from mechanisms import (
    InputError,
    LotteryTooLarge,
    certify_realization,
    rebalancing,
    round_by_slots,
    two_agent,
    zero_nomination,
)
from mechanisms.parts import matchings
from mechanisms.parts.matchings import graphs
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


def traded_in_pairs(pairs, chores, denominators):
    """Each pair moves its own amount, over its own denominator, on its own chores."""
    dice, fractions, even = random.Random(pairs), [], Fraction(1, 2 * pairs)
    for denominator in denominators[:pairs]:
        step = even * Fraction(dice.randrange(1, denominator), denominator)
        moved = [dice.choice([0, step, -step, even]) for _ in range(chores)]
        fractions += [[even + x for x in moved], [even - x for x in moved]]
    return [dice.sample(range(99), chores) for _ in fractions], fractions


@pytest.mark.parametrize("most_to_peel", [0, 20_000], ids=["halving", "peeling"])
def test_pairs_with_their_own_long_denominators_keep_their_fractions(monkeypatch, most_to_peel):
    monkeypatch.setattr(matchings, "_MOST_TO_PEEL", most_to_peel)
    costs, fractions = traded_in_pairs(3, 7, [2**61 - 1, 2**17 - 1, 101])
    lottery = round_by_slots(costs, fractions)
    assert oracle.marginals(lottery.outcomes(), 6, 7) == fractions
    for row, slots in zip(fractions, lottery.slots()):
        held = [sum(slot.get(chore, 0) for slot in slots) for chore in range(7)]
        assert held == [fraction * lottery.unit for fraction in row]


def test_draws_through_several_layers_have_the_listed_chances(halving, monkeypatch):
    monkeypatch.setattr(matchings.halving, "_FINENESS", 1)
    lottery = round_by_slots(*traded_in_pairs(2, 3, [3, 5]))
    assert oracle.walk_draws(lottery) == {a: p for p, a in lottery}


def test_equal_weights_are_stored_once():
    costs, fractions = traded_in_pairs(20, 99, range(1001, 1021))
    edges = round_by_slots(costs, fractions).edges
    assert len(edges.weights.values) < len(edges.full) / 8


def test_a_chore_is_refused_that_misses_its_sum_by_one_part_of_the_common_unit():
    big, other = 2**89 - 1, 2**107 - 1
    part = pow(-other, -1, big)
    column = [Fraction(part, big), Fraction((big * other - 1 - part * other) // big, other)]
    with pytest.raises(InputError, match=f"chore 1 .* {big * other - 1}/{big * other}"):
        round_by_slots([[1, 2]] * 2, [[1, column[0]], [0, column[1]]])


@pytest.mark.parametrize(("hard", "digest"), [(1, 2496469048), (3, 4271215989)])
def test_a_seed_gives_the_allocation_that_it_gave_in_the_first_release(hard, digest):
    dice = random.Random(0)
    costs = [[40] + [1] * 1560] * hard
    costs += [[dice.randint(1, 999) for _ in range(1561)] for _ in range(40 - hard)]
    draws = [rebalancing(costs).draw(seed) for seed in (0, 2)]
    assert zlib.crc32(repr(draws).encode()) == digest
