"""`audit` and `run` on partner nomination, whose lottery is too long to list."""

import json
import random
import sys
from fractions import Fraction

import pytest

from mechanisms import auto, partner_nomination
from verify import audit
from verify.papers.tie_chores.data.instances import random_costs
from verify.properties.auditing.sampling import sample
from verify.properties.cases.counterexamples import Case, Trial
from verify.properties.cases.schedules import SlotTrial, scheduled
from verify.properties.definitions import PROPERTIES
from verify.properties.questions import Setting

MODULE = sys.modules["mechanisms.partner_nomination"]
ROUND_ROBIN = "on a round robin of its pairings"


@pytest.fixture(autouse=True)
def no_shrinking(monkeypatch):
    monkeypatch.setattr("verify.properties.cases.shrinking._SECONDS", 0)


@pytest.mark.parametrize(
    ("mechanism", "agents", "chores"),
    [("partner-nomination", 11, 25), (auto, 12, 13), (partner_nomination, 10, 10)],
)
def test_audit_says_what_it_tested(mechanism, agents, chores):
    for result in audit(mechanism, agents, chores, ratio="11/6", examples=4, workers=1):
        assert result.verdict == "tested"
        assert (ROUND_ROBIN in result.scope) == (chores > agents)


def test_the_slots_and_the_list_agree_on_the_worst_ratio():
    case = Case.of(sample(random.Random("0:10"), 10, 10, 19))
    worst = Trial(scheduled, case, Setting()).worst_ratio(Fraction(0))
    assert SlotTrial(scheduled, case, Setting()).worst_ratio(Fraction(0)) == worst > 1
    assert SlotTrial(scheduled, case, Setting(worst)).counterexample("mms") is None
    assert SlotTrial(scheduled, case, Setting(worst - Fraction(1, 10**30))).counterexample("mms")


@pytest.mark.parametrize("claim", [name for name in PROPERTIES if name != "prop1"])
def test_no_false_claim_passes_on_the_slots(monkeypatch, claim):
    # Nominating her cheapest chores leaves her with more of her dearest.
    monkeypatch.setattr(MODULE, "ranking", lambda row: sorted(range(11), key=row.__getitem__))
    rows = [list(map(Fraction, row)) for row in random_costs(10, 11, 0)]
    case = Case.of(rows, 0, [9 - cost for cost in rows[0]])
    assert SlotTrial(scheduled, case, Setting(Fraction(1, 2))).counterexample(claim).claim == claim


def test_a_mechanism_that_raises_does_not_pass(monkeypatch):
    monkeypatch.setattr(MODULE, "handed_over", lambda *_: 1 / 0)
    assert not any(audit("partner-nomination", 10, 11, examples=1, workers=1))


def test_a_refutation_is_certified_and_replays(cli, tmp_path):
    saved, size = tmp_path / "found.json", ("--agents=10", "--chores=11", "--workers=1")
    found = cli("audit", "partner-nomination", *size, "--claims=equal-marginal", f"--cert={saved}")
    assert found.code == 1
    assert cli("check", str(saved)).code == 0
    assert cli("replay", "partner-nomination", str(saved)).code == 1


@pytest.mark.parametrize(("chores", "listing"), [(12, 0), (30, 2)])
def test_run_draws_and_lists_what_fits(cli, tmp_path, chores, listing):
    path = tmp_path / "costs.json"
    path.write_text(json.dumps(random_costs(12, chores, 0)))
    drawn = cli("run", str(path), "--json").json
    assert (drawn["mechanism"], drawn["ratio"]) == ("partner-nomination", "11/6")
    assert drawn["verdict"] == "certified"
    assert cli("run", str(path), "--mechanism=partner-nomination", "--lottery").code == listing
