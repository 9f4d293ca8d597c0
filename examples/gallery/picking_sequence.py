"""Picking sequences for chores within 4/3 of the MMS for two agents, and 7/5 for three.

Aziz, Li and Wu, "Approximate and Strategyproof Maximin Share Allocation of Chores with Ordinal
Preferences", 2024. The pattern says who gets the dearest chore, the next, and so on. Played
backwards, it is an order in which agents pick their cheapest.
"""

PATTERNS = {2: [0, 1, 1], 3: [0, 1, 2, 2, 1]}


def picking_sequence(costs):
    pattern, left = PATTERNS[len(costs)], list(range(len(costs[0])))
    bundles = [[] for _ in costs]
    for turn in reversed(range(len(left))):
        agent = pattern[turn % len(pattern)]
        pick = min(left, key=costs[agent].__getitem__)
        left.remove(pick)
        bundles[agent].append(pick)
    return bundles
