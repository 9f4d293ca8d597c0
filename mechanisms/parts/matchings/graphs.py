"""Regular subgraphs of a bipartite graph, with SciPy. Only which edges are taken comes from it.

A graph with `side` vertices on each side lists its edge (u, v), in ascending order, as u·side + v.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int64]
# SciPy's Hopcroft–Karp starts faster than its maximum flow, but can take hundreds of times as long
# on the banded graphs that agents with similar rankings produce.
_SMALL_SIDE = 64


def perfect_matching(codes: Indices, side: int) -> Indices | None:
    """The places of its edges in `codes`."""
    if side > _SMALL_SIDE:
        taken = regular_subgraph(codes, np.ones_like(codes), side, 1)
        return None if taken is None else np.flatnonzero(taken)
    graph = _matrix(np.ones_like(codes), codes % side, _row_starts(codes, side))
    partners = _csgraph().maximum_bipartite_matching(graph, perm_type="column")
    return codes.searchsorted(np.arange(side) * side + partners) if partners.min() >= 0 else None


def regular_subgraph(codes: Indices, copies: Indices, side: int, degree: int) -> Indices | None:
    """How many of its copies each edge gives to a subgraph of that degree."""
    vertices, source, sink, edges = np.arange(side), 2 * side, 2 * side + 1, len(codes)
    network = _matrix(
        np.concatenate([copies, np.full(2 * side, degree)]),
        np.concatenate([codes % side + side, np.full(side, sink), vertices]),
        np.concatenate([_row_starts(codes, side), edges + 1 + vertices, [edges + 2 * side] * 2]),
    )
    result = _csgraph().maximum_flow(network, source, sink)
    if result.flow_value < side * degree:
        return None
    return np.asarray(result.flow[codes // side, codes % side + side], dtype=np.int64).ravel()


def alternate(codes: Indices, side: int) -> NDArray[np.bool_]:
    """Half of the edges at every vertex, in a graph whose degrees are all even.

    Pair up the edges at each vertex. The pairs link into even cycles; take every other edge.
    """
    places = np.arange(len(codes))
    at_row, at_column = places ^ 1, np.empty_like(places)
    by_column = np.argsort((codes % side).astype(np.min_scalar_type(side)), kind="stable")
    at_column[by_column] = by_column[at_row]
    two_on = _matrix(np.ones_like(places), at_column[at_row], np.arange(len(codes) + 1))
    _, labels = _csgraph().connected_components(two_on, connection="strong")
    return np.asarray(labels < labels[at_row])


def _row_starts(codes: Indices, side: int) -> Indices:
    return codes.searchsorted(np.arange(side + 1) * side)


def _matrix(values: Indices, heads: Indices, starts: Indices) -> Any:
    from scipy.sparse import csr_array

    parts = tuple(part.astype(np.int32) for part in (values, heads, starts))
    return csr_array(parts, (len(starts) - 1,) * 2)


def _csgraph() -> Any:
    from scipy.sparse import csgraph  # late: two agents and the MMS need no SciPy

    return csgraph
