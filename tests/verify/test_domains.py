"""Claims, lies and counterexamples all stay inside a domain."""

import json
import random
from fractions import Fraction
from itertools import product

import pytest

from examples.round_robin import round_robin
from mechanisms import InputError
from tests import oracle
from tests.verify.textbook import identical
from verify import audit, prove
from verify.testing import assert_proved

BOTH = pytest.mark.parametrize("decide", [prove, audit])
COIN = [(Fraction(1, 2), [[0, 1, 2], []]), (Fraction(1, 2), [[], [0, 1, 2]])]


def normalised(costs):
    return all(sum(row) == 1 for row in costs)


def cells(costs):
    return [cost for row in costs for cost in row]


def is_bivalued(costs):
    ranked = sorted(cells(costs))
    return all(cost in (ranked[0], ranked[-1]) for cost in ranked)


INSIDE = {
    "same-order": lambda costs: all(list(row) == sorted(row, reverse=True) for row in costs),
    "binary": lambda costs: all(cost * cost == cost for cost in cells(costs)),
    "bivalued": is_bivalued,
    "positive": lambda costs: min(cells(costs)) > 0,
    "same-order,positive": lambda costs: all(row[0] >= row[1] >= row[2] > 0 for row in costs),
    normalised: normalised,
}


@BOTH
@pytest.mark.parametrize("domain", INSIDE)
def test_the_function_is_never_called_outside(decide, domain):
    def picky(costs):
        return COIN if INSIDE[domain](costs) else None

    findings = decide(picky, 2, 3, claims="tie,ef", domain=domain)
    name = getattr(domain, "__name__", None) or domain.replace(",", " and ")
    assert all(result and f"in the domain {name}," in result.scope for result in findings)
    assert not decide(picky, 2, 3, claims="ef")


@BOTH
@pytest.mark.parametrize("domain", INSIDE)
def test_a_counterexample_and_its_lie_are_inside(decide, domain):
    def boaster_takes_all(costs):
        return [[0, 1, 2], []] if costs[0][0] > costs[0][1] else [[], [0, 1, 2]]

    for result in decide(boaster_takes_all, 2, 3, claims="tie,ef1", domain=domain):
        case = result.counterexample.case
        assert INSIDE[domain](case.costs)
        assert INSIDE[domain](case.reported())


@pytest.mark.parametrize("goods", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_truthfulness_on_binary_costs_is_that_of_brute_force(seed, goods):
    dice, rows = random.Random(seed), list(product((0, 1), repeat=2))
    rule = dict.fromkeys(product(rows, rows), ((0,), (1,)))
    rule[dice.choice(list(rule))] = dice.choice([((1,), (0,)), ((0, 1), ())])

    def burden(row, costs, agent):
        return oracle.cost(row, rule[costs][agent]) * (-1 if goods else 1)

    truthful = all(
        burden(costs[i], costs, i) <= burden(costs[i], (*costs[:i], lie, *costs[i + 1 :]), i)
        for costs, lie, i in product(rule, rows, (0, 1))
    )
    for decide in (prove, audit):  # binary costs are plain, so they can be a key
        found = decide(
            lambda c: rule[tuple(map(tuple, c))], 2, 2, claims="tie", goods=goods, domain="binary"
        )
        assert (found["tie"].verdict == "refuted", bool(found)) == (not truthful, truthful)


@BOTH
def test_a_bivalued_lie_uses_the_same_two_values(decide):
    def by_the_gap(costs):
        """Only a lie with a third value can change how far apart her two values are."""
        gap = max(costs[0]) - min(costs[0])
        return [[0, 1], []] if gap == 0 else [[0], [1]] if gap < 5 else [[], [0, 1]]

    def uneven(costs):
        return costs[0][0] != costs[0][1]

    assert decide(by_the_gap, 2, 2, claims="tie", domain=["bivalued", uneven])
    assert not decide(by_the_gap, 2, 2, claims="tie", domain=[is_bivalued, uneven])


@BOTH
@pytest.mark.parametrize(
    "domain", [lambda costs: costs[0][0] < 0, ["positive", lambda costs: costs[0][0] == 0]]
)
def test_an_empty_domain_is_undecided(decide, domain):
    findings = decide(round_robin, 2, 2, claims="tie,ef1,mms", domain=domain)
    assert all(r.verdict == "undecided" and "domain" in r.detail for r in findings)


@BOTH
@pytest.mark.parametrize("domain", [identical, "binary,positive"])
def test_truthfulness_is_undecided_where_no_one_can_lie(decide, domain):
    few = {"examples": 40} if decide is audit else {}
    findings = decide(round_robin, 2, 2, claims="tie,ef1", domain=domain, **few)
    assert (findings["tie"].verdict, bool(findings["ef1"])) == ("undecided", True)
    assert "no lie" in findings["tie"].detail


def test_audit_guesses_at_rows_with_a_fixed_sum():
    def points(costs):
        return all(sum(row) == 1000 for row in costs)

    assert audit(round_robin, 2, 4, claims="tie", domain=points)["tie"].verdict == "refuted"


def test_an_audit_of_a_small_domain_ends_and_counts_what_it_tried():
    assert audit(round_robin, 2, 2, claims="ef1", domain="binary")["ef1"].count == 16


def test_a_domain_that_is_not_a_function_of_the_costs_proves_nothing():
    def hides_from_symbols(costs):
        return "top" not in dir(costs[0][0]) or costs[0][0] != 1009 * costs[0][1] + 7

    def needle(costs):
        return [[0, 1, 2], []] if costs[0][0] == 1009 * costs[0][1] + 7 else COIN

    assert not prove(needle, 2, 3, claims="ef", domain=hides_from_symbols)


@BOTH
@pytest.mark.parametrize(
    ("domain", "message"),
    [
        ("sorted", "unknown domain"),
        ("", "unknown domain"),
        (lambda c: c[9], "IndexError.*test_domains"),
    ],
)
def test_a_bad_domain_is_an_error(decide, domain, message):
    with pytest.raises(InputError, match=message):
        decide(round_robin, 2, 2, domain=domain)


def test_replay_stays_in_the_certificates_domain(cli, write, tmp_path):
    target, saved = f"{write('f = lambda c: {0: [0, 1]}', 'own.py')}:f", tmp_path / "found.json"
    flags = ("--agents=2", "--chores=2", "--claims=prop", "--domain=positive")
    assert cli("prove", target, *flags, "--cert", saved).code == 1
    assert json.loads(saved.read_text())["evidence"] == {"domain": ["positive"]}
    replayed = cli("replay", target, saved, "--json").json["claims"][0]
    assert replayed["counterexample"]["costs"] == [["1", "1"], ["1", "1"]]
    ran = cli("replay", target, saved, f"--domain={write('d = lambda c: False', 'd.py')}:d")
    assert (ran.code, "outside the domain" in ran.err) == (2, True)


def test_a_saved_case_outside_the_domain_is_not_held_against_it(tmp_path):
    def by_share(costs):
        return COIN if costs[0][0] / sum(costs[0]) <= 1 else None

    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        assert_proved(by_share, 2, 3, saved=tmp_path)
    assert assert_proved(by_share, 2, 3, domain="positive", saved=tmp_path)
