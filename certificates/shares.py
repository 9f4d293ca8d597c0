"""Lower bounds on a maximin share (MMS), and the `mms` kind."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from operator import mul

from .outcomes import Report, dot, read_allocation, read_costs
from .reading import Budget, Node, count, length, show

Counts = tuple[int, ...]  # how many chores of each distinct cost, dearest first


def check_mms(claim: Node, evidence: Node) -> str:
    claim.only("agents", "costs", "mms")
    agents = claim["agents"].quantity()
    reports, quantities = read_costs(claim["costs"])
    partitions, bounds = (evidence[key].items(len(reports)) for key in ("partitions", "bounds"))
    values = []
    for report, node, partition, bound in zip(
        reports, claim["mms"].items(len(reports)), partitions, bounds
    ):
        ends = node.items(2) if isinstance(node.value, list) else [node, node]
        low, high = (end.rational() for end in ends)
        bundles = read_allocation(partition, agents, quantities)
        largest = Fraction(max(map(report.of, bundles)), report.scale)
        node.require(high == largest, f"the partition's dearest bundle costs {show(largest)}")
        node.require(low <= lower_bound(report, agents, bound), "exceeds its lower bound")
        values.append(show(low) if low == high else f"between {show(low)} and {show(high)}")
    return (
        f"Splitting {count(len(quantities), 'chore')} into {count(agents, 'bundle')}, "
        f"the maximin share of each row is: {', '.join(values)}."
    )


def limit(report: Report, agents: int, ratio: Fraction, node: Node) -> int:
    """A scaled cost that is at most `ratio` times the MMS."""
    node.budget.spend(length(ratio) ** 2 // 50_000)
    return math.floor(ratio * lower_bound(report, agents, node) * report.scale)


def lower_bound(report: Report, agents: int, node: Node) -> Fraction:
    """The node's `at_least`, once it is shown to be at most the MMS."""
    bound = node["at_least"].rational()
    ranked = sorted(filter(None, report.costs), reverse=True)
    # Two of the n + 1 dearest chores share a bundle.
    dearest, pair = sum(ranked[:1]), sum(ranked[agents - 1 : agents + 1])
    if bound * report.scale * agents <= max(sum(ranked), dearest * agents, pair * agents):
        return bound
    node.require(ranked and "weights" in node.fields(), "is above the elementary bounds")
    grouped = Counter(ranked)
    node.budget.spend(len(grouped) * (dearest.bit_length() ** 2 // 200_000))
    unit = math.gcd(*grouped)
    sizes, counts = tuple(cost // unit for cost in grouped), tuple(grouped.values())
    weights, _ = node["weights"].scaled(len(sizes))
    capacity = math.ceil(bound * report.scale / unit) - 1
    packing = Packing(sizes, counts, weights, capacity, node.budget)
    node.require(not packing.exists(agents), "some partition has only cheaper bundles")
    return bound


class Packing:
    """Complete search for a split into bundles of size at most `capacity`.

    Any nonnegative weights are sound: they only prune, by what a bundle can weigh at most.
    """

    def __init__(
        self, sizes: Counts, counts: Counts, weights: list[int], capacity: int, budget: Budget
    ) -> None:
        self.sizes, self.counts, self.weights = sizes, counts, weights
        self.capacity, self.budget = capacity, budget
        self.step = 1 + (capacity + sum(weights)).bit_length() // 500
        # frontiers[k]: the (size, weight) of each bundle from sizes[k:] that no other beats.
        self.frontiers = [[(0, 0)]]
        for size, copies, weight in reversed(list(zip(sizes, counts, weights))):
            frontier = self.frontiers[0]
            for _ in range(min(copies, capacity // size) if weight else 0):
                budget.spend(self.step * len(frontier) * (1 + len(frontier) // 50_000))
                grown = [(s + size, w + weight) for s, w in frontier if s + size <= capacity]
                candidates, frontier = sorted(frontier + grown), [(0, 0)]
                for candidate in candidates:
                    if candidate[0] == frontier[-1][0]:
                        frontier[-1] = candidate  # the same size, and at least as heavy
                    elif candidate[1] > frontier[-1][1]:
                        frontier.append(candidate)
            budget.spend(2 * self.step * len(frontier))
            self.frontiers.insert(0, frontier)

    def heaviest(self, start: int, room: int) -> int:
        frontier = self.frontiers[start]
        return frontier[bisect_right(frontier, (room, math.inf)) - 1][1]

    def exists(self, bundles: int) -> bool:
        states = {self.counts}
        for later in reversed(range(bundles)):
            states = {rest for left in states for rest in self.after_one_bundle(left, later)}
            if not all(map(any, states)):
                return True
        return False

    def after_one_bundle(self, left: Counts, later: int) -> Iterator[Counts]:
        """What can remain for `later` bundles, once one takes the dearest chore and is full."""
        self.budget.spend(self.step * len(left))
        first = next(k for k, copies in enumerate(left) if copies)
        tail = [*accumulate(map(mul, left[::-1], self.sizes[::-1]), initial=0)][::-1]
        needed = dot(left, self.weights) - later * self.heaviest(0, self.capacity)
        # (what remains of the sizes decided, room, most room that may stay free, weight taken)
        stack = [(left[:first], self.capacity, (later + 1) * self.capacity - tail[0], 0)]
        while stack:
            rest, room, waste, weight = stack.pop()
            k = len(rest)
            if max(room - tail[k], 0) > waste or weight + self.heaviest(k, room) < needed:
                continue
            if k == len(left):
                yield rest
                continue
            size, most = self.sizes[k], min(left[k], room // self.sizes[k])
            self.budget.spend((self.step + k // 50) * (most + 1))
            for taken in range(1 if k == first else 0, most + 1):
                # A chore left out must not fit in what stays free.
                free = waste if taken == left[k] else min(waste, size - 1)
                gained = weight + taken * self.weights[k]
                stack.append(((*rest, left[k] - taken), room - taken * size, free, gained))
