"""Exact Birkhoff–von Neumann decomposition of a bipartite graph with integer weights.

Every weight is an integer, and nothing is rounded.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mechanisms.core.errors import InputError
from mechanisms.core.lottery import Lottery

from .graphs import Indices
from .halving import by_halving
from .peeling import by_peeling
from .weights import Weights

Matching = tuple[int, ...]  # the partner of each saturated vertex
_TINY_EDGES, _MOST_TO_PEEL, _MOST_CHORES = 40, 20_000, 10**7


class Edges(NamedTuple):
    """In parallel, each pair of vertices at most once, with positive weights."""

    full: Indices  # the end whose weights sum to exactly the degree
    slack: Indices  # the end whose weights sum to at most the degree
    weights: Weights


def saturating_matchings(blocks: Sequence[Sequence[int]]) -> Lottery[Matching]:
    """One of the d matchings of Lemma 3.2, uniformly: a different chore for each block.

    Each block lists d chores, repeats allowed, and no chore is listed more than d times in all.

    >>> sorted(matching for _, matching in saturating_matchings([[1, 2], [0, 2]]))
    [(1, 2), (2, 0)]
    """
    degree = len(blocks[0]) if blocks else 1
    for index, block in enumerate(blocks):
        if len(block) != degree or not block:
            raise InputError(f"block {index} must list {degree or 'some'} chores")
    if len(blocks) * degree <= _TINY_EDGES:
        return _remembered_matchings(tuple(tuple(sorted(block)) for block in blocks))
    return _matchings(blocks)


def _matchings(blocks: Sequence[Sequence[int]]) -> Lottery[Matching]:
    if not blocks:
        return Lottery.certain(())
    chores = np.array(blocks)
    if chores.dtype.kind != "i" or chores.min() < 0 or chores.max() >= _MOST_CHORES:
        raise InputError(f"blocks must list chores by number, from 0 to below {_MOST_CHORES:,}")
    side, degree = chores.max() + 1, chores.shape[1]
    deficits = degree - np.bincount(chores.ravel())
    if deficits.min() < 0:
        raise InputError(f"chore {deficits.argmin()} is in more than {degree} blocks")
    codes, copies = np.unique(np.arange(len(blocks))[:, None] * side + chores, return_counts=True)
    values = np.flatnonzero(np.bincount(copies))
    unit = int(np.gcd.reduce(values))  # in lowest terms, a draw needs fewer passes
    weights = Weights.of((values // unit).tolist(), values.searchsorted(copies))
    edges = Edges(codes // side, codes % side, weights)
    return decompose(edges, degree // unit, (deficits // unit).tolist())


# A proof runs a mechanism on thousands of rankings that share a few small graphs.
_remembered_matchings = lru_cache(maxsize=20_000)(_matchings)


def decompose(edges: Edges, degree: int, deficits: Sequence[int]) -> Lottery[Matching]:
    """Matchings that cover each full vertex, and hold each edge with probability weight/degree.

    `deficits` says by how much each slack vertex falls short of the degree.
    """
    full, slack, (values, kinds) = edges
    if not len(full):
        return Lottery.certain(())
    saturated, side = int(full.max()) + 1, len(deficits)
    # Without padding, removing one matching can leave a graph that has no other.
    padding = list(_padding(deficits, saturated, degree))
    dummies = np.array([dummy * side + vertex for dummy, vertex, _ in padding], dtype=np.int64)
    codes = np.concatenate([full * side + slack, dummies])
    kinds = np.concatenate([kinds, len(values) + np.arange(len(padding))])
    order = np.argsort(codes, kind="stable")
    weights = Weights.of([*values, *(weight for *_, weight in padding)], kinds[order])
    method = by_peeling if len(codes) <= _MOST_TO_PEEL else by_halving
    matchings = method(codes[order], weights, side, degree)
    return matchings.map(lambda found: tuple((found[:saturated] % side).tolist()))


def _padding(deficits: Iterable[int], dummy: int, degree: int) -> Iterator[tuple[int, int, int]]:
    """Edges from new full vertices, numbered from `dummy`, that make the graph regular."""
    room = degree
    for vertex, deficit in enumerate(deficits):
        while deficit:
            weight = min(deficit, room)
            yield dummy, vertex, weight
            deficit, room = deficit - weight, room - weight
            if not room:
                dummy, room = dummy + 1, degree
