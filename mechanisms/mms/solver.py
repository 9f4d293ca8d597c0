"""Closing the gap between a proved lower bound and the best partition, cheapest methods first.

Effort is counted in steps, so that the result depends on the clock only at the time limit.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import count, cycle

from .completion import Completion, OutOfSteps
from .counting import counting_bound
from .knapsack import TooHard
from .patterns import Patterns
from .problem import Problem, Proof, TimeUp
from .repair import Repair, longest_first

_FEW_ITEMS = 24
_MOST_SIZES, _MOST_BINS = 600, 400  # for the linear program and its dive
_REPAIR_STEPS, _SEARCH_STEPS = 400, 30_000
_DIVES, _WIDEST = 4, 36


def solve(problem: Problem) -> None:
    """Until the problem is solved or its deadline passes."""
    problem.offer(longest_first(problem))
    if not problem.is_solved:
        problem.prove(counting_bound(problem))
    if not problem.is_solved:
        with suppress(TimeUp):
            _close_gap(problem)


def _close_gap(problem: Problem) -> None:
    repair, patterns = Repair(problem), None
    repair.balance()
    if len(problem.items) <= _FEW_ITEMS:
        _search(problem, _SEARCH_STEPS)
    use_patterns = len(problem.sizes) <= _MOST_SIZES and problem.bins <= _MOST_BINS
    for effort in count():
        if not problem.is_solved:
            repair.aim_at(problem.low, _REPAIR_STEPS << effort)
        weights = None
        if use_patterns and not problem.is_solved:
            try:
                patterns = patterns or Patterns(problem)
                weights = _with_patterns(problem, patterns, repair, effort)
            except TooHard:
                use_patterns = False
        _search(problem, _SEARCH_STEPS << 2 * effort, weights)
        if problem.is_solved:
            return
        repair.width = min(_WIDEST, repair.width + 4)
        repair.balance()


def _with_patterns(
    problem: Problem, patterns: Patterns, repair: Repair, effort: int
) -> list[int] | None:
    before = problem.low
    patterns.raise_lower_bound()
    if problem.low > before and not problem.is_solved:
        repair.aim_at(problem.low, _REPAIR_STEPS)
    for _ in range(_DIVES << effort):
        if not problem.is_solved and (packed := patterns.dive()):
            problem.offer(packed)
    return None if problem.is_solved else patterns.best_weights()


def _search(problem: Problem, steps: int, weights: Sequence[int] | None = None) -> None:
    """From both ends and the middle in turn, until none can be decided in that many steps."""
    proof = Proof(0, weights or problem.proofs[0].weights, searched=True)
    stuck: set[int] = set()  # how far up the gap, in halves
    for halves in cycle((2, 0, 1)):
        if problem.is_solved or len(stuck) == 3:
            return
        if halves in stuck:
            continue
        capacity = problem.low + (problem.high - 1 - problem.low) * halves // 2
        try:
            packed = Completion(problem, capacity, steps, weights).pack(
                problem.counts, problem.bins
            )
        except (OutOfSteps, TooHard):
            stuck |= {halves} if problem.high - problem.low > 1 else {0, 1, 2}
            continue
        if packed is None:
            problem.prove(proof._replace(bound=capacity + 1))
        else:
            problem.offer(packed)
