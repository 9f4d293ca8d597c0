"""The paper's tables of reports. They are inputs: nothing here says what they prove."""

from typing import Any

from verify.bounds.reports import ReportSet

TABLE_3: dict[str, list[object]] = {
    "L": ["eps", 2, 1, 1],
    "A": ["2+eps", 2, 1, 1],
    "H": [3, 1, 1, 1],
}
CORE: dict[str, list[object]] = {
    "c0": [2, 2, 3, 3, 3, 3, "4+eps", 4, 6, 6, 8],
    "c1": [2, 2, 3, 3, 3, 3, 5, 5, 7, 7, 8],
}
# The paper's MMS partitions, with the chores in Table 5's order: s₁ s₂ t₁ t₂ t₃ t₄ u₁ u₂ ℓ₁ ℓ₂ e.
CORE_PARTITIONS = (
    [(10, 2), (8, 0, 3), (9, 1, 4), (6, 7, 5)],
    [(2, 3, 4, 5), (0, 1, 10), (8, 6), (9, 7)],
)
HUGE = 11


def table_3() -> ReportSet:
    return ReportSet.of(2, TABLE_3)


def small_per_large(n: int) -> int:
    """The paper's s."""
    return -(-3 * (n - 1) // 2)


def table_4_rows(n: Any, s: Any, eps: Any) -> dict[str, list[Any]]:
    """The cost of e, of a large chore and of a small one, in any kind of number."""
    return {
        "L": [eps, (n - 1) * s, 1],
        "A": [2 * s + 1 - n + eps, s + 1, 1],
        "H": [2 * s + 1, s + 1, 1],
    }


def table_4(n: int) -> ReportSet:
    s = small_per_large(n)
    at_zero, at_one = table_4_rows(n, s, 0), table_4_rows(n, s, 1)
    reports = {
        name: [f"{base}+{cost - base}*eps" for base, cost in zip(row, at_one[name])]
        for name, row in at_zero.items()
    }
    return ReportSet.of(n, reports, quantities=[1, n - 1, (n - 1) * s])


def table_5(n: int) -> ReportSet:
    reports = {name: [*row, HUGE] for name, row in CORE.items()}
    return ReportSet.of(n, reports, quantities=[1] * len(CORE["c0"]) + [n - 4])


def table_7(n: int) -> ReportSet:
    reports: dict[str, list[object]] = {"first": [1, "1/2", "1/2"], "rest": ["1/2", 1, "1/2"]}
    return ReportSet.of(n, reports, quantities=[1, n - 1, 1], require=["equal-marginal"])
