"""Time and memory at m and 10m, beside what n·m·log m predicts; and start-up beside bare Python."""

import math
import time
import tracemalloc
from collections.abc import Callable, Iterator

import scipy.sparse.csgraph  # noqa: F401  so that no mechanism is timed importing

from certificates import check
from mechanisms import certify_realization
from mechanisms.catalog import choose
from mechanisms.core.costs import exact_costs

from .instances import Rows, all_hard, example_4_3, opposed, random_costs
from .measuring import ROOT, choreproof, print_table, python

AGENTS = 20
SUBJECTS: list[tuple[str, str, int, Callable[[int], Rows]]] = [
    ("zero-nomination", "", 3000, lambda m: random_costs(AGENTS, m)),
    ("nomination", "", 3000, lambda m: random_costs(AGENTS, m)),
    ("rebalancing", ", no hard agent", 2000, lambda m: random_costs(AGENTS, m)),
    ("rebalancing", ", one hard agent", 2000, lambda m: example_4_3(1, False, 2 * AGENTS, m)),
    ("partner-nomination", ", random", 2000, lambda m: random_costs(AGENTS, m)),
    ("partner-nomination", ", all hard, odd n", 2000, lambda m: all_hard(22, AGENTS + 1, m)),
    ("pairing", ", all hard", 2000, lambda m: all_hard(21, AGENTS, m)),
    ("pairing", ", all hard, odd n", 2000, lambda m: all_hard(22, AGENTS + 1, m)),
    ("two-agent", ", random", 10_000, lambda m: random_costs(2, m)),
    ("two-agent", ", opposite rankings", 10_000, opposed),
]


def cost_of(work: Callable[[], object]) -> tuple[float, float]:
    """Seconds; and the peak MiB that Python and NumPy allocate, in a second run."""
    start = time.perf_counter()
    work()
    seconds = time.perf_counter() - start
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 2**20


def drawing(name: str, rows: Rows) -> Callable[[], object]:
    costs = exact_costs(rows)
    return lambda: choose(name, len(costs)).run(costs).draw(1)


def checking(rows: Rows) -> Callable[[], object]:
    certificate = certify_realization(rows, drawing("zero-nomination", rows)(), 2)
    return lambda: check(certificate)


def row(name: str, m: int, work: Callable[[int], Callable[[], object]]) -> list[str]:
    (t1, m1), (t2, m2) = cost_of(work(m)), cost_of(work(10 * m))
    predicted = 10 * math.log(10 * m) / math.log(m)
    times, memory = f"{t1:.2f} → {t2:.2f} s", f"{m1:.0f} → {m2:.0f} MiB"
    return [name, f"{m:,}", times, f"{t2 / t1:.1f}", memory, f"{m2 / m1:.1f}", f"{predicted:.1f}"]


def growth_rows() -> Iterator[list[str]]:
    for name, detail, m, make in SUBJECTS:
        yield row(name + detail, m, lambda size: drawing(name, make(size)))  # noqa: B023
    yield row("the checker", 3000, lambda size: checking(random_costs(AGENTS, size)))


def start_up_rows() -> Iterator[tuple[str, object]]:
    certificate = ROOT / "tests" / "certificates" / "valid" / "realization.json"
    yield "`python -c pass`", min(python("-c", "pass") for _ in range(5))
    yield "`choreproof --help`", min(choreproof("--help") for _ in range(5))
    yield "`choreproof check`", min(choreproof("check", certificate) for _ in range(5))


if __name__ == "__main__":
    print_table(["subject", "m", "time", "×", "memory", "×", "× predicted"], growth_rows())
    print_table(["command", "best of 5"], start_up_rows())
