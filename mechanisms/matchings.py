"""Exact Birkhoff–von Neumann decomposition of a bipartite graph with integer weights.

SciPy only says which edges form a matching. Every weight is a Python integer.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .lottery import Lottery, Streamed

Matching = tuple[int, ...]  # the partner of each saturated vertex
Indices = NDArray[np.int64]
# SciPy's Hopcroft–Karp starts faster than its maximum flow, but can take hundreds of times as long
# on the banded graphs that agents with similar rankings produce.
_SMALL_SIDE = 64
_TINY_EDGES = 40


class Edges(NamedTuple):
    """Parallel lists, each pair of vertices at most once, with positive weights."""

    full: list[int]  # the end whose weights sum to exactly the degree
    slack: list[int]  # the end whose weights sum to at most the degree
    weights: list[int]


def saturating_matchings(blocks: Sequence[Sequence[int]]) -> Lottery[Matching]:
    """One of the d matchings of Lemma 3.2, uniformly: a different chore for each block.

    Each block lists d chores, repeats allowed, and no chore is listed more than d times in all.

    >>> sorted(matching for _, matching in saturating_matchings([[1, 2], [0, 2]]))
    [(1, 2), (2, 0)]
    """
    key = tuple(tuple(sorted(block)) for block in blocks)
    tiny = len(key) * len(key[0] if key else ()) <= _TINY_EDGES
    return _remembered_matchings(key) if tiny else _matchings(key)


def _matchings(blocks: tuple[tuple[int, ...], ...]) -> Lottery[Matching]:
    degree = len(blocks[0]) if blocks else 1
    edges = Edges([], [], [])
    for index, block in enumerate(blocks):
        if len(block) != degree or not block or min(block) < 0:
            raise InputError(f"block {index} must list {degree or 'some'} chores, numbered from 0")
        multiplicity = Counter(block)
        edges.full.extend([index] * len(multiplicity))
        edges.slack.extend(multiplicity)
        edges.weights.extend(multiplicity.values())
    return decompose(edges, degree)


# A proof runs a mechanism on thousands of rankings that share a few small graphs.
_remembered_matchings = lru_cache(maxsize=20_000)(_matchings)


def decompose(edges: Edges, degree: int) -> Lottery[Matching]:
    """Matchings that cover each full vertex, and hold each edge with probability weight/degree."""
    if not edges.weights:
        return Lottery.certain(())
    saturated, side = max(edges.full) + 1, max(edges.slack) + 1
    loads = [0] * side
    for vertex, weight in zip(edges.slack, edges.weights):
        loads[vertex] += weight
    if max(loads) > degree:
        raise InputError(f"chore {loads.index(max(loads))} is in more than {degree} blocks")
    # Without padding, removing one matching can leave a graph that has no other.
    padding = list(_padding((degree - load for load in loads), saturated, degree))
    full, slack, weights = (
        column + [edge[index] for edge in padding] for index, column in enumerate(edges)
    )
    codes = np.array(full, dtype=np.int64) * side + np.array(slack, dtype=np.int64)
    order = np.argsort(codes)
    # Each matching empties an edge, and the last one empties `side` of them.
    most = min(degree // math.gcd(*set(weights)), len(weights) - side + 1)

    def stream() -> Iterator[tuple[int, Matching]]:
        left = np.array(weights, dtype=object)[order]
        for weight, partners in _peel(codes[order], left, side, degree):
            yield weight, tuple(partners[:saturated].tolist())

    return Streamed(degree, most, stream)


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


def _peel(
    codes: Indices, weights: NDArray[np.object_], side: int, degree: int
) -> Iterator[tuple[int, Indices]]:
    """Take out perfect matchings, each with its least weight, until nothing is left.

    Heavy edges go first, so the first few matchings carry most of the probability and a draw
    rarely needs the rest.
    """
    bits = np.array([weight.bit_length() for weight in weights])
    threshold = bits.max()
    while degree:
        partners = _perfect_matching(codes[bits >= threshold], side)
        if partners is None:
            threshold = bits[bits < threshold].max()
            continue
        used = np.searchsorted(codes, np.arange(side) * side + partners)
        weight = weights[used].min()
        yield weight, partners
        degree -= weight
        weights[used] -= weight
        bits[used] = [left.bit_length() for left in weights[used]]


def _perfect_matching(codes: Indices, side: int) -> Indices | None:
    """In the graph whose edge (u, v) is listed, in ascending order, as u · side + v."""
    from scipy.sparse import csgraph, csr_array

    def graph(heads: Indices, starts: Indices) -> object:
        parts = (np.ones(len(heads)), heads, starts)
        return csr_array(tuple(part.astype(np.int32) for part in parts), (len(starts) - 1,) * 2)

    vertices = np.arange(side)
    heads, starts = codes % side, np.searchsorted(codes, np.arange(side + 1) * side)
    if side <= _SMALL_SIDE:
        matched = csgraph.maximum_bipartite_matching(graph(heads, starts), perm_type="column")
        return matched.astype(np.int64) if matched.min() >= 0 else None
    source, sink = 2 * side, 2 * side + 1
    network = graph(
        np.concatenate([heads + side, np.full(side, sink), vertices]),
        np.concatenate([starts, len(heads) + 1 + vertices, [len(heads) + 2 * side] * 2]),
    )
    result = csgraph.maximum_flow(network, source, sink)
    if result.flow_value < side:
        return None
    flow, end = result.flow, result.flow.indptr[side]
    partners: Indices = flow.indices[:end][flow.data[:end] > 0].astype(np.int64) - side
    return partners
