"""Agents take turns to pick their cheapest chore: within 2 − 1/n of the MMS, but not truthful."""

from fractions import Fraction


def round_robin(costs: list[list[Fraction]]) -> list[tuple[Fraction, list[list[int]]]]:
    left = list(range(len(costs[0])))
    bundles: list[list[int]] = [[] for _ in costs]
    for turn in range(len(left)):
        agent = turn % len(costs)
        pick = min(left, key=lambda chore: costs[agent][chore])
        left.remove(pick)
        bundles[agent].append(pick)
    return [(Fraction(1), bundles)]
