"""Good partitions, quickly: longest first, then re-splitting two bins at a time by subset sum."""

import heapq
import random
from collections.abc import Sequence

import numpy as np

from .problem import Bins, Problem

_MOST_BITS = 2_000_000  # in a bit set of subset sums
_MOST_FOR_BIT_SET = 48


def longest_first(problem: Problem) -> Bins:
    bins: Bins = [[] for _ in range(problem.bins)]
    loads = [(0, index) for index in range(problem.bins)]
    for size in problem.items:
        load, index = loads[0]
        bins[index].append(size)
        heapq.heapreplace(loads, (load + size, index))
    return bins


class Repair:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.dice = problem, random.Random(0)
        self.bins = [list(held) for held in problem.best]
        self.width = 16  # how many large items are re-split at once; each two more double the time

    def balance(self) -> None:
        """Even out the fullest bin with another, for as long as that helps."""
        problem, bins = self.problem, self.bins
        while not problem.is_solved:
            bins.sort(key=sum)
            for other in range(len(bins) - 1):
                load = sum(bins[-1])
                self._resplit(other, -1, (load + sum(bins[other])) // 2)
                if max(sum(bins[other]), sum(bins[-1])) < load:
                    break
                if sum(bins[other]) > sum(bins[-1]):
                    bins[other], bins[-1] = bins[-1], bins[other]
            else:
                return
            problem.offer(bins)

    def aim_at(self, capacity: int, steps: int) -> None:
        """Fill one of two bins to the brim, which gathers the spare room where it can be used."""
        bins, dice = self.bins, self.dice
        everyone = range(len(bins))
        for _ in range(steps):
            loads = list(map(sum, bins))
            over = [index for index in everyone if loads[index] > capacity]
            under = [index for index in everyone if loads[index] < capacity]
            if not over or not under:
                break
            one = dice.choice(over if dice.random() < 0.6 else under)
            other = dice.choice(under if dice.random() < 0.5 else everyone)
            if one != other:
                before = bins[one], bins[other]
                self._resplit(one, other, capacity)
                excess = max(loads[one] - capacity, 0) + max(loads[other] - capacity, 0)
                if sum(bins[other]) - capacity > excess:
                    bins[one], bins[other] = before
        self.problem.offer(bins)

    def _resplit(self, one: int, other: int, room: int) -> None:
        """Give `one` as much as fits in that room, or leave both as they are if that is worse."""
        self.problem.check_time()
        pool = [(size, index) for index in (one, other) for size in self.bins[index]]
        self.dice.shuffle(pool)
        small = sum(size for size, _ in pool[:_MOST_FOR_BIT_SET]) <= _MOST_BITS
        width = _MOST_FOR_BIT_SET if small else self.width
        moving = [size for size, _ in pool[:width]]
        kept = [size for size, index in pool[width:] if index == one]
        if sum(kept) <= room:
            taken = (_by_bit_set if small else _by_halves)(moving, room - sum(kept))
            rest = [size for size, index in pool[width:] if index != one]
            for place, size in enumerate(moving):
                (kept if taken >> place & 1 else rest).append(size)
            self.bins[one], self.bins[other] = kept, rest


def _by_bit_set(sizes: Sequence[int], room: int) -> int:
    """The subset with the largest sum that fits, as a bit mask."""
    reachable = [1]
    for size in sizes:
        reachable.append(reachable[-1] | reachable[-1] << size)
    target = (reachable[-1] & ((2 << min(room, sum(sizes))) - 1)).bit_length() - 1
    taken = 0
    for place in reversed(range(len(sizes))):
        if not reachable[place] >> target & 1:
            target, taken = target - sizes[place], taken | 1 << place
    return taken


def _by_halves(sizes: Sequence[int], room: int) -> int:
    """The same for large numbers, by meeting in the middle."""
    half, kind = len(sizes) // 2, np.int64 if max(sum(sizes), room) < 2**62 else object
    sums = []
    for part in (sizes[:half], sizes[half:]):
        sums.append(np.zeros(1, dtype=kind))
        for size in part:
            sums[-1] = np.concatenate([sums[-1], sums[-1] + size])
    left, right = sums
    order, fitting = np.argsort(right), np.flatnonzero(left <= room)
    partners = order[np.searchsorted(right[order], room - left[fitting], side="right") - 1]
    best = int(np.argmax(left[fitting] + right[partners]))
    return int(fitting[best]) | int(partners[best]) << half
