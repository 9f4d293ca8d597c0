import copy
import math
import os
import random
import statistics
import time
from fractions import Fraction
from itertools import count, product

import numpy as np
import pytest

from certificates import check
from examples.independent import independent
from examples.round_robin import round_robin
from mechanisms import InputError, nomination, two_agent
from tests import oracle
from verify import audit, prove
from verify.properties.violations import violation_certificate

HALF = Fraction(1, 2)
PRIVATE_DICE = random.Random(0)
ALL = "tie,ef,mms,equal-marginal"


def coin_flip(costs):
    everything = list(range(len(costs[0])))
    return [(HALF, [everything, []]), (HALF, [[], everything])]


def unfair_when(condition):
    def mechanism(costs):
        return [(1, [range(len(costs[0])), []])] if condition(costs) else coin_flip(costs)

    return mechanism


def verdicts(findings):
    return [result.verdict for result in findings]


def test_the_two_agent_mechanism_has_exactly_the_papers_ratio():
    findings = prove(two_agent, 2, 4, claims=ALL)
    assert verdicts(findings) == ["proved", "proved", "proved", "refuted"]
    assert findings["mms"].ratio == Fraction(4, 3)


@pytest.mark.parametrize(
    ("mechanism", "agents", "chores", "worst"),
    [(round_robin, 2, 3, "3/2"), (independent, 3, 3, "3"), (nomination, 3, 3, "1")],
)
def test_the_worst_ratio_is_proved_and_nothing_lower_is(mechanism, agents, chores, worst):
    assert prove(mechanism, agents, chores, claims="mms")["mms"].ratio == Fraction(worst)
    lower = Fraction(worst) - Fraction(1, 1000)
    assert verdicts(prove(mechanism, agents, chores, claims="mms", ratio=lower)) == ["refuted"]


def test_a_worst_ratio_that_is_only_approached_is_still_exact():
    def split_unless_lopsided(costs):
        together = costs[0][0] > 3 * costs[0][1] and costs[1][0] > 3 * costs[1][1]
        return [(1, [[0, 1], []] if together else [[0], [1]])]

    assert prove(split_unless_lopsided, 2, 2, claims="mms")["mms"].ratio == Fraction(4, 3)


def test_a_fault_on_one_hyperplane_is_found_and_certified():
    mechanism = unfair_when(lambda c: c[0][0] == 1009 * c[0][1] + 7 * c[1][2] + Fraction(1, 3))
    findings = prove(mechanism, 2, 3, claims="tie,ef,equal-marginal")
    assert verdicts(findings) == ["refuted"] * 3
    for result in findings:
        assert "is not" in check(violation_certificate(result.counterexample))


def test_a_lie_is_real_small_and_shown_as_a_table():
    result = prove(round_robin, 2, 4, claims="tie")["tie"]
    case = result.counterexample.case
    truth, liar = case.costs[case.liar], case.liar
    honest, lying = (
        oracle.expected(truth, round_robin(c), liar) for c in (case.costs, case.reported())
    )
    assert lying < honest
    assert all(
        cost.denominator == 1 and cost <= 3 for row in (*case.costs, case.lie) for cost in row
    )
    assert all(words in str(result) for words in ("true costs of agent 0", "lie", "expected cost"))


def test_a_counterexample_has_the_fields_of_the_first_release():
    findings = prove(lambda _: [[0, 1], []], 2, 2, claims="ef,mms,equal-marginal", ratio=1)
    ef, mms, marginal = (result.counterexample for result in findings)
    assert (ef.agent, ef.other, ef.value, ef.limit, ef.ratio, ef.error) == (0, 1, 1, 0, None, "")
    assert (mms.value, mms.limit, mms.ratio, mms.other) == (2, 1, 1, 0)
    assert sorted(mms.partition) == [(0,), (1,)]
    assert (marginal.value, marginal.limit, marginal.other) == (1, HALF, 0)
    assert "NoneType" in prove(lambda _: None, 2, 2)["ef"].counterexample.error


