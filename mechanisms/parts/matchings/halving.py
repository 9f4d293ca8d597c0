"""The decomposition for large graphs: a draw takes only a few passes over the edges."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from mechanisms.core.lottery import Indexed, Lottery, Streamed

from .graphs import Indices, alternate, perfect_matching, regular_subgraph
from .weights import Weights

_FINENESS = 8  # a layer's unit is about this many times below the typical weight


def by_halving(codes: Indices, weights: Weights, side: int, degree: int) -> Lottery[Indices]:
    """Split the weights into layers, each a unit times a regular multigraph of small degree.

    A layer takes most of what is left, and it is the sum of as many matchings as its degree.
    """
    small = _FINENESS * int(np.bincount(codes // side).max())

    def layers() -> Iterator[tuple[int, tuple[Indices, int]]]:
        left, remaining, parts = weights, degree, small
        while remaining > parts:
            unit, wanted = remaining // parts, parts * 3 // 4
            copies = regular_subgraph(codes, left.whole(unit), side, wanted)
            if copies is None:  # rounding down lost too much
                parts *= 2
                continue
            yield unit * wanted, (copies, wanted)
            left, remaining = left.less(copies, unit), remaining - unit * wanted
        yield remaining, (left.whole(1), remaining)

    def one_matching(layer: tuple[Indices, int]) -> Lottery[Indices]:
        return Indexed(layer[1], partial(_matchings, codes, *layer, side))

    return Streamed(degree, 1 if degree <= small else degree.bit_length(), layers).then(
        one_matching
    )


def _matchings(
    codes: Indices, copies: Indices, degree: int, side: int, wanted: range
) -> Iterator[Indices]:
    """Those with the wanted numbers, of the `degree` matchings that sum to a regular multigraph."""
    codes, copies = codes[copies > 0], copies[copies > 0]
    if len(codes) == side:
        yield from [codes] * len(wanted)
        return
    if degree % 2:
        used = perfect_matching(codes, side)
        copies[used] -= 1
    half, odd = degree // 2, np.flatnonzero(copies % 2)
    first = copies // 2
    if len(odd):
        first[odd] += alternate(codes[odd], side)
    for start, part in ((0, first), (half, copies - first)):
        if within := range(max(wanted.start - start, 0), min(wanted.stop - start, half)):
            yield from _matchings(codes, part, half, side, within)
    if 2 * half in wanted:
        yield codes[used]
