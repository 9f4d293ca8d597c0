"""Splits of the chores that suit two agents at once (Lemmas B.1 to B.3)."""

from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from flint import fmpq
from sortedcontainers import SortedKeyList

from ..core.costs import ZERO, Row, cost_of

Split = tuple[list[int], list[int]]


class _Piece(NamedTuple):
    """A chore, real or virtual, with its cost to each agent."""

    chore: int
    first: fmpq
    second: fmpq


def balance(first: Row, second: Row, chores: Iterable[int]) -> Split:
    """Lemma B.1: two parts whose costs differ, for each agent, by at most her dearest chore.

    A pair that both agents order alike merges into a virtual chore that costs the difference.
    The rest are kept sorted, rising for one agent and so falling for the other, which leaves
    only a newcomer's two neighbours to compare it with.

    >>> balance([5, 4, 1], [3, 3, 2], range(3))
    ([1, 2], [0])
    """
    opposed = SortedKeyList(key=attrgetter("first"))
    merges: list[tuple[int, int]] = []
    for chore in chores:
        piece = _Piece(chore, first[chore], second[chore])
        while True:
            place = opposed.bisect_right(piece)
            if place > 0 and opposed[place - 1].second <= piece.second:
                dearer, cheaper = piece, opposed.pop(place - 1)
            elif place < len(opposed) and piece.second <= opposed[place].second:
                dearer, cheaper = opposed.pop(place), piece
            else:
                opposed.add(piece)
                break
            merges.append((dearer.chore, cheaper.chore))
            piece = _Piece(
                dearer.chore, dearer.first - cheaper.first, dearer.second - cheaper.second
            )

    side = {piece.chore: place % 2 for place, piece in enumerate(opposed)}
    for kept, opposite in reversed(merges):
        side[opposite] = 1 - side[kept]
    return sorted(e for e in side if side[e] == 0), sorted(e for e in side if side[e] == 1)


def split_common_top(first: Row, second: Row, top: int) -> Split:
    """Lemma B.2: when both nominate `top`, two parts that each cost at most 4/3 of either MMS."""
    everything = range(len(first))
    others = [chore for chore in everything if chore != top]
    heavy = [3 * row[top] > cost_of(row, everything) for row in (first, second)]
    if not any(heavy):
        return balance(first, second, everything)
    if all(heavy):
        return [top], others
    heavy_row, light_row = (first, second) if heavy[0] else (second, first)
    companions = min(_three_fillers(light_row, top, others), key=lambda s: cost_of(heavy_row, s))
    return [top, *companions], sorted(set(others).difference(companions))


def _three_fillers(row: Row, top: int, others: list[int]) -> list[list[int]]:
    """Disjoint sets (S₁, S₂, S₃), each just enough to bring `top` to a third of the total."""
    total, unused = sum(row, ZERO), iter(others)
    fillers: list[list[int]] = [[], [], []]
    for filler in fillers:
        filled = row[top]
        while 3 * filled < total:
            filler.append(next(unused))
            filled = filled + row[filler[-1]]
    return fillers


def split_distinct_tops(first: Row, second: Row, tops: tuple[int, int]) -> Split:
    """Lemma B.3: either part, with the other's nomination, costs at most 5/4 of an agent's MMS."""
    return balance(first, second, (chore for chore in range(len(first)) if chore not in tops))
