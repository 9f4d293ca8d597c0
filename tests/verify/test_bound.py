import json
import random
import time
from fractions import Fraction

import pytest
import z3

from certificates import Invalid, check
from mechanisms import InputError
from tests import oracle
from tests.conftest import PUBLIC_CASES, ROOT
from verify import bound
from verify.bounds import deciding
from verify.bounds.best import best_ratio
from verify.bounds.encoding import Encoding
from verify.bounds.limits import FloatsFailed, Undecided
from verify.bounds.program import Program
from verify.bounds.reports import Cost, ReportSet
from verify.papers.tie_chores.data.our_tables import four_reports
from verify.papers.tie_chores.data.tables import table_3, table_4, table_5, table_7
from verify.smt import real

TWO_AGENTS = ROOT / "examples" / "two_agents.json"


def best(reports):
    return best_ratio(reports, time.monotonic() + 100)


@pytest.mark.parametrize(
    ("reports", "ratio", "constraints"),
    [
        (table_3(), "4/3", 3),
        (table_4(3), "8/7", 3),
        (table_4(4), "12/11", 3),
        (table_5(4), "13/12", 1),
        (table_7(3), "3/2", 1),
    ],
)
def test_the_papers_tables_give_its_bounds_from_both_sides(reports, ratio, constraints):
    found = best(reports)
    assert (found.verdict, found.ratio) == ("certified", Fraction(ratio))
    assert len(found.impossibility["evidence"]["constraints"]) == constraints
    assert abs(Fraction(found.mechanism["claim"]["ratio"]) - found.ratio) < Fraction(1, 10**4)
    found.mechanism["claim"]["ratio"] = str(found.ratio - Fraction(1, 1000))
    with pytest.raises(Invalid):
        check(found.mechanism)


def z3_finds_a_mechanism_below(reports, ratio):
    encoding = Encoding(reports, ratio, real("1e-9"))
    return z3.Solver().check(encoding.lotteries, encoding.required()) == z3.sat