ORDINARY = {
    "sum": lambda c: sum(c[0]) < 0,
    "min and max": lambda c: min(c[0]) > max(c[0]),
    "sorted tuples": lambda c: (s := sorted(zip(c[0], c[1]), reverse=True))[0][0] < s[-1][0],
    "sorted by key": lambda c: c[0][sorted(range(3), key=lambda e: (-c[0][e], e))[0]] < c[0][2],
    "abs": lambda c: abs(c[0][0] - c[1][1]) > c[0][0] + c[1][1],
    "truth": lambda c: not c[0][0] and c[0][0] != 0,
    "Fraction": lambda c: Fraction(1, 3) * c[0][0] + 1 <= c[0][0] / 3,
    "infinity": lambda c: c[0][0] >= float("inf"),
    "isinstance": lambda c: not isinstance(c[0][0], Fraction),
    "deepcopy": lambda c: copy.deepcopy(c)[0][0] < 0,
    "numpy": lambda c: np.array(c, dtype=object).sum(axis=1)[0] < c[0][0],
    "normalising": lambda c: sum(c[0]) > 0 and c[0][0] / sum(c[0]) > 1,
    "two totals": lambda c: all(map(any, c)) and c[0][0] / sum(c[0]) - c[1][0] / sum(c[1]) > 1,
    "Fraction of costs": lambda c: any(c[0]) and Fraction(Fraction(c[0][0]), sum(c[0])) > 1,
    "the costs' type": lambda c: c[0][0] + type(c[0][0])(1) < 1,
    "products": lambda c: c[0][0] ** 2 + c[1][0] ** 2 < 2 * c[0][0] * c[1][0],
}


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_python_is_followed_exactly(name):
    never = ORDINARY[name]
    assert prove(unfair_when(never), 2, 3, claims="tie,ef")
    assert verdicts(prove(unfair_when(lambda c: not never(c)), 2, 3, claims="ef")) == ["refuted"]


def test_probabilities_may_depend_on_costs():
    def by_share(costs):
        first, second = (row[0] / sum(row) if any(row) else HALF for row in costs)
        keep = (1 + second - first) / 2
        return [(keep, [[0], [1]]), (1 - keep, [[1], [0]])]

    findings = prove(by_share, 2, 2, claims=ALL)
    assert verdicts(findings) == ["refuted", "refuted", "proved", "refuted"]


UNFOLLOWABLE = {
    "float": lambda cost: float(cost),
    "float arithmetic": lambda cost: cost * 0.5,
    "int": lambda cost: int(cost),
    "round": lambda cost: round(cost),
    "floor division": lambda cost: cost // 1,
    "hash": lambda cost: {cost},
    "numerator": lambda cost: cost.numerator,
    "text": lambda cost: f"{cost}",
    "sqrt": lambda cost: math.sqrt(cost),
    "library": lambda cost: statistics.mean([cost, cost]),
}


@pytest.mark.parametrize("name", UNFOLLOWABLE)
def test_what_cannot_be_followed_is_undecided_even_if_swallowed(name):
    def swallowing(costs):
        try:  # noqa: SIM105
            UNFOLLOWABLE[name](costs[0][0])
        except BaseException:
            pass
        return coin_flip(costs)

    findings = prove(swallowing, 2, 2)
    assert verdicts(findings) == ["undecided"] * 3
    assert f"test_prove.py:{UNFOLLOWABLE[name].__code__.co_firstlineno}:" in findings["tie"].detail


@pytest.mark.parametrize("decide", [prove, audit])
@pytest.mark.parametrize(
    "coin",
    [
        lambda calls: random.random() < 1e-12,
        lambda calls: np.random.random() < 1e-12,
        lambda calls: PRIVATE_DICE.random() < 1e-12,
        lambda calls: os.urandom(1)[0] % 2,
        lambda calls: next(calls) % 2,
    ],
    ids=["random", "numpy", "private", "urandom", "counter"],
)
def test_a_function_that_differs_on_replay_is_undecided(decide, coin):
    calls = count()
    findings = decide(unfair_when(lambda _: coin(calls)), 2, 2)
    assert verdicts(findings) == ["undecided"] * 3
    assert "differs on replay" in findings["ef"].detail


