"""`run` at scale, from reading the file to the checker's yes; and networkx on the decomposition."""

import tempfile
import time
from collections.abc import Iterator

import networkx
import scipy.sparse.csgraph  # noqa: F401  so that neither side is timed importing

from mechanisms import ranking, saturating_matchings
from mechanisms.ranking import blocks_of

from .instances import Rows, example_4_3, opposed, random_costs, saved
from .measuring import choreproof, print_table


def instances() -> Iterator[tuple[str, Rows]]:
    for hard in (0, 1, 5):
        for alike, others in ((True, "alike"), (False, "at random")):
            yield f"n=100, m=9,901; {hard} hard, the rest rank {others}", example_4_3(hard, alike)
    yield "n=1,000, m=2,000; random costs to 10⁶", random_costs(1000, 2000)
    yield "n=2, m=100,000; random costs to 10⁶", random_costs(2, 100_000)
    yield "n=2, m=100,000; opposite rankings", opposed(100_000)


def draw_rows() -> Iterator[tuple[object, ...]]:
    for name, rows in instances():
        with tempfile.TemporaryDirectory() as folder:
            path = saved(rows, folder)
            runs = [choreproof("run", path, "--seed", seed, "--json") for seed in range(2)]
        if any(run.code for run in runs):
            raise RuntimeError(f"{name} was not certified")
        yield name, max(runs), f"{max(run.mebibytes for run in runs):.0f} MiB"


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
    print_table(["instance", "time, worse of 2 seeds", "memory"], draw_rows())
    print_table(["n=50, m=2,500", "time"], decomposition_rows())
