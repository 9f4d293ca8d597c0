"""`prove` and `audit` among other libraries, and when choreproof itself fails."""

import multiprocessing
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

from mechanisms import Lottery, round_by_slots, two_agent
from tests.conftest import ROOT
from verify import audit, prove, strategies

BOTH = pytest.mark.parametrize("decide", [prove, audit])
ROTA = ROOT / "examples" / "rota.csv"


def inputs_of_audit(agents, chores, **options):
    seen = set()

    def recording(costs):
        seen.add(tuple(map(tuple, costs)))
        return [(1, [range(chores)] + [[]] * (agents - 1))]

    result = audit(recording, agents, chores, claims="mms", workers=0, **options)["mms"]
    assert result.count == len(seen)
    return seen


@pytest.mark.parametrize(("agents", "chores", "examples"), [(2, 2, 1), (2, 2, 8), (1, 1, 300)])
def test_audit_tries_as_many_distinct_cases_as_asked(agents, chores, examples):
    assert len(inputs_of_audit(agents, chores, examples=examples)) == examples


def test_the_seed_alone_fixes_the_cases(write, tmp_path, monkeypatch):
    before = inputs_of_audit(2, 3, examples=300, seed=5)
    write(f"CONSTANTS = {list(range(101, 1000, 7))}", "many_constants.py")
    monkeypatch.syspath_prepend(tmp_path)
    __import__("many_constants")
    assert inputs_of_audit(2, 3, examples=300, seed=5) == before
    assert inputs_of_audit(2, 3, examples=300, seed=6) != before
    del sys.modules["many_constants"]


def lopsided(integer):
    """Its common denominator is past 64 bits."""
    parts = [
        Fraction(integer(top), integer(5 * prime))
        for prime in (10007, 10009, 10037, 10039, 10061)
        for top in (1, prime - 1)
    ]
    return [(p, [[0], [1]] if index % 4 else [[1], [0]]) for index, p in enumerate(parts)]


@BOTH
def test_fractions_of_numpy_integers_count_as_those_of_pythons(decide):
    def findings(integer):
        lottery, ratio = lopsided(integer), Fraction(integer(2**62 + 1), integer(2**62))
        return decide(lambda _: lottery, 2, 2, ratio=ratio, workers=0)

    found = findings(np.int64)
    assert [result.verdict.holds for result in found] == [True, False, True]
    assert found == findings(int)


def test_the_building_blocks_take_fractions_of_numpy_integers():
    def outcomes(integer):
        lottery, big = lopsided(integer), Fraction(integer(2**62), integer(3))
        shares = [[p for p, _ in lottery], [1 - p for p, _ in lottery]]
        rounded = round_by_slots([[big] * 10] * 2, shares)
        return list(Lottery.weighted(lottery)), list(rounded), list(two_agent([[big] * 5] * 2))

    assert outcomes(np.int64) == outcomes(int)


def test_options_may_be_numpy_numbers():
    two, seconds = np.int8(2), np.float32(60)
    options = {"workers": two, "time_limit": seconds}
    found = audit(two_agent, two, two, seed=np.int8(99), examples=np.int8(127), **options)
    assert found == audit(two_agent, 2, 2, seed=99, examples=127)
    assert prove("two-agent", two, two, **options)
    assert find(strategies.profiles(two, two), bool)


def decided_in_a_worker(decide):
    return decide(two_agent, 2, 2, ratio=2), multiprocessing.current_process().daemon


def test_they_run_inside_a_multiprocessing_pool():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        answers = pool.map(decided_in_a_worker, [prove, audit])
    assert [(found["tie"].verdict, daemon) for found, daemon in answers] == [
        ("proved", True),
        ("tested", True),
    ]


@settings(max_examples=3)
@given(st.integers(), st.integers(0, 1))
def test_audit_runs_inside_given(seed, workers):
    assert audit(two_agent, 2, 2, examples=4, seed=seed, workers=workers)["tie"].count == 4


def broken(*_):
    raise ZeroDivisionError("planted")


@BOTH
@pytest.mark.parametrize(
    "part", ["mechanisms.parts.rounding.allocate", "verify.properties.calling.outputs._chore"]
)
def test_a_failure_of_ours_during_the_call_refutes_nothing(decide, part, monkeypatch):
    monkeypatch.setattr(part, {}.pop)  # raises with no frame of its own
    findings = decide(lambda costs: round_by_slots(costs, [["1/2"] * 2] * 2), 2, 2)
    assert {result.verdict for result in findings} == {"undecided"}
    assert "choreproof's own code raised" in findings["tie"].detail


@pytest.mark.parametrize(
    "misuse",
    [
        lambda _: Lottery.uniform([]),
        lambda _: Lottery.certain(0).then(str),
        lambda _: Lottery.certain(0).map(broken),
        lambda: None,
    ],
)
def test_a_failure_of_the_function_still_refutes_it(misuse):
    assert audit(misuse, 2, 2, workers=0)["tie"].verdict == "refuted"


@pytest.mark.parametrize(
    ("part", "fault", "arguments"),
    [
        ("verify.cli.mms.certify_mms", broken, ["mms", ROTA]),
        ("verify.cli.run.choose", lambda *_: sys.exit(0), ["run", ROTA]),
        (
            "verify.properties.auditing.hunting._try",
            broken,
            ["audit", "auto", "--agents=2", "--chores=2"],
        ),
    ],
)
def test_an_internal_error_is_undecided(cli, monkeypatch, part, fault, arguments):
    monkeypatch.setattr(part, fault)
    ran = cli(*arguments, "--json")
    assert (ran.code, "internal error" in ran.json["error"]) == (3, True)
    assert "Traceback" not in ran.err
    assert "CHOREPROOF_TRACEBACK=1" in ran.err
    monkeypatch.setenv("CHOREPROOF_TRACEBACK", "1")
    ran = cli(*arguments)
    assert (ran.code, f"in {fault.__name__}" in ran.err) == (3, True)