MALFORMED = {
    "sum to 5/6": [(HALF, [[0], [1]]), (Fraction(1, 3), [[1], [0]])],
    "chore 1 is dropped": [(1, [[0], []])],
    "chore 0 is given twice": [(1, [[0, 1], [0]])],
    "chore 2 does not exist": [(1, [[0, 1], [2]])],
    "list for a probability": [([[0], [1]], HALF), ([[1], [0]], HALF)],
    "key 'Ann', which is no agent's number": {"Ann": [0], "Ben": [1]},
    "its result is not a list of chore numbers": [0, 1],
    "negative probability": [(2, [[0], [1]]), (-1, [[1], [0]])],
    "1 bundles for 2 agents": [(1, [[0, 1]])],
    "type NoneType": None,
    "not a pair": [(HALF, [[0], [1]]), [1]],
}


@pytest.mark.parametrize("decide", [prove, audit])
@pytest.mark.parametrize("message", MALFORMED)
def test_malformed_output_is_reported_as_theirs_with_its_input(decide, message):
    def mechanism(costs):
        return MALFORMED[message] if costs[0][0] > costs[0][1] else coin_flip(costs)

    findings = decide(mechanism, 2, 2)
    assert verdicts(findings) == ["refuted"] * 3
    assert message in findings["tie"].detail
    assert findings["tie"].counterexample.case.costs == ((1, 0), (0, 0))


@pytest.mark.parametrize("decide", [prove, audit])
def test_an_exception_is_reported_with_its_line_and_input(decide):
    result = decide(unfair_when(lambda c: c[0][0] / sum(c[0]) > 1), 2, 2)["ef"]
    assert result.verdict == "refuted"
    assert "ZeroDivisionError" in result.detail
    assert "test_prove.py" in result.detail
    assert result.counterexample.case.costs[0] == (0, 0)


@pytest.mark.parametrize("decide", [prove, audit])
@pytest.mark.parametrize(
    "stuck", [lambda: time.sleep(1e6), lambda: os._exit(0)], ids=["hang", "die"]
)
def test_a_function_that_never_returns_is_undecided(decide, stuck):
    assert verdicts(decide(lambda _: stuck(), 2, 2, time_limit=1)) == ["undecided"] * 3


@pytest.mark.parametrize("seed", range(8))
def test_verdicts_on_random_ordinal_rules_match_brute_force(seed):
    """Such a rule sees only which chore is dearer, so a small grid of costs decides its claims."""
    dice = random.Random(seed)
    menu = [coin_flip([[0, 0]]), [(1, [[0], [1]])], [(1, [[1], [0]])]]
    rule = {key: dice.choice(menu) for key in product((False, True), repeat=2)}
    if seed < 2:
        rule = {key: menu[1 + (key[seed] ^ seed)] for key in rule}

    def mechanism(costs):
        return rule[tuple(row[0] > row[1] for row in costs)]

    rows = list(product(range(3), repeat=2))
    truthful = all(
        oracle.expected(costs[i], mechanism(costs), i)
        <= oracle.expected(costs[i], mechanism([*costs[:i], lie, *costs[i + 1 :]]), i)
        for costs, lie, i in product(product(rows, rows), rows, (0, 1))
    )
    envy_free = all(oracle.is_envy_free(costs, mechanism(costs)) for costs in product(rows, rows))
    expected = ["proved" if holds else "refuted" for holds in (truthful, envy_free)]
    assert verdicts(prove(mechanism, 2, 2, claims="tie,ef")) == expected


@pytest.mark.parametrize(
    "options",
    [{"claims": ""}, {"claims": "tie,fair"}, {"ratio": "x"}, {"claims": "ef", "ratio": 2}],
)
def test_a_question_that_asks_nothing_clear_is_refused(options):
    with pytest.raises(InputError):
        prove(coin_flip, 2, 2, **options)
