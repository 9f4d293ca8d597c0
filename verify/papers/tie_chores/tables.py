"""The paper's tables of reports. They are inputs: nothing here says what they prove."""

from verify.bounds.reports import ReportSet


def table_3() -> ReportSet:
    return ReportSet.of(2, {"L": ["eps", 2, 1, 1], "A": ["2+eps", 2, 1, 1], "H": [3, 1, 1, 1]})


def small_per_large(n: int) -> int:
    """The paper's s."""
    return -(-3 * (n - 1) // 2)


def table_4(n: int) -> ReportSet:
    s = small_per_large(n)
    reports: dict[str, list[object]] = {
        "L": ["eps", (n - 1) * s, 1],
        "A": [f"{2 * s + 1 - n}+eps", s + 1, 1],
        "H": [2 * s + 1, s + 1, 1],
    }
    return ReportSet.of(n, reports, quantities=[1, n - 1, (n - 1) * s])


def table_5(n: int) -> ReportSet:
    reports: dict[str, list[object]] = {
        "c0": [2, 3, "4+eps", 4, 6, 8, 11],
        "c1": [2, 3, 5, 5, 7, 8, 11],
    }
    return ReportSet.of(n, reports, quantities=[2, 4, 1, 1, 2, 1, n - 4])


def table_7(n: int) -> ReportSet:
    reports: dict[str, list[object]] = {"first": [1, "1/2", "1/2"], "rest": ["1/2", 1, "1/2"]}
    return ReportSet.of(n, reports, quantities=[1, n - 1, 1], require=["equal-marginal"])
