"""`bound` beside the direct Z3 encoding, on 3 agents, 7 chores and ever more reports.

Z3 is told the answer and only confirms it, with one unsat and one sat query. `bound` has to find
it, and certifies both sides.
"""

import json
import random
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement

import z3

from verify.bounds.best import best_ratio
from verify.bounds.encoding import Encoding
from verify.bounds.reports import ReportSet
from verify.papers.tie_chores.data.our_tables import four_reports
from verify.smt import real

from .measuring import choreproof, print_table, python

LIMIT = 120
EIGHT_SEVENTHS = [
    [1, 600, 600, 200, 200, 100, 100],
    [401, 400, 400, 200, 200, 100, 100],
    [7, 4, 4, 2, 2, 1, 1],
]


def reports(count: int) -> ReportSet:
    dice = random.Random(0)
    rows = EIGHT_SEVENTHS + [[dice.randint(1, 8) for _ in range(7)] for _ in range(count - 3)]
    return ReportSet.of(3, {f"r{index}": row for index, row in enumerate(rows)})


def confirm_with_z3(given: ReportSet, ratio: Fraction) -> None:
    answers, start = [], time.monotonic()
    for level in (ratio, ratio + Fraction(1, 10**9)):
        encoding, solver = Encoding(given, level, real(0)), z3.Solver()
        solver.add(encoding.lotteries, encoding.required())
        answers.append(str(solver.check()))
    print(json.dumps([answers, time.monotonic() - start]))


def rows() -> Iterator[tuple[object, ...]]:
    peer_finishes = True
    for count in (3, 4, 5, 6, 8, 12):
        given, start = reports(count), time.monotonic()
        ratio = best_ratio(given, start + LIMIT).ratio
        ours, peer, factor = time.monotonic() - start, "not run", ""
        if peer_finishes:
            ran = python("-m", "benchmarks.bounds", count, ratio, limit=LIMIT)
            peer_finishes, peer = ran.code == 0, str(ran)
            if peer_finishes:
                answers, seconds = json.loads(ran.out)
                peer, factor = f"{seconds:.2f} s ({', '.join(answers)})", f"{seconds / ours:.0f}"
        yield count, len(given.profiles), ratio, f"{ours:.2f} s", peer, factor


def sharp_rows() -> Iterator[tuple[object, ...]]:
    """Ill-scaled tables, on which floats fail from n=5. The baseline is the time allowed, 60 s."""
    for agents, everywhere in [(3, False), (4, False), (5, False), (6, False), (5, True)]:
        given, start = four_reports(agents), time.monotonic()
        if everywhere:
            given = replace(given, profiles=tuple(combinations_with_replacement(range(4), agents)))
        found = best_ratio(given, start + 60)
        yield (
            agents,
            len(given.profiles),
            found.verdict,
            found.ratio,
            f"{time.monotonic() - start:.2f} s",
        )


if __name__ == "__main__":
    if sys.argv[1:]:
        confirm_with_z3(reports(int(sys.argv[1])), Fraction(sys.argv[2]))
    else:
        print_table(["reports", "profiles", "ratio", "`bound`", "Z3", "times faster"], rows())
        print_table(["agents", "profiles", "verdict", "ratio", "time"], sharp_rows())
        searches = [(2, 4, "1.33"), (3, 9, "1.14")]
        flags = [("--agents", n, "--chores", m, "--at-least", r, "--json") for n, m, r in searches]
        runs = ((*size, choreproof("search", *f)) for size, f in zip(searches, flags))
        found = ((*size, json.loads(ran.out)["ratio"], ran) for *size, ran in runs)
        print_table(["agents", "chores", "asked", "`search` found", "time"], found)
