"""Results that are choreproof's own, and go beyond the paper's."""

from fractions import Fraction

from verify.bounds.reports import ReportSet
from verify.claims import Curve, Evidence, Statement, bounds_certified, bounds_proved

from .data.our_tables import four_reports, three_agents

better_lower_bounds = Statement(
    "better-lower-bounds",
    "Better lower bounds",
    "Truthfulness in expectation forces an ex-post ratio of at least 7/6 for three agents, 9/8 for "
    "four and 11/10 for five. The paper has 8/7, 12/11 and 13/12.",
    ours=True,
)


def better_bounds() -> list[tuple[ReportSet, Fraction]]:
    tables = [three_agents(), four_reports(4), four_reports(5)]
    return list(zip(tables, map(Fraction, ("7/6", "9/8", "11/10"))))


@better_lower_bounds.settled_by
def better_bounds_certified(thorough: bool) -> Evidence:
    scope = "every ratio below 7/6 at n=3, below 9/8 at n=4 and below 11/10 at n=5, ε symbolic"
    ratios = {table.agents: ratio for table, ratio in better_bounds()}
    found = bounds_certified(scope, better_bounds(), against="tie")
    return found.with_curves(Curve("7/6, 9/8, 11/10", upper=False, ratios=ratios))


@better_lower_bounds.check
def better_bounds_by_z3(thorough: bool) -> Evidence:
    # One ε is enough to refute every mechanism, and it keeps Z3's arithmetic linear.
    bounds = [(table.at(Fraction(1, 10**12)), ratio) for table, ratio in better_bounds()]
    return bounds_proved("the same, by Z3 on lotteries over allowed allocations, ε=1e-12", bounds)
