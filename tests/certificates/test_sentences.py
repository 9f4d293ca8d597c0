"""A sentence states every condition of its claim, and tells its instance from others."""

import hashlib
import json

from certificates import check
from tests.certificates.test_edges import certificate, interval
from tests.certificates.test_refusals import changed


def table(reports, profiles, require, eps=0):
    """Agent 0 always does the only chore."""
    lottery = [{"probability": 1, "allocation": [[0], []]}]
    claim = {"agents": 2, "quantities": [1], "reports": [[cost] for cost in reports], "ratio": 1}
    claim |= {"profiles": profiles, "require": require, "eps": eps}
    bounds = [{"at_least": cost[0] + cost[1] * eps} for cost in reports]
    claim["table"] = [lottery] * len(profiles)
    return check(certificate("mechanism", claim, {"bounds": bounds}))


def test_eps_is_stated_whenever_a_report_depends_on_it():
    assert "at ε = 0 only" in table([[1, 1]], [[0, 0]], [])
    assert "at ε = 2 only" in table([[1, 1]], [[0, 0]], [], eps=2)
    assert "ε" not in table([[1, 0]], [[0, 0]], [], eps=2)


def test_the_lies_compared_are_counted():
    reports = [[1, 0], [2, 0], [0, 0]]
    assert "truthfulness is vacuous" in table(reports, [[0, 0], [1, 1]], ["tie", "ef"])
    assert "truthfulness is vacuous" in table(reports[:1], [[0, 0]], ["tie"])
    assert "lie" not in table(reports, [[0, 0]], [])
    some = table([[0, 0], [1, 0], [2, 0]], [[0, 1], [0, 2]], ["tie"])
    assert "lead to a listed profile count, 2 of 8 " in some


def test_envy_freeness_that_comes_from_the_shuffle_says_so():
    sentence = table([[1, 0]], [[0, 0]], ["ef"])
    assert "are shuffled at random" in sentence
    assert "envy-freeness is vacuous" in sentence
    assert "vacuous" not in table([[0, 0], [1, 0]], [[0, 1], [1, 1]], ["ef"])


def test_an_impossibility_that_needs_no_property_says_so():
    assert "no allocation meets it" in check(changed("impossibility", claim__ratio="1/2"))
    assert "no allocation meets it" not in check(changed("impossibility"))


def test_costs_are_shown_only_when_few_and_short():
    for row, shown in [([1] * 24, True), ([1] * 25, False), ([10**6 + 1], False), ([], False)]:
        assert ("with costs" in check(interval(row, 1, {"at_least": 0}))) == shown


def test_the_fingerprint_is_of_the_claim_alone():
    document = changed("realization", evidence__note="anything")
    text = json.dumps(document["claim"], sort_keys=True).replace(" ", "")
    assert check(document).endswith(f"(claim {hashlib.sha256(text.encode()).hexdigest()[:12]}).")


def test_an_integer_too_long_for_json_has_a_fingerprint():
    document = changed("realization", claim__costs__0__3=77)
    document["claim"] |= {"allocation": [[0], [1, 2, 3]], "ratio": 9}
    text = json.dumps(document["claim"], sort_keys=True).replace(" ", "")
    digest = hashlib.sha256(text.replace("77", "1" + "0" * 5000).encode()).hexdigest()
    document["claim"]["costs"][0][3] = 10**5000
    assert digest[:12] in check(document)
