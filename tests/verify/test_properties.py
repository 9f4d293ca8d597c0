"""Each property against brute force: on plain numbers, on symbols, and in the checker."""

import random
from fractions import Fraction
from itertools import product

import pytest

from certificates import Invalid, check
from certificates.violations import BREACHES
from examples.round_robin import round_robin
from mechanisms import InputError
from tests import oracle
from tests.verify.textbook import identical
from verify import audit, prove
from verify.cli import parser
from verify.properties.cases.counterexamples import Case, Trial
from verify.properties.cases.max_min import max_min_share
from verify.properties.definitions import PROPERTIES, ExPost
from verify.properties.domains import RESTRICTIONS
from verify.properties.questions import Setting
from verify.properties.violations import violation_certificate
from verify.testing import assert_audited, assert_proved

BOTH = pytest.mark.parametrize("decide", [prove, audit])
EACH = pytest.mark.parametrize(
    ("claim", "goods"), list(product([name for name in PROPERTIES if name != "tie"], (False, True)))
)


def ratio_for(claim, goods):
    return (Fraction(3, 4) if goods else Fraction(4, 3)) if claim == "mms" else None


def random_lottery(dice, agents, chores):
    everything = list(oracle.allocations(agents, chores))
    if dice.random() < 0.2:
        given = dice.choice(everything)
        return [(Fraction(1, agents), given[k:] + given[:k]) for k in range(agents)]
    chosen = dice.choices(everything, k=dice.randint(1, 2))
    return [(Fraction(1, len(chosen)), given) for given in chosen]


def random_runs(seed, count):
    dice = random.Random(seed)
    for _ in range(count):
        agents, chores = dice.randint(1, 3), dice.randint(1, 4)
        costs = [[Fraction(dice.randint(0, 6), 2) for _ in range(chores)] for _ in range(agents)]
        yield costs, random_lottery(dice, agents, chores)


@EACH
def test_a_case_breaks_a_claim_exactly_when_brute_force_says_so(claim, goods):
    ratio, seen = ratio_for(claim, goods), set()
    for costs, lottery in random_runs(claim, 150):
        trial = Trial(lambda _, given=lottery: given, Case.of(costs), Setting(ratio, goods))
        found = trial.counterexample(claim)
        assert (found is None) == oracle.holds(claim, costs, lottery, goods, ratio)
        assert found is None or ("good" in check(violation_certificate(found))) == goods
        seen.add(found is None)
    assert seen == {False, True}


@pytest.mark.parametrize(
    ("claim", "goods"), list(product(["ef", "ef1", "efx", "prop", "prop1", "po"], (False, True)))
)
def test_the_checker_accepts_a_violation_exactly_when_brute_force_does(claim, goods):
    def is_accepted(fields, evidence):
        try:
            return check({"format": "choreproof/1", "kind": "violation", **fields, **evidence})
        except Invalid:
            return False

    for costs, lottery in random_runs(claim, 60):
        n, other = len(costs), {"other": len(costs) - 1} if claim.startswith("ef") else {}
        entries = [{"probability": str(p), "allocation": given} for p, given in lottery]
        fields = {"property": claim, "goods": goods, "agent": 0, "lottery": entries, **other}
        fields["costs"] = [list(map(str, row)) for row in costs]
        hints = oracle.allocations(n, len(costs[0])) if claim == "po" else [None]
        accepted = any(is_accepted({"claim": fields}, {"evidence": {"better": b}}) for b in hints)
        assert accepted != oracle.holds(claim, costs, lottery, goods, agent=0, **other)


@EACH
def test_prove_agrees_with_brute_force_on_rules_that_are_nearly_right(claim, goods):
    """On a finite domain, so that brute force decides. The rule errs on at most one profile."""
    ratio, dice = ratio_for(claim, goods), random.Random(claim)
    profiles = list(product(product((1, 3), repeat=3), repeat=2))
    options = [[(1, given)] for given in oracle.allocations(2, 3)]
    options += [[(Fraction(1, 2), a), (Fraction(1, 2), a[::-1])] for ((_, a),) in options]
    sorts = {
        costs: [
            [o for o in options if oracle.holds(claim, costs, o, goods, ratio) == ok]
            for ok in (0, 1)
        ]
        for costs in profiles
    }
    right = {costs: dice.choice(good) for costs, (_, good) in sorts.items()}
    spot = dice.choice([costs for costs, (bad, _) in sorts.items() if bad])
    wrong = right | {spot: dice.choice(sorts[spot][0])}

    def decided(rule):
        return prove(
            lambda costs: rule[tuple(tuple(3 if x > 1 else 1 for x in row) for row in costs)],
            *(2, 3),
            claims=claim,
            ratio=ratio,
            goods=goods,
            workers=0,
            domain=lambda costs: all(x in (1, 3) for row in costs for x in row),
        )[claim]

    assert decided(right).verdict == "proved"
    assert decided(wrong).counterexample.case.costs == spot


