"""Each mechanism's known theorem, proved for all real costs at one size."""

from examples.gallery.cut_and_choose import cut_and_choose
from examples.gallery.eating_lottery import eating_lottery
from examples.gallery.envy_cycles import envy_cycles
from examples.gallery.nash_welfare import every_good_is_wanted, nash_welfare
from examples.gallery.picking_sequence import picking_sequence
from examples.gallery.random_round_robin import random_round_robin
from verify.testing import assert_proved

WANTED = ["binary", every_good_is_wanted]


def test_the_eating_lottery_is_envy_free_and_always_ef1():
    assert_proved(eating_lottery, 2, 4, goods=True, claims="ef,ef1")


def test_envy_cycle_elimination_is_ef1():
    assert_proved(envy_cycles, 3, 4, goods=True, claims="ef1")


def test_cut_and_choose_is_efx_and_gives_the_whole_share():
    assert_proved(cut_and_choose, 2, 4, goods=True, claims="efx,mms", ratio=1)


def test_random_round_robin_is_proportional_and_always_ef1():
    assert_proved(random_round_robin, 3, 3, goods=True, claims="prop,ef1")


def test_nash_welfare_is_ef1_and_efficient():
    assert_proved(nash_welfare, 2, 3, goods=True, claims="ef1,po", domain="binary")


def test_nash_welfare_is_truthful():
    assert_proved(nash_welfare, 2, 3, goods=True, claims="tie", domain=WANTED)


def test_the_picking_sequence_is_within_seven_fifths():
    assert_proved(picking_sequence, 3, 7, claims="mms", ratio="7/5", domain="same-order")
