"""Exact MMS beside prtpy's complete greedy and a direct CP-SAT model, 10 s each on one core.

Times leave out imports. Ours includes checking the certificate; the peers give no proof.
"""

import json
import statistics
import sys
import time
from collections.abc import Callable, Iterator

from .cases import generated_cases, public_cases
from .measuring import print_table, python

LIMIT = 10
Solver = Callable[[list[int], int], int | None]


def ours() -> Solver:
    import highspy  # noqa: F401

    from mechanisms import certify_mms

    def solve(costs: list[int], bundles: int) -> int | None:
        (value,) = certify_mms([costs], bundles, LIMIT)["claim"]["mms"]
        return None if isinstance(value, list) else int(value)

    return solve


def complete_greedy() -> Solver:
    import prtpy

    options = {"objective": prtpy.obj.MinimizeLargestSum, "outputtype": prtpy.out.LargestSum}
    algorithm = prtpy.partitioning.complete_greedy
    return lambda costs, bundles: int(prtpy.partition(algorithm, bundles, costs, **options))


def cp_sat() -> Solver:
    from ortools.sat.python import cp_model

    def solve(costs: list[int], bundles: int) -> int | None:
        model, solver = cp_model.CpModel(), cp_model.CpSolver()
        largest = model.new_int_var(max(*costs, -(-sum(costs) // bundles)), sum(costs), "largest")
        placed = [[model.new_bool_var("") for _ in range(bundles)] for _ in costs]
        for choices in placed:
            model.add_exactly_one(choices)
        for column in zip(*placed):
            model.add(sum(cost * chosen for cost, chosen in zip(costs, column)) <= largest)
        model.minimize(largest)
        solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, LIMIT
        return solver.value(largest) if solver.solve(model) == cp_model.OPTIMAL else None

    return solve


SOLVERS = {solver.__name__: solver for solver in (ours, complete_greedy, cp_sat)}


def timed(name: str, costs: list[int], bundles: int, expected: int | None) -> float | None:
    """Each in its own process, so that it can be stopped."""
    ran = python("-m", "benchmarks.shares", name, json.dumps([costs, bundles]), limit=LIMIT + 2)
    if ran.code > 0:
        raise RuntimeError(f"{name} failed; install the `bench` extra")
    value, seconds = json.loads(ran.out.splitlines()[-1]) if ran.code == 0 else (None, LIMIT)
    if None not in (value, expected) and value != expected:
        raise RuntimeError(f"{name} gave {value}, not {expected}")
    return seconds if value is not None and seconds <= LIMIT else None


def public_rows() -> Iterator[list[str]]:
    factors = []
    for name, *case in public_cases():
        mine, *peers = (timed(solver, *case) for solver in SOLVERS)
        better = min(seconds or LIMIT for seconds in peers)
        if better > 0.01:
            factors.append(better / (mine or LIMIT))
        yield [name, *(f"{1000 * s:,.1f}" if s else "over 10 s" for s in (mine, *peers))]
    if factors:
        mean = f"{statistics.geometric_mean(factors):.0f} times faster"
        yield [f"geometric mean of the {len(factors)} with a better peer over 10 ms", mean, "", ""]


def generated_rows() -> Iterator[list[object]]:
    solve = ours()
    for seed in range(5):
        times, unsolved = [], []
        for case in generated_cases(seed):
            start = time.perf_counter()
            value = solve(case.costs, case.bundles)
            times.append(time.perf_counter() - start)
            if value is None or times[-1] > LIMIT:
                unsolved.append(case.name)
        median = f"{1000 * statistics.median(times):.0f} ms"
        yield [seed, f"{len(times) - len(unsolved)} of {len(times)}", median, "; ".join(unsolved)]


if __name__ == "__main__":
    if sys.argv[1:]:
        chosen, begun = SOLVERS[sys.argv[1]](), time.perf_counter()
        print(json.dumps([chosen(*json.loads(sys.argv[2])), time.perf_counter() - begun]))
    else:
        print_table(["case", "choreproof, ms", "prtpy, ms", "CP-SAT, ms"], public_rows())
        print_table(
            ["seed", "certified in 10 s", "median", "left as an interval"], generated_rows()
        )