@EACH
def test_a_fault_that_only_symbols_can_find_is_found(claim, goods):
    """The domain is one line, on which giving agent 0 the worse end breaks every property."""

    def on_the_line(costs):
        scale = costs[0][0]
        return scale > 0 and costs == [
            [scale, 1009 * scale, 1013 * scale, 1019 * scale],
            [0, 0, 0, 0],
        ]

    given = [[], [0, 1, 2, 3]] if goods else [[0, 1, 2, 3], []]
    options = {"claims": claim, "ratio": ratio_for(claim, goods), "goods": goods}
    assert audit(lambda _: given, 2, 4, domain=on_the_line, examples=9, **options)[claim].count == 0
    found = prove(lambda _: given, 2, 4, domain=on_the_line, **options)[claim].counterexample
    assert on_the_line(list(map(list, found.case.costs)))
    assert check(violation_certificate(found))


@BOTH
def test_lies_are_judged_the_other_way_for_goods(decide):
    def greatest_to_agent_0(numbers):
        best = max(range(3), key=numbers[0].__getitem__)
        return [[best], [item for item in range(3) if item != best]]

    assert decide(greatest_to_agent_0, 2, 3, claims="tie", goods=True)
    assert not decide(greatest_to_agent_0, 2, 3, claims="tie")
    found = decide(round_robin, 2, 3, claims="tie", goods=True)["tie"].counterexample
    assert "goods to 2 agents" in check(violation_certificate(found))


def test_the_max_min_share_is_that_of_brute_force():
    dice = random.Random(0)
    for _ in range(300):
        agents, top = dice.randint(1, 4), dice.choice([2, 9, 1000])
        row = [
            Fraction(dice.randint(0, top), dice.randint(1, 2)) for _ in range(dice.randint(1, 7))
        ]
        low, high, partition = max_min_share(row, agents)
        assert oracle.is_complete(partition, agents, len(row))
        assert min(oracle.cost(row, part) for part in partition) == low
        assert low == high == oracle.mms(row, agents, goods=True)


@BOTH
def test_the_worst_ratio_of_goods_is_an_infimum(decide):
    def in_turns(values):
        return [range(0, 4, 2), range(1, 4, 2)]

    options = {"claims": "mms", "goods": True, "domain": "same-order"}
    assert decide(in_turns, 2, 4, **options)["mms"].ratio == Fraction(1, 2)
    assert decide(in_turns, 2, 4, ratio="1/2", **options)
    assert decide(in_turns, 2, 4, ratio="501/1000", **options)["mms"].verdict == "refuted"
    assert "every share" in decide(lambda _: [[0], []], 2, 1, **options)["mms"].scope


@pytest.mark.parametrize(
    ("limit", "claim", "ratio"),
    [("improvements.MAX_STEPS", "po", None), ("max_min._MAX_STEPS", "mms", 1)],
)
def test_a_search_that_gives_up_leaves_only_its_claim_undecided(monkeypatch, limit, claim, ratio):
    def leximin(values):
        splits = oracle.allocations(2, 5)
        return max(splits, key=lambda a: sorted(map(oracle.cost, values, a)))

    options = {"claims": [claim, lambda *_: True], "ratio": ratio, "goods": True, "examples": 150}
    options["domain"] = identical if claim == "mms" else None
    assert audit(leximin, 2, 5, **options)
    monkeypatch.setattr(f"verify.properties.cases.{limit}", 0)
    assert [r.verdict for r in audit(leximin, 2, 5, **options)] == ["undecided", "tested"]


def balanced(costs, allocation):
    return max(map(len, allocation)) - min(map(len, allocation)) <= 1


def ef1(costs, allocation):
    return costs[0][0] != 1009 * costs[1][1] + 7 or 0 in allocation[1]


@BOTH
def test_a_claim_of_the_users_holds_of_every_outcome_or_is_refuted(decide):
    def sometimes_lopsided(costs):
        lopsided = Fraction(int(costs[0][0] > costs[0][1] + 1), 1000)
        return [(1 - lopsided, [[0], [1]]), (lopsided, [[0, 1], []])]

    assert decide(round_robin, 2, 3, claims=[balanced, "ef1"])["balanced"]
    result = decide(sometimes_lopsided, 2, 2, claims=balanced)["balanced"]
    assert result.to_json()["counterexample"] == {
        "property": "balanced",
        "costs": [["2", "0"], ["0", "0"]],
        "allocation": [[0, 1], []],
    }
    assert "probability 1/1000" in str(result)


