"""Complete search, one bin at a time. The checker repeats it, with its own code, as the proof."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import mul

from .knapsack import Knapsack
from .problem import Bins, Problem

Counts = tuple[int, ...]


class OutOfSteps(Exception):
    pass


class Completion:
    def __init__(
        self, problem: Problem, capacity: int, steps: int, weights: Sequence[int] | None = None
    ) -> None:
        self.problem, self.capacity, self.steps = problem, capacity, steps
        self.weights = weights or [0] * len(problem.sizes)
        self.heaviest = 0
        if any(self.weights):
            self.knapsack = Knapsack(problem, problem.counts, self.weights, capacity)
            self.heaviest = int(self.knapsack.heaviest(capacity))
            # The knapsack adds the smallest sizes first, so this layer holds sizes k and on.
            kinds = self.knapsack.kinds
            self.layer_from = [sum(kind >= k for kind in kinds) for k in range(len(self.weights))]

    def pack(self, counts: Counts, bins: int) -> Bins | None:
        """A packing, or None if there is none; raises OutOfSteps if that is not known in time."""
        failed: set[tuple[Counts, int]] = set()
        path, choices = [counts], [self._rests(counts, bins)]
        while choices and any(path[-1]):
            rest, later = next(choices[-1], None), bins - len(path)
            if rest is None:
                failed.add((path.pop(), later + 1))
                choices.pop()
            elif (rest, later) not in failed:
                path.append(rest)
                choices.append(self._rests(rest, later))
        if not path:
            return None
        taken = ([a - b for a, b in zip(*pair)] for pair in pairwise(path))
        return list(map(self.problem.unpacked, taken))

    def _rests(self, counts: Counts, bins: int) -> Iterator[Counts]:
        """What is left after each full bin that holds the largest item and wastes little."""
        self.problem.check_time()
        sizes, weights = self.problem.sizes, self.weights
        kinds = [k for k, copies in enumerate(counts) if copies]
        beyond = [0] * (len(kinds) + 1)
        for place in reversed(range(len(kinds))):
            beyond[place] = beyond[place + 1] + counts[kinds[place]] * sizes[kinds[place]]
        lacking = sum(map(mul, counts, weights)) - (bins - 1) * self.heaviest
        self.steps -= len(kinds) // 4
        # (next place, room, most room that may stay free, weight still lacking, what was taken)
        stack: list[tuple[int, int, int, int, tuple[int, ...]]] = [
            (0, self.capacity, bins * self.capacity - beyond[0], lacking, ())
        ]
        while stack:
            place, room, spare, lacking, taken = stack.pop()
            self.steps -= 1
            if self.steps % 4096 == 0:
                self.problem.check_time()
            if self.steps < 0:
                raise OutOfSteps
            while 0 < place < len(kinds) and sizes[kinds[place]] > room:
                place += 1
            if room - beyond[place] > spare or spare < 0:
                continue
            if place == len(kinds):
                if lacking <= 0:
                    rest = list(counts)
                    for k in taken:
                        rest[k] -= 1
                    yield tuple(rest)
                continue
            k = kinds[place]
            if lacking > 0 and self.knapsack.heaviest(room, self.layer_from[k]) < lacking:
                continue
            size, tighter = sizes[k], min(spare, sizes[k] - 1)
            for copies in range(place == 0, min(counts[k], room // size) + 1):
                free = spare if copies == counts[k] else tighter
                owed = lacking - copies * weights[k]
                stack.append((place + 1, room - copies * size, free, owed, taken + (k,) * copies))
