"""Allocations: a sorted tuple of chores for each agent."""

from collections.abc import Iterable

Allocation = tuple[tuple[int, ...], ...]


def allocate(agents: int, chores: int, assigned: Iterable[tuple[int, int]]) -> Allocation:
    """From (agent, chore) pairs. Dummies, from index `chores` on, are dropped."""
    bundles: list[list[int]] = [[] for _ in range(agents)]
    for agent, chore in assigned:
        if chore < chores:
            bundles[agent].append(chore)
    return tuple(tuple(sorted(bundle)) for bundle in bundles)
