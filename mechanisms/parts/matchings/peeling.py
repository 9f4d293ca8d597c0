"""The classical decomposition, one matching at a time. It has few outcomes to list."""

from collections.abc import Iterator

import numpy as np

from mechanisms.core.lottery import Lottery, Streamed

from .graphs import Indices, perfect_matching
from .weights import Weights


def by_peeling(codes: Indices, weights: Weights, side: int, degree: int) -> Lottery[Indices]:
    """Take out perfect matchings, each with its least weight, until nothing is left.

    Heavy edges go first, so the first few matchings carry most of the probability and a draw
    rarely needs the rest.
    """

    def matchings() -> Iterator[tuple[int, Indices]]:
        left, remaining = weights.each(), degree
        bits = np.array([weight.bit_length() for weight in left])
        threshold = bits.max()
        while remaining:
            heavy = np.flatnonzero(bits >= threshold)
            found = perfect_matching(codes[heavy], side)
            if found is None:
                threshold = bits[bits < threshold].max()
                continue
            used = heavy[found]
            weight = left[used].min()
            yield weight, codes[used]
            remaining -= weight
            left[used] -= weight
            bits[used] = [rest.bit_length() for rest in left[used]]

    # Each matching empties an edge, and the last one empties `side` of them.
    return Streamed(degree, min(degree, len(codes) - side + 1), matchings)
