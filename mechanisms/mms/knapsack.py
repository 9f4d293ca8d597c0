"""The heaviest bins within a capacity, for weights in floats (to guide) or integers (to prove)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .problem import Problem

_DENSE_CELLS = 8_000_000
_LONGEST_FRONTIER = 150_000


class TooHard(Exception):
    """The knapsack has too many undominated sums to list, or HiGHS failed on its program."""


class Knapsack:
    """After each item, the best weight for each room: at every room, or just where it rises."""

    def __init__(
        self, problem: Problem, counts: Sequence[int], weights: Sequence[Any], capacity: int
    ) -> None:
        self.sizes, self.weights = problem.sizes, weights
        self.kinds = [
            k
            for k in reversed(range(len(counts)))
            if weights[k] > 0
            for _ in range(min(counts[k], capacity // self.sizes[k]))
        ]
        dense = (capacity + 1) * (len(self.kinds) + 1) <= _DENSE_CELLS
        rooms = (
            np.arange(capacity + 1)
            if dense
            else np.zeros(1, np.int64 if capacity < 2**62 else object)
        )
        best = np.zeros(len(rooms), dtype=np.asarray(weights).dtype)
        self.dense, self.layers = dense, [(rooms, best)]
        stored = 0
        for k in self.kinds:
            size, weight = self.sizes[k], weights[k]
            if dense:
                best = best.copy()
                np.maximum(best[size:], best[:-size] + weight, out=best[size:])
            else:
                problem.check_time()
                rooms, best = _merged(rooms, best, size, weight, capacity)
                if (stored := stored + len(rooms)) > _DENSE_CELLS or len(rooms) > _LONGEST_FRONTIER:
                    raise TooHard
            self.layers.append((rooms, best))

    def heaviest(self, room: int, layer: int = -1) -> Any:
        rooms, best = self.layers[layer]
        return best[room if self.dense else rooms.searchsorted(room, "right") - 1]

    def least_room_for(self, weight: int) -> int | None:
        rooms, best = self.layers[-1]
        place = best.searchsorted(weight)
        return int(rooms[place]) if place < len(rooms) else None

    def pattern(self, room: int) -> list[int]:
        """How many of each size the heaviest bin with that room holds."""
        pattern, weight = [0] * len(self.sizes), self.heaviest(room)
        for layer in reversed(range(len(self.kinds))):
            k = self.kinds[layer]
            if self.sizes[k] <= room and self.heaviest(room, layer) < weight:
                pattern[k], room = pattern[k] + 1, room - self.sizes[k]
                weight = self.heaviest(room, layer)
        return pattern


def _merged(
    rooms: NDArray[Any], best: NDArray[Any], size: int, weight: Any, capacity: int
) -> tuple[NDArray[Any], NDArray[Any]]:
    fitting = rooms.searchsorted(capacity - size, "right")
    rooms = np.concatenate([rooms, rooms[:fitting] + size])
    best = np.concatenate([best, best[:fitting] + weight])
    order = np.argsort(rooms, kind="stable")
    rooms, best = rooms[order], best[order]
    rising = np.concatenate([[True], best[1:] > np.maximum.accumulate(best)[:-1]])
    return rooms[rising], best[rising]
