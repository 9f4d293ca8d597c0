"""Plausible slips, each patched into a built-in mechanism's own source, must be caught."""

import sys
import types
from pathlib import Path

import pytest

from verify import audit, prove

TWO, ZERO, NOMINATION = (2, 4, "two_agent"), (2, 4, "zero_nomination"), (3, 4, "nomination")
# name: (module, text, its replacement, where to look, the claim that breaks)
BUGS = {
    "nominate the cheapest": ("two_agent", "return max(", "return min(", TWO, "tie"),
    "keep your own nomination": (
        "two_agent",
        "[second_top], [first_top]",
        "[first_top], [second_top]",
        TWO,
        "ef",
    ),
    "a biased coin": (
        "two_agent",
        "(parts, parts[::-1])",
        "(parts, parts, parts[::-1])",
        TWO,
        "ef",
    ),
    "no coin": ("two_agent", "(parts, parts[::-1])", "(parts,)", TWO, "tie"),
    "merge by adding": ("parts.balancing", "= 1 - side[kept]", "= side[kept]", TWO, "mms"),
    "no alternation": ("parts.balancing", "place % 2", "0", TWO, "mms"),
    "one heavy top is enough": ("parts.balancing", "if all(heavy)", "if any(heavy)", TWO, "mms"),
    "a dropped leftover": ("parts.balancing", "[top], others", "[top], others[1:]", TWO, "output"),
    "blocks in index order": (
        "zero_nomination",
        "padded_rankings(rows,",
        "padded_rankings([[0] * chores] * agents,",
        ZERO,
        "mms",
    ),
    "a block off by one": (
        "zero_nomination",
        "-(-chores // agents)",
        "chores // agents - 1",
        ZERO,
        "output",
    ),
    "nominate from the wrong end": (
        "nomination",
        "[nominated:]",
        "[:-nominated]",
        (3, 3, "nomination"),
        "tie",
    ),
    "always the same selection": (
        "nomination",
        "subsets(range(agents)",
        "subsets(range(block_size)",
        NOMINATION,
        "ef",
    ),
}
RATIOS = {"two_agent": "4/3", "zero_nomination": "3/2", "nomination": "3/2", "rebalancing": "1.97"}


def with_bug(monkeypatch, module, text, replacement, function):
    """The function, from fresh copies of the changed module and of the one that defines it."""
    for name in dict.fromkeys([module, function]):
        source = Path(sys.modules[f"mechanisms.{name}"].__file__).read_text(encoding="utf-8")
        if name == module:
            assert source.count(text) == 1
            source = source.replace(text, replacement)
        copy = types.ModuleType(f"mechanisms.{name}")
        copy.__package__ = copy.__name__.rpartition(".")[0]
        monkeypatch.setitem(sys.modules, copy.__name__, copy)
        exec(source, vars(copy))
    return getattr(copy, function)


@pytest.mark.parametrize("decide", [prove, audit])
@pytest.mark.parametrize("bug", BUGS)
def test_each_bug_is_refuted(monkeypatch, decide, bug):
    module, text, replacement, (agents, chores, function), claim = BUGS[bug]
    mechanism = with_bug(monkeypatch, module, text, replacement, function)
    asked = "mms" if claim == "output" else claim
    ratio = RATIOS[function] if asked == "mms" else None
    result = decide(mechanism, agents, chores, claims=asked, ratio=ratio)[asked]
    assert result.verdict == "refuted"
    assert result.counterexample.claim == claim


@pytest.mark.parametrize(
    ("text", "replacement"),
    [("uniform([1, -1])", "uniform([1])"), ("range(3 if triple", "range(2 if triple")],
    ids=["one direction only", "a member never selected"],
)
def test_audit_reaches_bugs_that_need_hard_agents(monkeypatch, text, replacement):
    mechanism = with_bug(monkeypatch, "rebalancing", text, replacement, "rebalancing")
    result = audit(mechanism, 12, 23, claims="equal-marginal", examples=240)["equal-marginal"]
    assert result.verdict == "refuted"
