"""`run` at scale, from reading the file to the checker's yes; and networkx on the decomposition."""

import tempfile
import time
from collections.abc import Iterator

import networkx
import scipy.sparse.csgraph  # noqa: F401  so that neither side is timed importing

from mechanisms import ranking, saturating_matchings
from mechanisms.core.ranking import blocks_of

from .instances import Rows, all_hard, example_4_3, opposed, random_costs, saved
from .measuring import Measured, choreproof, print_table

BASELINE, OURS = "rebalancing", ("partner-nomination", "pairing")


def other_shapes() -> Iterator[tuple[str, Rows]]:
    yield "n=2, m=100,000; random costs to 10⁶", random_costs(2, 100_000)
    yield "n=2, m=100,000; opposite rankings", opposed(100_000)
    yield "n=1,000, m=2,000; random costs to 10⁶", random_costs(1000, 2000)


def branches() -> Iterator[tuple[str, Rows]]:
    yield "none hard, random rankings", example_4_3(0, alike=False)
    yield "1 hard, the rest rank alike", example_4_3(1, alike=True)
    yield "1 hard, the rest rank at random", example_4_3(1, alike=False)
    yield "5 hard, the rest rank alike: case (a)", example_4_3(5, alike=True)
    yield "all hard: mostly case (b)", all_hard(26)
    yield "all hard: case (c)", all_hard(101)
    yield "n=101, all hard: case (c), and an odd agent out", all_hard(102, agents=101)


def certified_draws(rows: Rows, *mechanisms: str) -> list[Measured]:
    with tempfile.TemporaryDirectory() as folder:
        path = saved(rows, folder)
        runs = [
            choreproof("run", path, "--mechanism", name, "--seed", 0, "--json")
            for name in mechanisms
        ]
    for name, run in zip(mechanisms, runs):
        if run.code:
            raise RuntimeError(f"a draw of {name} was not certified")
    return runs


def shown(run: Measured) -> str:
    return f"{run}, {run.mebibytes:.0f} MiB"


def shape_rows() -> Iterator[tuple[str, str]]:
    for name, rows in other_shapes():
        yield name, shown(*certified_draws(rows, "auto"))


def branch_rows() -> Iterator[list[str]]:
    for name, rows in branches():
        baseline, *runs = certified_draws(rows, BASELINE, *OURS)
        cells = [name, shown(baseline)]
        for run in runs:
            slower, larger = run.seconds / baseline.seconds, run.mebibytes / baseline.mebibytes
            cells += [shown(run), f"{slower:.2f}, {larger:.2f}"]
        yield cells


def decomposition_rows(agents: int = 50, chores: int = 2500) -> Iterator[tuple[str, str]]:
    blocks = [b for row in random_costs(agents, chores) for b in blocks_of(ranking(row), agents)]
    start = time.perf_counter()
    saturating_matchings(blocks).draw(0)
    yield "choreproof, one draw", f"{time.perf_counter() - start:.2f} s"
    start = time.perf_counter()
    matchings = saturating_matchings(blocks).outcomes()
    yield f"choreproof, all {len(matchings)} matchings", f"{time.perf_counter() - start:.2f} s"
    start, tops = time.perf_counter(), range(chores, chores + len(blocks))
    graph = networkx.Graph((top, chore) for top, block in zip(tops, blocks) for chore in block)
    for _ in range(agents):
        matched = networkx.bipartite.hopcroft_karp_matching(graph, tops)
        graph.remove_edges_from((top, matched[top]) for top in tops)
    yield f"networkx, all {agents} matchings", f"{time.perf_counter() - start:.2f} s"


if __name__ == "__main__":
    # The small instances go first: a child's peak memory is never below its parent's.
    print_table(["instance", "auto"], shape_rows())
    columns = [column for name in OURS for column in (name, "×")]
    print_table(["n=100, m=9,901", BASELINE, *columns], branch_rows())
    print_table(["n=50, m=2,500", "time"], decomposition_rows())
