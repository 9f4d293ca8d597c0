from dataclasses import replace
from fractions import Fraction

import pytest

from certificates import Invalid, check
from verify import Verdict
from verify.bounds.deciding import certify_impossible
from verify.bounds.limits import Undecided
from verify.checking.loading import load_paper
from verify.checking.running import run_check
from verify.claims import lower_bounds
from verify.claims.lower_bounds import bounds_proved
from verify.papers.tie_chores.data.tables import table_3, table_4, table_5, table_7

BOUNDS = pytest.mark.parametrize(
    ("reports", "ratio"),
    [
        (table_3(), Fraction(4, 3)),
        (table_4(3), Fraction(8, 7)),
        (table_5(4), Fraction(13, 12)),
        (table_7(3), Fraction(3, 2)),
    ],
    ids=["4/3", "8/7", "13/12", "3/2"],
)
MORE = Fraction(1, 1000)


@BOUNDS
def test_weights_prove_the_bound_and_nothing_above_it(reports, ratio):
    certificate = certify_impossible(reports, ratio)
    assert f"below {ratio}:" in check(certificate)
    certificate["claim"]["ratio"] = str(ratio + MORE)
    with pytest.raises(Invalid):
        check(certificate)


@BOUNDS
def test_no_weights_are_found_for_a_false_bound(reports, ratio):
    with pytest.raises(Undecided):
        certify_impossible(reports, ratio + MORE)
    with pytest.raises(Undecided):
        certify_impossible(replace(reports, require=()), ratio)


@BOUNDS
def test_z3_proves_the_bound_and_not_a_higher_one(reports, ratio):
    assert bounds_proved("", [(reports, ratio)]).verdict == Verdict.PROVED
    failure = Verdict.UNDECIDED if reports.has_eps else Verdict.REFUTED
    assert bounds_proved("", [(reports, ratio + MORE)]).verdict == failure


def test_z3_does_not_call_a_slack_bound_tight():
    assert bounds_proved("", [(table_3(), Fraction(5, 4))]).verdict == Verdict.UNDECIDED


@pytest.mark.parametrize(
    "statement",
    ["theorem-5.2", "section-5.2", "theorem-5.3", "finding-seven-chores", "better-lower-bounds"],
)
def test_a_table_that_assumes_more_than_truthfulness_does_not_back_our_rows(monkeypatch, statement):
    read = lower_bounds._read

    def assuming_more(bounds):
        reports, ratio = next(read(bounds))
        yield replace(reports, require=("tie", "ef")), ratio

    monkeypatch.setattr(lower_bounds, "_read", assuming_more)
    (found,) = load_paper().select([statement])
    (certifying,) = (c for c in found.checks if "bounds_certified" in c.__code__.co_names)
    evidence = run_check(certifying, thorough=False)
    assert evidence.verdict == Verdict.UNDECIDED
    assert evidence.detail.startswith("the certificate")
