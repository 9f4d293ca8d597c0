"""Tables of reports that are ours, not the paper's. Nothing here says what they prove."""

from fractions import Fraction

from verify.bounds.reports import ReportSet


def three_agents() -> ReportSet:
    reports: dict[str, list[object]] = {"H": [6, 3, 2], "A": [29, 28, 19], "L": [3, 6, 1]}
    return ReportSet.of(3, reports, [1, 2, 3], map(list, ["HHH", "AHH", "LHH", "LAH", "LAA"]))


def four_reports(n: int) -> ReportSet:
    """On 3n − 2 chores, at the profiles where Z or L meets any mix of A and H."""
    reports: dict[str, list[object]] = {
        "H": [2 * n, n, n - 1, 1],
        "A": [n, n - Fraction(1, 4 * n), n - 1, 1],
        "L": [1, 2 * n - 1, 1, 1],
        "Z": [0, 1, f"{n - 1}*eps", "eps"],
    }
    others = ["A" * j + "H" * (n - 1 - j) for j in range(n)]
    profiles = [first + others[0] for first in "HA"] + [f"Z{rest}" for rest in others]
    profiles += [f"L{rest}" for rest in others[1:]]
    return ReportSet.of(n, reports, [1, n - 1, n - 1, n - 1], map(list, profiles))
