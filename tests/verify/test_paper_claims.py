"""The paper's checks look at the real code and the printed values: break either, and they fail."""

import sys
from fractions import Fraction

import pytest
import sympy
import z3
from flint import fmpq

from mechanisms import Lottery, two_agent, zero_nomination
from mechanisms.core.lottery import Indexed
from tests.verify.falsifying import falsify_claims
from verify.checking.loading import load_paper
from verify.checking.running import run_check, run_checks
from verify.claims.algebra import Identity, proved_by_sympy
from verify.claims.explored import always_true, always_within, mechanism_proved
from verify.claims.implications import Implication, proved_for_sums, without
from verify.claims.statements import Statement

PAPER = load_paper()
FOLDER = "verify.papers.tie_chores."


def cheapest_first(row, padded_to=0):
    return sorted(range(len(row)), key=row.__getitem__) + list(range(len(row), padded_to))


def all_to_one_side(first, second, chores):
    return list(chores), []


class FirstBranch(Indexed):
    def _draw(self, dice):
        return next(iter(self.values_at(range(1))))


# A check, and the module and name at which its subject is replaced by a broken one.
BROKEN = [
    ("the_best_guarantee", FOLDER + "ours_partner_nomination", "RATIO", Fraction(9, 5)),
    ("points_recomputed", FOLDER + "section_1_results", "LOWER", "1.0833333333x79"),
    ("shares_certified", FOLDER + "section_3_1_zero_nomination", "tight_row", lambda n: [5] * n),
    ("ratio_reached", FOLDER + "section_3_1_zero_nomination", "tight_row", lambda n: [1] * n),
    (
        "lotteries_certified",
        FOLDER + "section_4_1_rounding",
        "round_by_slots",
        lambda costs, _: zero_nomination(costs),
    ),
    (
        "every_small_multigraph",
        FOLDER + "section_3_2_nomination",
        "saturating_matchings",
        lambda blocks: Lottery.certain(tuple(block[0] for block in blocks)),
    ),
    ("every_ranking_profile", "mechanisms.core.ranking", "ranking", cheapest_first),
    ("random_profiles", "mechanisms.core.ranking", "ranking", cheapest_first),
    ("every_outcome", FOLDER + "section_3_3_limitations", "tight_row", lambda n, *_: [1] * n),
    ("slots_recomputed", FOLDER + "section_4_1_rounding", "sorted_slots", lambda *_: [{0: 1}]),
    ("bounds_on_lotteries", "mechanisms.parts.rounding", "ranking", lambda row: range(len(row))),
    (
        "slot_bounds",
        FOLDER + "section_4_1_rounding",
        "sorted_slots",
        lambda order, amounts, _: [{e: 1} for e in order if amounts[e]],
    ),
    (
        "pair_fractions_average",
        FOLDER + "section_4_2_to_4_4_groups",
        "group_table",
        lambda *_: (2, 0),
    ),
    (
        "triple_fractions_average",
        FOLDER + "section_4_2_to_4_4_groups",
        "group_table",
        lambda *_: (3, 0, 0),
    ),
    ("pairs_in_the_code", "mechanisms.rebalancing", "pair_fractions", lambda _: (fmpq(1),) * 2),
    (
        "triples_in_the_code",
        "mechanisms.rebalancing",
        "triple_fractions",
        lambda *_: (fmpq(1),) * 3,
    ),
    ("example_recomputed", FOLDER + "section_3_2_nomination", "ranking", cheapest_first),
    (
        "an_instance_above_two",
        FOLDER + "section_3_3_limitations",
        "unavoidable_ratio",
        lambda *_: 2,
    ),
    ("values_recomputed", "mechanisms.rebalancing", "pair_fractions", lambda _: (fmpq(1),) * 2),
    ("share_column", FOLDER + "section_5_2_family", "table_4_rows", lambda *_: {"H": [1, 1, 1]}),
    ("greedy_removal_gets_stuck", FOLDER + "findings", "ranking", cheapest_first),
    (
        "shortcut_changes_marginals",
        FOLDER + "findings",
        "nomination",
        zero_nomination,
    ),
    ("every_step", "mechanisms.rebalancing", "SHIFT", fmpq(2, 100)),
    ("runs_of_every_branch", FOLDER + "section_4_6_theorem", "RATIO", Fraction(2)),
    ("three_steps", FOLDER + "section_5_1_two_agents", "CAPS", {"L": 4, "A": 4, "H": 4}),
    ("shares_caps_and_total", FOLDER + "section_5_3_constant", "HUGE", 10),
    (
        "shares_caps_and_total",
        FOLDER + "section_5_3_constant",
        "CORE_PARTITIONS",
        [[(10,), (8, 0), (9, 1), (6, 7)]] * 2,
    ),
    ("near_tight_instances", FOLDER + "section_4_6_theorem", "RATIO", Fraction(19, 10)),
    ("at_the_printed_thresholds", FOLDER + "section_4_6_theorem", "RATIO", Fraction(19, 10)),
    ("outcomes_of_large_graphs", FOLDER + "section_4_6_theorem", "RATIO", Fraction(3, 2)),
    ("draws_have_the_listed_chances", "mechanisms.core.lottery", "Indexed", FirstBranch),
    ("partners_near_their_bound", "mechanisms.partner_nomination", "handed_over", lambda *_: []),
    (
        "partners_where_the_paper_is_tight",
        "mechanisms.partner_nomination",
        "taken_from_spare",
        lambda _, spare: spare.nominated,
    ),
    ("pairs_near_their_bound", "mechanisms.pairing", "how_far", lambda *_: fmpq(1)),
    ("pairs_at_their_edges", "mechanisms.pairing", "how_far", lambda *_: fmpq(0)),
    ("pairs_where_the_paper_is_tight", "mechanisms.pairing", "active_agents", lambda _: []),
    ("pairings_are_uniform", "mechanisms.core.lottery", "Indexed", FirstBranch),
    ("every_core_bundle", FOLDER + "section_5_3_constant", "CORE", {"a": [6] * 4, "b": [6] * 4}),
    ("balancing_on_all_costs", FOLDER + "appendix_b_two_agents", "balance", all_to_one_side),
    ("common_top_on_all_costs", "mechanisms.parts.balancing", "balance", all_to_one_side),
    ("distinct_tops_on_all_costs", "mechanisms.parts.balancing", "balance", all_to_one_side),
    (
        "code_on_all_costs",
        "mechanisms.two_agent",
        "nominee",
        lambda row: cheapest_first(row)[0],
    ),
]


