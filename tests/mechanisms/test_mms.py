import json
import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.cases import generated_cases, public_cases
from certificates import Invalid, check, work
from mechanisms import certify_mms, maximin_share
from mechanisms.mms import solver
from mechanisms.mms.counting import counting_bound
from mechanisms.mms.problem import Problem
from tests import oracle

COSTS = st.one_of(
    st.integers(0, 30),
    st.integers(900, 1000),
    st.fractions(0, 30, max_denominator=4),
    st.integers(1, 9).flatmap(lambda k: st.integers(k << 70, (k << 70) + 3)),
)
ROWS = st.lists(COSTS, max_size=9) | st.lists(st.integers(20, 50), min_size=5, max_size=10)
HARD_ROW = [random.Random(e).getrandbits(200) for e in range(60)]


def certified(row, agents, **options):
    return certify_mms([row], agents, **options)["claim"]["mms"][0]


@given(ROWS, st.integers(1, 4))
def test_the_certified_mms_is_the_brute_force_one(row, agents):
    assert Fraction(certified(row, agents)) == oracle.mms(row, agents)


@pytest.mark.parametrize("seed", range(40))
def test_the_linear_program_alone_agrees_with_brute_force(monkeypatch, seed):
    monkeypatch.setattr(solver, "_FEW_ITEMS", 0)
    dice = random.Random(seed)
    row = [dice.randint(20, 90) * 10 ** (seed % 3 * 10) + seed % 2 * e for e in range(9)]
    assert Fraction(certified(row, 2 + seed % 3)) == oracle.mms(row, 2 + seed % 3)


@given(st.lists(st.integers(1, 12), min_size=2, max_size=10), st.integers(2, 4))
def test_the_counting_bound_is_never_too_high(row, agents):
    assert counting_bound(Problem(row, agents)).bound <= oracle.mms(row, agents)


@pytest.mark.parametrize("case", list(public_cases()), ids=lambda case: case.name)
def test_public_cases_in_any_order_and_at_any_scale(case):
    shuffled = random.Random(0).sample(case.costs, len(case.costs))
    assert certified(case.costs, case.bundles) == str(case.expected)
    assert certified([cost << 70 for cost in shuffled], case.bundles) == str(case.expected << 70)


@pytest.mark.parametrize(
    "case",
    [case for case in generated_cases(7) if "10000" not in case.name],
    ids=lambda case: case.name,
)
def test_cases_of_the_public_kinds_are_certified_and_one_more_is_not(case):
    certificate = certify_mms([case.costs], case.bundles, time_limit=120)
    value = int(certificate["claim"]["mms"][0])
    assert case.expected in (None, value)
    certificate["claim"]["mms"] = [str(value + 1)]
    with pytest.raises(Invalid):
        check(certificate)


def test_the_time_limit_gives_a_certified_interval(cli, write, tmp_path):
    arguments = ("--agents", 3, "--time-limit", 0.2, "--cert", tmp_path / "c", "--json")
    ran = cli("mms", write(json.dumps([HARD_ROW, [1] * 60])), *arguments)
    (low, high), _ = ran.json["intervals"]
    assert (ran.code, ran.json["mms"], int(low) < int(high)) == (3, [None, "20"], True)
    assert f"between {low} and {high}" in cli("check", tmp_path / "c").out
    with pytest.raises(TimeoutError):
        _ = maximin_share(HARD_ROW, 3, time_limit=0.01).value


def test_a_proof_too_long_for_the_checker_is_not_called_exact(monkeypatch):
    monkeypatch.setattr(work, "MAX_STEPS", 60)
    low, high = certified([991, 920, 565, 562, 531, 486, 473, 467, 455, 453, 411], 3)
    assert int(low) < int(high)


def test_run_does_not_wait_for_a_hard_mms(cli, write):
    ran = cli("run", write(json.dumps([HARD_ROW, [1] * 60])))
    assert (ran.code, ran.out.count(">=")) == (0, 1)
