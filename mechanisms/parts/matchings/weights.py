"""The weights of a graph's edges, with each value stored once.

A common denominator can have thousands of digits, but a million edges have few different weights.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .graphs import Indices


class Weights(NamedTuple):
    """Edge e weighs `values[kinds[e]]`, and every value is some edge's."""

    values: NDArray[np.object_]  # Python's integers, so that nothing overflows
    kinds: Indices

    @staticmethod
    def of(values: Sequence[int], kinds: Sequence[int] | Indices) -> "Weights":
        return Weights(np.array(values, dtype=object), np.asarray(kinds, dtype=np.int64))

    def each(self) -> NDArray[Any]:
        return self.values[self.kinds]

    def whole(self, unit: int) -> Indices:
        """How many whole units each edge weighs."""
        return np.asarray(self.values // unit, dtype=np.int64)[self.kinds]

    def less(self, copies: Indices, unit: int) -> "Weights":
        """What is left when each edge gives up that many units."""
        pairs, kinds = np.unique(copies * len(self.values) + self.kinds, return_inverse=True)
        taken, before = np.divmod(pairs, len(self.values))
        return Weights(self.values[before] - taken.astype(object) * unit, kinds)
