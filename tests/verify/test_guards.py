"""The machinery never turns nothing, or a false claim, into a yes."""

from fractions import Fraction

import pytest
import z3

from verify import Verdict
from verify.checking.running import run_check
from verify.claims import implications
from verify.claims.evidence import Evidence, certified, enumerated, joined, sampled
from verify.claims.implications import Implication, decide, instead, proved_by_z3, without
from verify.papers.tie_chores.helpers.bundles import bundle_within
from verify.verdicts import Result, exit_code

x, y = z3.Reals("x y")


@pytest.mark.parametrize(
    ("given", "then", "control", "verdict", "why"),
    [
        ({"a": x > 1}, x > 0, without("a"), "proved", "control refuted"),
        ({"a": x > 1}, x > 2, without("a"), "refuted", "false at x="),
        ({"a": x > 1, "b": x < 0}, x > 2, without("a"), "undecided", "contradict"),
        ({"a": x > 1}, x > 0, instead("weaker", x > -1), "undecided", "was not refuted"),
        ({"a": y == 0}, x / y == 1, without("a"), "undecided", "divides by zero"),
        ({"a": x * x == 2}, x > 5, without("a"), "undecided", "irrational"),
    ],
)
def test_only_a_sound_claim_with_a_false_control_is_proved(given, then, control, verdict, why):
    found = decide(Implication("claim", given, then, control))
    assert found.verdict == verdict
    assert why in found.detail


def test_an_unknown_from_z3_is_undecided(monkeypatch):
    monkeypatch.setattr(implications.z3.Solver, "check", lambda *_: z3.unknown)
    assert decide(Implication("c", {"a": x > 1}, x > 0, without("a"))).verdict == "undecided"


def test_a_ratio_just_too_small_is_refuted_for_bundles():
    assert decide(bundle_within(3, 7, 0, Fraction(5, 3))).verdict == "proved"
    assert decide(bundle_within(3, 7, 0, Fraction(166, 100))).verdict == "refuted"
    assert decide(bundle_within(3, 9, 1, Fraction(5, 4))).verdict == "refuted"


def test_checking_nothing_is_undecided():
    empty = [joined("", []), certified("", {}), enumerated("", []), proved_by_z3("")]
    assert {found.verdict for found in empty} == {Verdict.UNDECIDED}


def test_cases_fail_on_a_false_one_and_on_one_that_is_no_truth_value():
    assert enumerated("", [("one", True), ("two", False)]).detail == "fails at: two"
    assert sampled("", [("one", x > 0)]).verdict == "undecided"
    assert sampled("", [("one", True)]).verdict == "tested"


def test_joined_evidence_is_as_weak_as_its_weakest_part():
    parts = [Evidence(verdict, "") for verdict in (Verdict.CERTIFIED, Verdict.TESTED)]
    assert joined("", parts).verdict == "tested"


def test_a_check_that_crashes_is_undecided():
    assert run_check(lambda _: 1 / 0, False).verdict == "undecided"


@pytest.mark.parametrize(
    ("verdicts", "code"),
    [
        ("", 3),
        ("unchecked", 3),
        ("tested unchecked", 0),
        ("proved undecided", 3),
        ("refuted undecided", 1),
    ],
)
def test_exit_codes(verdicts, code):
    assert exit_code(map(Verdict, verdicts.split())) == code


def test_a_result_is_true_only_if_it_holds():
    assert [v for v in Verdict if Result("id", v, "")] == ["certified", "proved", "tested"]
