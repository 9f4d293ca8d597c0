"""Round robin's ex-post ratio at n=2, m=3, as a contract for CrossHair.

Its costs are integers, which is the easier case: CrossHair does not follow Fractions symbolically.
"""

from examples.round_robin import round_robin


def within_three_halves(a: int, b: int, c: int, d: int, e: int, f: int) -> bool:
    """
    pre: a >= 0 and b >= 0 and c >= 0 and d >= 0 and e >= 0 and f >= 0
    post: _
    """
    costs = [[a, b, c], [d, e, f]]
    ((_, bundles),) = round_robin(costs)
    for row, bundle in zip(costs, bundles):
        for alone in row:  # the best split of three chores leaves one alone
            if 2 * sum(row[chore] for chore in bundle) > 3 * max(alone, sum(row) - alone):
                return False
    return True
