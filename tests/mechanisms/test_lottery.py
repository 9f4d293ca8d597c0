"""Lotteries at their edges: what they refuse, what they merge, and how much they list."""

import random
from fractions import Fraction

import pytest

from mechanisms import InputError, Lottery, LotteryTooLarge


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Lottery.uniform([]), "at least one"),
        (lambda: Lottery.weighted([(1 / 3, "a"), ("2/3", "b")]), "float"),
        (lambda: Lottery.subsets("ab", 3), "no subset"),
        (lambda: Lottery.subsets("ab", -1), "no subset"),
    ],
)
def test_what_is_no_distribution_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_the_empty_and_the_whole_subset():
    assert [Lottery.subsets("ab", size).outcomes() for size in (0, 2)] == [
        [(1, ())],
        [(1, ("a", "b"))],
    ]


def test_then_wants_a_lottery():
    with pytest.raises(TypeError, match="did you mean `map`"):
        Lottery.certain(1).then(str).draw(0)


def test_unhashable_outcomes_merge_only_when_equal():
    class Opaque:
        __hash__ = None

    chances = [p for p, _ in Lottery.uniform([{"a": 1}, {"a": 2}, {"a": 1}])]
    assert chances == [Fraction(2, 3), Fraction(1, 3)]
    assert len(Lottery.uniform([Opaque(), Opaque()]).outcomes()) == 2


def test_a_lottery_is_listed_up_to_exactly_its_limit():
    lottery = Lottery.uniform(range(5))
    assert len(lottery.outcomes(limit=5)) == 5
    with pytest.raises(LotteryTooLarge):
        lottery.outcomes(limit=4)


def test_a_vast_lottery_is_refused_at_once_with_a_short_size():
    with pytest.raises(LotteryTooLarge, match=r"up to 2\.65e\+32 outcomes"):
        Lottery.permutations(range(30)).outcomes(limit=10)


def test_a_seed_stands_for_pythons_generator():
    lottery = Lottery.uniform(range(1000))
    expected = [random.Random(seed).randrange(1000) for seed in range(5)]
    assert [lottery.draw(seed) for seed in range(5)] == expected
