"""`audit`, the commands and the pytest helpers, as an inventor meets them."""

import importlib.metadata
import json
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import find

from examples.independent import independent
from examples.round_robin import round_robin
from mechanisms import InputError, two_agent
from tests.conftest import ROOT
from verify import audit, strategies
from verify.testing import assert_audited, assert_proved, assert_snapshot

ROUND_ROBIN = f"{ROOT / 'examples' / 'round_robin.py'}:round_robin"
SIZE = ("--agents", 2, "--chores", 4)


def test_audit_says_tested_with_the_count_and_is_repeatable():
    first, second = (audit(two_agent, 2, 7, ratio="4/3", examples=200, workers=w) for w in (1, 2))
    assert first == second
    assert {result.verdict for result in first} == {"tested"}
    assert first["tie"].count == 200
    assert f"{first['tie'].count} cases" in first["tie"].scope


def test_audit_takes_functions_that_prove_cannot_follow():
    def with_floats(costs):
        return round_robin([[float(cost) for cost in row] for row in costs])

    findings = audit(with_floats, 3, 7, examples=400)
    assert [result.verdict for result in findings] == ["refuted", "refuted", "tested"]
    assert findings["mms"].ratio == Fraction(5, 3)


def test_strategies_reach_ties_zeros_and_near_ties():
    reports = strategies.reports(3, 5)
    assert find(reports, lambda row: len(set(row)) == 1 and row[0] > 0)
    assert find(reports, lambda row: 0 < abs(row[0] - row[1]) < Fraction(1, 100))
    assert find(strategies.profiles(3, 5), lambda costs: not any(costs[0]) and any(costs[1]))


def test_a_counterexample_is_saved_checked_and_replayed(cli, tmp_path):
    path = tmp_path / "lie.json"
    ran = cli("prove", ROUND_ROBIN, *SIZE, "--claims", "tie", "--cert", path, "--json")
    assert (ran.code, set(ran.json["claims"][0]["counterexample"]) >= {"costs", "lie"}) == (1, True)
    assert cli("check", path).code == 0
    assert [cli("replay", target, path).code for target in (ROUND_ROBIN, "two-agent")] == [1, 0]


def test_what_a_worker_logs_is_discarded(write):
    source = "import logging\ndef f(c):\n    logging.warning('noise')\n    return [range(4), []]\n"
    target = f"{write(source, 'm.py')}:f"
    command = [sys.executable, "-m", "verify", "prove", target, "--claims=tie", *map(str, SIZE)]
    assert b"noise" not in subprocess.run(command, capture_output=True, check=True).stderr


def test_a_users_prints_do_not_spoil_the_json(cli, write):
    source = "print('hi')\ndef f(costs):\n    print('hi')\n    return [(1, [range(4), []])]\n"
    ran = cli("audit", f"{write(source, 'mechanisms.py')}:f", *SIZE, "--examples", 20, "--json")
    assert [row["verdict"] for row in ran.json["claims"]] == ["tested", "refuted", "tested"]


@pytest.mark.parametrize(
    ("source", "message"),
    [("def f(:", "SyntaxError"), ("x = 1\n1 / 0", "m.py:2: 1 / 0"), ("f = 3", "no function named")],
)
def test_a_target_that_does_not_load_is_bad_input(cli, write, source, message):
    ran = cli("prove", f"{write(source, 'm.py')}:f", *SIZE)
    assert (ran.code, message in ran.err) == (2, True)


@pytest.mark.parametrize("target", ["nonsense", "missing.py:f", "no_such_module:f"])
def test_an_unknown_target_is_bad_input(cli, target):
    assert cli("audit", target, *SIZE).code == 2


@pytest.mark.parametrize("assertion", [assert_proved, assert_audited])
def test_a_failure_prints_the_table_and_is_replayed_first_next_time(assertion, tmp_path):
    with pytest.raises(AssertionError, match=r"(?s)her MMS partition.*saved to"):
        assertion(independent, 2, 3, ratio="3/2", saved=tmp_path)
    with pytest.raises(AssertionError, match=r"(?s)her MMS partition.*replayed from"):
        assertion(independent, 2, 3, ratio="3/2", saved=tmp_path)
    assert assertion(two_agent, 2, 3, ratio="3/2", saved=tmp_path)


def test_a_crash_is_kept_as_a_regression_case_too(tmp_path):
    for how in ("saved to", "replayed from"):
        with pytest.raises(AssertionError, match=f"(?s)IndexError.*{how}"):
            assert_proved(lambda costs: costs[5], 2, 2, saved=tmp_path)


def test_undecided_fails_an_assertion_and_mms_needs_a_ratio():
    with pytest.raises(AssertionError, match="undecided"):
        assert_proved(lambda costs: two_agent([[float(costs[0][0])] * 2] * 2), 2, 2, saved=False)
    with pytest.raises(InputError, match="needs a ratio"):
        assert_proved(two_agent, 2, 2, claims="mms", saved=False)


def test_a_snapshot_shows_what_changed_and_never_passes_unseen(tmp_path, monkeypatch):
    path, instances = tmp_path / "pinned", [[[3, 1, 2], [1, 2, "1/2"]]]
    with pytest.raises(AssertionError, match="was written"):
        assert_snapshot(two_agent, instances, path)
    assert_snapshot(two_agent, instances, path)
    with pytest.raises(AssertionError, match=r"(?s)was  now.*1/2  0 "):
        assert_snapshot(round_robin, instances, path)
    monkeypatch.setenv("CHOREPROOF_UPDATE_SNAPSHOTS", "1")
    assert_snapshot(round_robin, instances, path)
    assert list(json.loads(path.read_text())["lotteries"]["3 1 2 | 1 2 1/2"].values()) == ["1"]


def test_a_snapshot_never_overwrites_another_file(write):
    with pytest.raises(InputError, match="left as it is"):
        assert_snapshot(two_agent, [[[1], [1]]], write("my notes"))


def test_no_plugin_is_registered():
    points = importlib.metadata.distribution("choreproof").entry_points
    assert {point.group for point in points} == {"console_scripts"}


def test_python_takes_names_but_not_rounded_ratios_or_other_things():
    assert audit("two-agent", 2, 3, examples=8, ratio=1.5)
    for mechanism, ratio in ((two_agent, 4 / 3), (None, 2)):
        with pytest.raises(InputError):
            audit(mechanism, 2, 3, ratio=ratio)


def test_a_file_that_never_finishes_loading_meets_the_time_limit(cli, write):
    ran = cli("prove", f"{write('while True: pass', 'm.py')}:f", *SIZE, "--time-limit", 1)
    assert (ran.code, "outlasted the time limit" in ran.err) == (2, True)
