"""Lower bounds on a maximin share (MMS), and the `mms` kind."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from operator import mul

from .outcomes import Report, read_allocation, read_costs, shown
from .reading import Node, count, show
from .work import Counts, afford, counted, distinct, dot, metered

Frontier = list[tuple[int, int]]  # (size, weight), both rising, of the bundles that none beats


def check_mms(claim: Node, evidence: Node) -> str:
    claim.only("agents", "costs", "mms")
    agents = claim["agents"].quantity()
    reports, quantities = read_costs(claim["costs"])
    partitions, bounds = (evidence[key].items(len(reports)) for key in ("partitions", "bounds"))
    values, stated = [], claim["mms"].items(len(reports))
    for report, node, partition, bound in zip(reports, stated, partitions, bounds):
        ends = node.items(2) if isinstance(node.value, list) else [node, node]
        low, high = (end.rational() for end in ends)
        bundles = read_allocation(partition, agents, quantities)
        largest = Fraction(max(map(report.of, bundles)), report.scale)
        node.require(high == largest, f"the partition's dearest bundle costs {show(largest)}")
        node.require(low <= lower_bound(report, agents, bound), "exceeds its lower bound")
        values.append(show(low) if low == high else f"between {show(low)} and {show(high)}")
    return (
        f"Splitting {count(len(quantities), 'chore')}{shown(reports)} into "
        f"{count(agents, 'bundle')}, the maximin share of each row is: {', '.join(values)}"
    )


def limit(report: Report, agents: int, ratio: Fraction, node: Node) -> int:
    """A scaled cost that is at most `ratio` times the MMS."""
    afford(ratio, ratio, times=4)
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
    copies = Counter(ranked)
    afford(dearest, dearest, times=len(copies))
    unit = math.gcd(*copies)
    sizes, (weights, _) = [cost // unit for cost in copies], node["weights"].scaled(len(copies))
    capacity = math.ceil(bound * report.scale / unit) - 1
    packed = fits(sizes, tuple(copies.values()), weights, capacity, agents)
    node.require(not packed, "some partition has only cheaper bundles")
    return bound


def fits(sizes: list[int], copies: Counts, weights: list[int], capacity: int, bundles: int) -> bool:
    """Whether the chores fit in that many bundles. The rules are those of docs/certificates.md."""
    frontiers, longest = knapsack(sizes, copies, weights, capacity), capacity + sum(weights)

    def heaviest(k: int, room: int) -> int:
        return frontiers[k][bisect_left(frontiers[k], (room + 1,)) - 1][1]

    def after_one_bundle(left: Counts, later: int) -> Iterator[Counts]:
        """What can remain for `later` bundles, once one more is filled."""
        first = next(k for k, number in enumerate(left) if number)
        tail = [0, *accumulate(map(mul, left[::-1], sizes[::-1]))][::-1]
        waste = (later + 1) * capacity - dot(left, sizes)  # rule 3
        need = dot(left, weights) - later * heaviest(0, capacity)  # rule 4
        # Depth first: sizes[k] is decided next, and rest[k] chores of the size before it remain.
        # The bundle has `room` free, may end with `waste` free, and must gain `need` in weight.
        rest, stack = [0] * (len(left) + 1), [(first, 0, capacity, waste, need)]
        while stack:
            k, rest[k], room, waste, need = stack.pop()
            if waste < 0 or room - tail[k] > waste or need > heaviest(k, room):  # rules 5 and 6
                continue
            if k == len(left):
                yield tuple(rest[1:])
                continue
            size, number, weight = sizes[k], left[k], weights[k]
            for n in counted(range(k == first, min(number, room // size) + 1), longest):  # rule 1
                free = waste if n == number else min(waste, size - 1)  # rule 2
                stack.append((k + 1, number - n, room - n * size, free, need - n * weight))

    states = {copies}
    for later in reversed(range(bundles)):
        states = distinct(rest for left in states for rest in after_one_bundle(left, later))
        if not all(map(any, states)):
            return True
    return False


def knapsack(sizes: list[int], copies: Counts, weights: list[int], capacity: int) -> list[Frontier]:
    """For each k, the frontier of the bundles within capacity that are made of sizes[k:]."""
    best = [(0, 0)]
    frontiers = [best]
    for size, number, weight in reversed(list(zip(sizes, copies, weights))):
        for _ in range(min(number, capacity // size) if weight else 0):
            grown = metered(((s + size, w + weight) for s, w in best), stored=True)
            candidates, best = sorted([*best, *grown]), [(0, 0)]
            for candidate in candidates:
                if candidate[0] == best[-1][0]:
                    best[-1] = candidate  # the same size, and at least as heavy
                elif candidate[0] <= capacity and candidate[1] > best[-1][1]:
                    best.append(candidate)
        frontiers.append([*metered(best)])
    return frontiers[::-1]
