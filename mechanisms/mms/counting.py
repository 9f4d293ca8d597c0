"""A lower bound from counting, which settles most instances of near-equal costs."""

from itertools import accumulate

from .problem import Problem, Proof


def counting_bound(problem: Problem) -> Proof:
    """Of the t = qn + r largest items, the r fullest bins hold at least r(q + 1)."""
    items, bins = problem.items, problem.bins
    sums = [0, *accumulate(items)]

    def bound(top: int) -> int:
        each, fuller = divmod(top - 1, bins)
        return -((sums[top - (fuller + 1) * (each + 1)] - sums[top]) // (fuller + 1))

    top = max(range(1, len(items) + 1), key=bound)
    each, fuller = divmod(top - 1, bins)
    # With sizes capped and shifted like this, q items can weigh just as much as q + 1 that fit.
    cap = items[top - (fuller + 1) * (each + 1)]
    shift = bound(top) - 1 - each * cap
    if shift < 0:
        return Proof(0)
    weights = [max(0, min(size, cap) - shift) * (size >= items[top - 1]) for size in problem.sizes]
    return Proof(bound(top), weights)