@pytest.mark.parametrize(("check", "module", "name", "broken"), BROKEN)
def test_a_check_fails_when_its_subject_is_broken(monkeypatch, check, module, name, broken):
    function = next(c for s in PAPER.statements for c in s.checks if c.__name__ == check)
    monkeypatch.setattr(sys.modules[module], name, broken)
    found = run_check(function, thorough=False)
    assert not found.verdict.holds
    assert "Error" not in found.detail


@pytest.mark.parametrize(
    "check",
    [
        pytest.param(check, id=f"{statement.id}-{check.__name__}")
        for statement in PAPER.statements
        for check in statement.checks
        if check.__name__ not in {row[0] for row in BROKEN} and statement.id != "section-6"
    ],
)
def test_every_other_check_fails_when_its_claims_are_made_false(monkeypatch, check):
    made = falsify_claims(monkeypatch)
    found = run_check(check, thorough=False)
    assert made, "no claim of this check could be made false; give it a row in BROKEN"
    assert not found.verdict.holds
    assert "Error" not in found.detail


def test_sympy_refutes_false_identities_and_needs_a_false_control():
    x = sympy.Symbol("x")
    verdicts = [
        proved_by_sympy("", Identity("", (x**2 - 1) / (x - 1), right, control)).verdict
        for right, control in ((x + 1, x), (x, x + 2), (x + 1, x + 1), (x + 1.0, x), (sympy.nan, x))
    ]
    assert verdicts == ["proved", "refuted", "undecided", "undecided", "undecided"]


def test_an_abstraction_must_describe_real_runs():
    x = z3.Real("x")
    claim = Implication("c", {"a": x > 1}, x > 0, without("a"))
    runs = ([{"x": 2}], [{"x": 2}, {"x": 1}], [])
    assert [proved_for_sums("", r, claim).verdict for r in runs] == ["proved", *["undecided"] * 2]


def test_explored_claims_fail_when_false_or_empty():
    def false(costs):
        return costs[0][0] != 7

    def true(costs):
        return costs[0][0] >= 0

    assert always_true("", [(1, 1)], false, ("", false)).verdict == "refuted"
    assert always_true("", [(1, 1)], true, ("", true)).verdict == "undecided"
    assert (
        always_within("", [(2, 2)], lambda _: [], Fraction(2), Fraction(1)).verdict == "undecided"
    )
    assert mechanism_proved("", two_agent, 2, 4, Fraction(13, 10), "mms").verdict == "refuted"


def test_a_statement_with_no_check_is_shown_as_unchecked():
    assert [row.evidence.verdict for row in run_checks([Statement("a", "b", "c")])] == ["unchecked"]


def test_only_unchecked_rows_do_not_exit_0(cli):
    assert cli("paper", "--only", "section-6").code == 3


def test_list_shows_ids_and_checks_nothing(cli):
    listed = cli("paper", "--list", "--json").json["claims"]
    assert [row["id"] for row in listed] == [s.id for s in PAPER.statements]
    assert not any("verdict" in row for row in listed)
