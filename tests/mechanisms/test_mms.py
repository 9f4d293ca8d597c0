from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from mechanisms import certify_mms
from tests import oracle

ROWS = st.lists(st.integers(0, 30) | st.fractions(0, 30, max_denominator=4), max_size=9)


@given(ROWS, st.integers(1, 4))
def test_certified_mms_is_the_brute_force_one(row, agents):
    assert Fraction(certify_mms([row], agents)["claim"]["mms"][0]) == oracle.mms(row, agents)
