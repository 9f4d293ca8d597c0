"""Regression tests as an inventor would write them: pytest examples/test_examples.py"""

from pathlib import Path

from examples.independent import independent
from examples.round_robin import round_robin
from examples.soft_nomination import soft_nomination
from verify.testing import assert_audited, assert_proved, assert_snapshot


def test_soft_nomination_is_truthful_and_envy_free():
    assert_proved(soft_nomination, agents=2, chores=3, claims="tie,ef")


def test_independent_assignment_has_equal_marginals():
    assert_proved(independent, agents=3, chores=4, claims="equal-marginal")


def test_round_robin_keeps_its_ratio_at_a_size_past_proof():
    assert_audited(round_robin, agents=4, chores=13, claims="mms", ratio="7/4")


def test_round_robin_picks_as_it_always_did():
    instances = [[[3, 1, 2], [1, 2, 3]], [[1, 1, 1], [0, 0, 0]]]
    assert_snapshot(round_robin, instances, Path(__file__).with_name("round_robin.snapshot"))
