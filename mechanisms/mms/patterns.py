"""The linear program over whole bins (Gilmore and Gomory), with HiGHS.

Its dual prices, rounded to integers and then checked exactly, are the weights of a proof. Its
solution guides a dive towards a packing.
"""

import math
import random
from collections.abc import Iterable, Sequence
from contextlib import suppress
from operator import mul

import numpy as np

from ..core.highs import PRIMAL, new_program, solved
from .completion import Completion, Counts, OutOfSteps
from .knapsack import Knapsack, TooHard
from .problem import Bins, Problem, Proof

_SLACK = 1e-7
_COLUMNS_PER_ROUND = 12
_SCALES = (60, 2520, 2**16, 2**24)  # coarse weights make the checker's knapsack short
_FEW_ITEMS, _FEW_STEPS = 30, 2_000
_ENDGAME_ITEMS, _DETOURS = 45, 1


class Patterns:
    """The capacity only rises, so every bin found so far stays usable."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.capacity = problem, problem.low
        self.dice = random.Random(0)
        self.highs = new_program(simplex_strategy=PRIMAL)
        for copies in problem.counts:
            self.highs.addRow(copies, math.inf, 0, [], [])
        self.columns: dict[Counts, None] = {}
        self.table = np.zeros((0, len(problem.sizes)), dtype=np.int32)
        self.prices = np.zeros(len(problem.sizes))
        self._add(np.eye(len(problem.sizes), dtype=int).tolist())
        self._add(
            [held.count(size) for size in problem.sizes]
            for held in problem.best
            if sum(held) <= self.capacity
        )

    def raise_lower_bound(self) -> None:
        problem = self.problem
        while not problem.is_solved:
            self.capacity = problem.low
            if self._suffices(problem.counts, problem.bins):
                return
            proof = max(map(self._proof, _SCALES), key=lambda found: found.bound)
            if proof.bound <= problem.low:
                return
            problem.prove(proof)

    def best_weights(self) -> list[int]:
        """Those that leave the least slack at the current capacity, to prune a search."""
        self._suffices(self.problem.counts, self.problem.bins, to_optimum=True)
        return self._weights(_SCALES[2])

    def dive(self) -> Bins | None:
        """Fix a much used bin and solve again. Each dive chooses a little differently."""
        return self._dive(self.problem.counts, self.problem.bins, _DETOURS, frozenset())

    def _dive(self, counts: Counts, bins: int, detours: int, barred: frozenset[int]) -> Bins | None:
        if sum(counts) <= _FEW_ITEMS:
            with suppress(OutOfSteps):
                return Completion(self.problem, self.capacity, _FEW_STEPS).pack(counts, bins)
        if not bins or not self._suffices(counts, bins):
            return None
        use, sizes = self.highs.getSolution().col_value, self.problem.sizes
        spare = bins * self.capacity - sum(map(mul, counts, sizes)) + 1

        def merit(column: int) -> float:
            waste = self.capacity - sum(map(mul, self.table[column].tolist(), sizes))
            return float(min(use[column], 1) - 2 * waste / spare + self.dice.random() / 4)

        used = (column for column, x in enumerate(use) if x > _SLACK and column not in barred)
        # Dives fail near the end, where it is also cheap to try the next best bin.
        tries = 1 + detours * (sum(counts) <= _ENDGAME_ITEMS)
        ranked = sorted(used, key=merit, reverse=True)[:tries]
        for detour, column in enumerate(ranked):
            pattern = np.minimum(self.table[column], counts)
            rest = tuple((counts - pattern).tolist())
            packed = self._dive(rest, bins - 1, detours - detour, barred.union(ranked[:detour]))
            if packed is not None:
                return [self.problem.unpacked(pattern.tolist()), *packed]
        return None

    def _suffices(self, counts: Counts, bins: int, to_optimum: bool = False) -> bool:
        """Whether that many bins seem to hold those items, if bins may be used fractionally."""
        rows, usable = np.arange(len(counts), dtype=np.int32), (self.table > counts).sum(1) == 0
        self.highs.changeRowsBounds(
            len(rows), rows, np.array(counts, float), np.full(len(rows), math.inf)
        )
        numbers, upper = np.arange(len(usable), dtype=np.int32), np.where(usable, math.inf, 0)
        self.highs.changeColsBounds(len(usable), numbers, np.zeros(len(usable)), upper)
        while True:
            self.problem.check_time()
            if not solved(self.highs):
                raise TooHard
            used = self.highs.getObjectiveValue()
            if used <= bins + _SLACK and not to_optimum:
                return True
            self.prices = np.maximum(self.highs.getSolution().row_dual, 0)
            knapsack = Knapsack(self.problem, counts, self.prices.tolist(), self.capacity)
            heaviest = knapsack.heaviest(self.capacity)
            # Prices that barely rule out this capacity would raise the bound by little, so go on.
            if heaviest <= 1 + _SLACK or used / heaviest - bins > (used - bins) / 2 > 0:
                return bool(used <= bins + _SLACK)
            if not self._add(self._promising(knapsack, counts)):
                return bool(used <= bins + _SLACK)

    def _promising(self, knapsack: Knapsack, counts: Counts) -> Iterable[list[int]]:
        """The heaviest bin, and the heaviest ones around some other sizes."""
        yield knapsack.pattern(self.capacity)
        sizes, covered = self.problem.sizes, np.zeros(len(counts), dtype=bool)
        rooms = {k: self.capacity - sizes[k] for k, copies in enumerate(counts) if copies}
        worth = {k: self.prices[k] + knapsack.heaviest(room) for k, room in rooms.items()}
        wanted = _COLUMNS_PER_ROUND
        for k in sorted(worth, key=worth.__getitem__, reverse=True):
            if worth[k] <= 1 + _SLACK or not wanted:
                return
            if not covered[k]:
                pattern, wanted = knapsack.pattern(rooms[k]), wanted - 1
                pattern[k] = min(pattern[k] + 1, counts[k])
                covered |= np.array(pattern) > 0
                yield pattern

    def _add(self, patterns: Iterable[Sequence[int]]) -> bool:
        fresh = [p for p in dict.fromkeys(map(tuple, patterns)) if p not in self.columns]
        for pattern in fresh:
            rows = np.flatnonzero(pattern).astype(np.int32)
            self.highs.addCol(1, 0, math.inf, len(rows), rows, np.array(pattern, float)[rows])
            self.columns[pattern] = None
        if fresh:
            self.table = np.vstack([self.table, np.array(fresh, dtype=np.int32)])
        return bool(fresh)

    def _weights(self, scale: int) -> list[int]:
        return [round(price * scale) for price in self.prices]

    def _proof(self, scale: int) -> Proof:
        """In integers: the least capacity at which the bins can carry the whole weight."""
        problem, weights = self.problem, self._weights(scale)
        share = -(-sum(map(mul, weights, problem.counts)) // problem.bins)
        room = Knapsack(problem, problem.counts, weights, problem.high - 1).least_room_for(share)
        return Proof(problem.high if room is None else room, weights)