def test_a_claim_of_the_users_is_followed_on_symbols_and_shadows_no_built_in():
    findings = prove(round_robin, 2, 2, claims=[ef1, "ef1", balanced])
    assert {r.id: r.verdict for r in findings} == {
        "ef1'": "refuted",
        "ef1": "proved",
        "balanced": "proved",
    }


@BOTH
@pytest.mark.parametrize(
    ("claim", "message"),
    [
        (lambda costs, allocation: (len(b) < 0 for b in allocation), "returned a generator"),
        (lambda costs, allocation: None, "returned a NoneType"),
        (lambda costs: True, "raised TypeError"),
        (lambda costs, allocation: costs[0][0] / costs[0][1] >= 0, r"on \[.*ZeroDivisionError"),
    ],
)
def test_a_claim_that_gives_no_answer_is_an_error(decide, claim, message):
    with pytest.raises(InputError, match=message):
        decide(round_robin, 2, 2, claims=claim)


def test_a_claim_that_is_not_a_function_of_its_arguments_is_never_proved():
    def tells(costs, allocation):
        return "top" in dir(costs[0][0]) or ef1(costs, allocation)

    assert not prove(round_robin, 2, 2, claims=tells)


def test_a_definition_cannot_compare_symbols_by_itself(monkeypatch):
    def careless(run, outcome):
        return iter([]) if run.costs[0][0] < run.costs[0][1] else iter([])  # noqa: RUF034

    monkeypatch.setitem(PROPERTIES, "ef1", ExPost(careless))
    with pytest.raises(RuntimeError, match="without `where`"):
        prove(lambda _: [[0], [1]], 2, 2, claims="ef1", workers=0)


def test_the_help_and_the_checker_know_the_same_names():
    assert set(parser.CLAIMS) == set(PROPERTIES) == set(BREACHES)
    assert set(parser.DOMAINS) == set(RESTRICTIONS)


OWN = """
def first_takes_all(costs):
    return {0: range(len(costs[0]))}
def fair(costs):
    return [[0], [1]]
def no_one_idle(costs, allocation):
    return all(allocation)
"""


@pytest.mark.parametrize("command", ["prove", "audit"])
@pytest.mark.parametrize("claim", ["ef1", "efx", "prop", "prop1", "po"])
def test_the_commands_certify_and_replay_a_fault_of_goods(cli, write, tmp_path, command, claim):
    target, saved = f"{write(OWN, 'own.py')}:first_takes_all", tmp_path / "found.json"
    flags = ("--agents=2", "--items=3", "--goods", f"--claims={claim}", f"--cert={saved}")
    ran = cli(command, target, *flags)
    assert (ran.code, "true values of agent 1" in ran.out) == (1, True)
    assert (cli("check", saved).code, cli("replay", target, saved).code) == (0, 1)


def test_a_claim_of_the_users_from_the_command(cli, write, tmp_path):
    own, saved = write(OWN, "own.py"), tmp_path / "found.json"
    claims = f"--claims={own}:no_one_idle"
    ran = cli(
        "prove",
        f"{own}:first_takes_all",
        "--agents=2",
        "--chores=2",
        claims,
        "--json",
        "--cert",
        saved,
    )
    assert (ran.code, saved.exists(), "only built-in" in ran.err) == (1, False, True)
    case = write({"costs": ran.json["claims"][0]["counterexample"]["costs"]})
    assert [
        cli("replay", f"{own}:{f}", case, claims).code for f in ("first_takes_all", "fair")
    ] == [1, 0]
    assert [cli("replay", f"{own}:fair", case, f"--claims={c}").code for c in ("tie", "mms")] == [
        2,
        2,
    ]
    assert cli("prove", f"{own}:fair", "--agents=2", "--chores=2", f"--claims={own}:nope").code == 2


@pytest.mark.parametrize("assertion", [assert_proved, assert_audited])
@pytest.mark.parametrize("claim", ["ef1", balanced])
def test_the_pytest_helpers_keep_and_replay_such_faults(assertion, claim, tmp_path):
    for how in ("saved to", "replayed from"):
        with pytest.raises(AssertionError, match=how):
            assertion(lambda _: {0: [0, 1]}, 2, 2, claims=claim, goods=True, saved=tmp_path)
    assert assertion(lambda _: [[0], [1]], 2, 2, claims=claim, goods=True, saved=tmp_path)


@pytest.mark.parametrize("command", ["run", "mms", "bound"])
def test_the_other_commands_say_that_they_are_about_chores(cli, command):
    ran = cli(command, "costs.json", "--goods")
    assert (ran.code, "about chores only" in ran.err) == (2, True)
