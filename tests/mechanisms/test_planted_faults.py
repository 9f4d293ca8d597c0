"""Theorem 4.4's own checks refute each of these faults, planted in the code that it is about."""

import inspect
import pkgutil
import sys
import textwrap

import pytest
from flint import fmpq

from verify.checking.running import run_check
from verify.papers.tie_chores import section_4_6_theorem as theorem

TIGHT, EDGES = theorem.near_tight_instances, theorem.at_the_printed_thresholds
DRAWS, LARGE = theorem.draws_have_the_listed_chances, theorem.outcomes_of_large_graphs
TOO_DEAR, UNREACHED = "slots allow a ratio", "a draw reaches it"
# The function, its text, what replaces that, the check that must see it, and what that says.
FAULTS = {
    "never rebalancing": (
        "rebalancing:rebalancing", "len(rows[0]) <= len(rows)", "True", TIGHT, TOO_DEAR
    ),
    "nobody is found hard": (
        "rebalancing:intermediate_allocations", "if is_hard(agent)", "if False", TIGHT, TOO_DEAR
    ),
    "slots in index order": (
        "parts.rounding:round_ranked", "sorted_slots(order,", "sorted_slots(sorted(order),", TIGHT,
        TOO_DEAR,
    ),
    "only the first pair trades": (
        "rebalancing:_after_grouping", "for pair in pairs]", "for pair in pairs[:1]]", TIGHT,
        "hard4: its " + TOO_DEAR,
    ),
    "the mechanism takes the first branch": (
        "rebalancing:intermediate_allocations", "[1, -1]", "[1]", TIGHT, "marginals"
    ),
    "a uniform draw takes the first value": (
        "core.lottery:Indexed._draw", "dice.randrange(self.count)", "0", TIGHT, UNREACHED
    ),
    "a chained draw takes the first branch": (
        "core.lottery:Chained._draw", "self.first._draw(dice)", "next(self.first._paths())[1]",
        TIGHT, UNREACHED,
    ),
    "a weighted draw takes the first value": (
        "core.lottery:Streamed._draw", "dice.randrange(self.total)", "0", DRAWS, "0 hard"
    ),
    "halving lists one half twice": (
        "parts.matchings.halving:_matchings", "(half, copies - first)", "(half, first)", LARGE,
        "average",
    ),
    "halving draws only from the first half": (
        "parts.matchings.halving:_matchings", "    half, odd =",
        "    wanted = range(1) if len(wanted) == 1 else wanted\n    half, odd =", LARGE,
        "what is listed",
    ),
    "halving forgets the layers it took": (
        "parts.matchings.halving:by_halving", "yield unit * wanted, (copies, wanted)",
        "yield remaining, (copies, wanted); return", LARGE, "over 101",
    ),
}  # fmt: skip


def assert_refuted(check, why):
    assert check in theorem.theorem_4_4.checks
    found = run_check(check, thorough=False)
    assert found.verdict == "refuted", found.detail
    assert why in found.detail


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_the_code_is_refuted(monkeypatch, fault):
    name, text, replacement, check, why = FAULTS[fault]
    function = pkgutil.resolve_name(f"mechanisms.{name}")
    source = textwrap.dedent(inspect.getsource(function))
    assert source.count(text) == 1
    scope = dict(function.__globals__)
    exec(source.replace(text, replacement), scope)
    monkeypatch.setattr(function, "__code__", scope[function.__name__].__code__)
    assert_refuted(check, why)


@pytest.mark.parametrize(
    ("constant", "thousandths", "why"),
    [
        ("LARGE_ABOVE", 990, "0.9401"),
        ("LARGE_ABOVE", 939, "0.9401"),
        ("EASY_UP_TO", 1951, "1.95003"),
        ("EASY_UP_TO", 1949, "every Γ is 1.95"),
        ("SHIFT", 31, "printed fractions"),
    ],
)
def test_a_changed_constant_is_refuted(monkeypatch, constant, thousandths, why):
    monkeypatch.setattr(sys.modules["mechanisms.rebalancing"], constant, fmpq(thousandths, 1000))
    assert_refuted(EDGES, why)