@pytest.mark.parametrize("seed", range(40))
def test_highs_and_z3_agree_on_random_small_sets(seed):
    dice = random.Random(seed)
    anchors = [["eps", 2, 1, 1], ["2+eps", 2, 1, 1], [3, 1, 1, 1]]
    rows = [[dice.randint(0, 4) if dice.random() < 0.15 else c for c in row] for row in anchors]
    rows.append([dice.randint(1, 4) for _ in range(4)])
    require = dice.choice([["tie"], ["tie"], ["tie", "ef"], ["ef"], ["equal-marginal"]])
    reports = ReportSet.of(2 + seed % 4 // 3, dict(zip("abcd", rows)), require=require)
    ratio = best(reports).ratio
    assert not z3_finds_a_mechanism_below(reports, ratio)
    assert z3_finds_a_mechanism_below(reports, ratio + Fraction(1, 10**6))


@pytest.mark.parametrize("seed", range(10))
def test_with_no_incentives_it_is_the_best_allocation(seed):
    dice = random.Random(seed)
    costs = [[dice.randint(0, 10**7) * dice.randint(0, 3) + 1 for _ in range(5)] for _ in range(3)]
    shares = [oracle.mms(row, 3) for row in costs]
    expected = min(
        max(oracle.cost(row, bundle) / share for row, bundle, share in zip(costs, a, shares))
        for a in oracle.allocations(3, 5)
    )
    assert bound({"costs": costs}).ratio == expected


def test_a_published_instance_with_no_mms_allocation():
    path = PUBLIC_CASES / "chores_ezra_garbuz_31_30.json"
    if not path.exists():
        pytest.skip("the public cases are not here")
    assert str(bound(path).ratio) == json.loads(path.read_text())["expected"]["best_ratio"]


@pytest.mark.parametrize(
    ("document", "ratio"),
    [
        (
            {
                "agents": 2,
                "reports": {"z": [0, 0], "a": [1, 1]},
                "profiles": [["z", "z"], ["z", "a"]],
            },
            0,
        ),
        ({"agents": 1, "reports": {"a": [1, 2]}}, 1),
        ({"agents": 2, "reports": {"a": [1, 0], "b": [0, 1]}, "profiles": [["b", "a"]]}, 0),
        ({"agents": 2, "reports": {"a": ["eps", "2*eps"], "b": [0, 0], "c": ["1-eps", 1]}}, 1),
        ({"agents": 2, "reports": {"a": [1, 2], "same": [1, 2]}, "quantities": [3, 0]}, 1),
    ],
)
def test_degenerate_sets(document, ratio):
    assert bound(document).ratio == ratio


def test_weights_may_be_polynomials_in_eps():
    rows = {
        "a": [0, 2, 1, "1+2*eps"],
        "b": [2, "2-3*eps", "1-eps", 1],
        "c": ["3+eps", "1+2*eps", 1, "1+eps"],
    }
    found = bound({"agents": 2, "reports": rows, "profiles": map(list, ["ab", "ac", "bb", "bc"])})
    assert found.ratio == Fraction(4, 3)
    assert any(
        isinstance(c["weight"], list) for c in found.impossibility["evidence"]["constraints"]
    )


@pytest.mark.parametrize("digits", [9, 24, 30, 90])
def test_a_gap_finer_than_floats_still_gives_the_limit(digits):
    gap = Fraction(1, 10**digits)
    rows = {
        "a": ["eps", "2+2*eps", "1+2*eps", 1],
        "b": [2, 2 - 3 * gap, 1, 1 + gap],
        "c": [3, 1, "1-3*eps", 1],
    }
    found = bound({"agents": 2, "reports": rows})
    assert found.ratio > Fraction(133, 100)


def ill_scaled(seed):
    """Costs over twelve orders of magnitude: anywhere, or beside a table with a sharp bound."""
    dice, with_eps, beside = random.Random(seed), seed % 2, seed % 4 // 2

    def number():
        return dice.randint(1, 9) * 10 ** dice.randint(0, 12)

    def cost(anchor):
        base = anchor * 10**13 * beside + dice.choice([0, number()])
        return f"{base}+{number()}*eps" if with_eps and dice.random() < 0.3 else base

    anchors = [[0, 2, 1, 1], [2, 2, 1, 1], [3, 1, 1, 1], [1, 1, 2, 2]][: dice.randint(3, 4)]
    rows = {name: list(map(cost, row)) for name, row in zip("abcd", anchors)}
    require = dice.choice([["tie"], ["tie"], ["tie", "ef"], ["ef"], ["equal-marginal"]])
    return ReportSet.of(dice.choice([2, 2, 3]), rows, require=require)


def without_floats(*_):
    raise FloatsFailed


@pytest.mark.parametrize("seed", range(80))
def test_ill_scaled_tables_are_certified_from_both_sides(seed, monkeypatch):
    reports = ill_scaled(seed)
    found = best(reports)
    assert found.verdict == "certified"
    assert f"below {found.ratio}:" in check(found.impossibility)
    assert check(found.mechanism)
    assert reports.has_eps or Fraction(found.mechanism["claim"]["ratio"]) == found.ratio
    if reports.agents == 2 and seed < 40:
        monkeypatch.setattr(Program, "feasible", without_floats)
        assert best(reports).ratio == found.ratio


@pytest.mark.parametrize("eps", ["1/3", "1e-40"])
def test_the_limit_does_not_depend_on_the_eps_that_guides_the_solvers(monkeypatch, eps):
    monkeypatch.setattr("verify.bounds.best.guiding_eps", lambda _: 1000 * Fraction(eps))
    rows = {"L": ["20*eps", 2, 1, 1], "A": ["2+20*eps", 2, 1, 1], "H": [3, 1, 1, 1]}
    assert bound({"agents": 2, "reports": rows}).ratio == Fraction(4, 3)


def test_weights_that_floats_cannot_hold_are_found():
    assert best(four_reports(5)).ratio == Fraction(11, 10)


def test_weights_may_need_more_than_four_powers_of_eps():
    certificate = best(table_3()).impossibility
    for entry in certificate["evidence"]["constraints"]:
        entry["weight"] = ["0"] * 6 + [entry["weight"]]
    with pytest.raises(Invalid):
        check(certificate)
    certificate["evidence"]["powers"] = 7
    assert "below 4/3" in check(certificate)
    certificate["claim"]["ratio"] = "1334/1000"
    with pytest.raises(Invalid):
        check(certificate)


def test_with_no_time_there_are_still_certified_bounds(cli, tmp_path):
    ran = cli("bound", TWO_AGENTS, "--time-limit", "1e-9", "--cert", f"{tmp_path}/", "--json")
    assert (ran.code, ran.json["verdict"], ran.json["ratio"]) == (3, "undecided", None)
    assert (ran.json["lower"], ran.json["upper"]) == ("1", "3/2")
    assert [r["valid"] for r in cli("check", tmp_path, "--json").json["results"]] == [True] * 2
    assert "certified upper bound: 3/2" in cli("bound", TWO_AGENTS, "--time-limit", "1e-9").out


def test_what_floats_saw_before_time_ran_out_is_certified(monkeypatch):
    def out_of_time(*_):
        raise Undecided("time ran out")

    monkeypatch.setattr(deciding.Decider, "below", out_of_time)
    rows = {"L": [1, 200, 100, 100], "A": [201, 200, 100, 100], "H": [3, 1, 1, 1]}
    assert bound({"agents": 2, "reports": rows}).ratio == Fraction(400, 301)
    found = best(four_reports(5))
    assert (found.verdict, found.ratio, bool(found)) == ("undecided", None, False)
    assert 1 <= found.lower.ratio < Fraction(11, 10) <= found.upper.ratio


@pytest.mark.parametrize(
    ("spelled", "base", "slope"),
    [("eps", 0, 1), ("2 - 3*eps", 2, -3), ("ε/2+1e-3", "1/1000", "1/2"), ("1/2 + 2 eps", "1/2", 2)],
)
def test_costs_with_eps(spelled, base, slope):
    assert Cost.of(spelled) == (Fraction(base), Fraction(slope))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"reports": {"a": ["eps*eps"]}}, "report 'a', chore 0"),
        ({"reports": {"a": ["-eps"]}}, "negative"),
        ({"reports": {"a": [1], "b": [1, 2]}}, "has 2 costs"),
        ({"reports": {"a": [0]}}, "every cost is 0"),
        ({"reports": {"a": list(range(1, 30))}}, "use fewer chores"),
        ({"agents": 40, "reports": {str(k): [k, 1] for k in range(9)}}, "fewer reports or agents"),
        ({"profiles": [["a", "z"]]}, "no report named 'z'"),
        ({"profiles": [["a"]]}, "each of 2 agents"),
        ({"require": ["fair"]}, "not one of"),
        ({"requires": []}, "unknown key"),
        ({"quantities": [10**12]}, "past the limit"),
    ],
)
def test_bad_sets_are_refused_with_the_cause(change, message):
    with pytest.raises(InputError, match=message):
        bound({"agents": 2, "reports": {"a": [1]}, **change})


def test_a_table_of_negative_values_is_read_with_negate(cli, write):
    table = write("L,-eps,-2,-1,-1\nA,-2-eps,-2,-1,-1\nH,-3,-1,-1,-1\n", "reports.csv")
    assert cli("bound", table, "--agents", 2, "--negate", "--json").json["ratio"] == "4/3"


def test_the_command_reads_a_table_and_saves_both_certificates(cli, write, tmp_path):
    table = write("report,a,b,c,d\nL_1%,eps,2,1,1\nA,2+eps,2,1,1\nH,3,1,1,1\n", "reports.csv")
    assert "needs --agents" in cli("bound", table).err
    assert cli("bound", table, "--agents", 2, "--require", "none", "--json").json["ratio"] == "1"
    ran = cli("bound", table, "--agents", 2, "--latex", "--cert", tmp_path / "out" / "c.json")
    assert ran.out.isascii()
    assert r"L\_1\%" in ran.out
    statements = [r["statement"] for r in cli("check", tmp_path / "out", "--json").json["results"]]
    assert ["below 4/3" in statements[0], "at ε = " in statements[1]] == [True, True]
