"""The MMS problem in integers, with equal costs grouped, and what is known about it so far."""

import math
import time
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

Bins = list[list[int]]  # the sizes in each bundle


class TimeUp(Exception):
    pass


class Proof(NamedTuple):
    """No split is below `bound`, as the checker's search confirms when pruned by these weights."""

    bound: int
    weights: Sequence[int] = ()  # one for each size
    searched: bool = False  # whether that search goes past its first step


class Problem:
    """Sorted and grouped, so nothing that follows depends on the order of the chores."""

    def __init__(self, items: Iterable[int], bins: int, deadline: float = math.inf) -> None:
        self.items, self.bins, self.deadline = sorted(items, reverse=True), bins, deadline
        grouped = Counter(self.items)
        self.sizes, self.counts = list(grouped), tuple(grouped.values())
        self.total = sum(self.items)
        dearest, pair = sum(self.items[:1]), sum(self.items[bins - 1 : bins + 1])
        self.proofs = [Proof(max(-(-self.total // bins), dearest, pair), [0] * len(grouped))]
        self.best: Bins = [list(self.items)]
        self.high = self.total

    @property
    def low(self) -> int:
        return self.proofs[-1].bound

    @property
    def is_solved(self) -> bool:
        return self.low >= self.high

    def offer(self, bins: Bins) -> None:
        if (largest := max(map(sum, bins))) < self.high:
            self.best, self.high = [list(held) for held in bins], largest

    def prove(self, proof: Proof) -> None:
        if proof.bound > self.low:
            self.proofs.append(proof)

    def check_time(self) -> None:
        if time.monotonic() > self.deadline:
            raise TimeUp

    def unpacked(self, pattern: Sequence[int]) -> list[int]:
        return [size for size, copies in zip(self.sizes, pattern) if copies for _ in range(copies)]
