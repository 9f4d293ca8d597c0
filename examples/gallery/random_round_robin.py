"""A sampler: round robin on goods in a random order is proportional ex ante, and always EF1.

Freeman, Shah and Vaish, "Best of Both Worlds: Ex-Ante and Ex-Post Fairness in Resource
Allocation", 2020. With three agents it is not envy-free ex ante.
"""

import random


def random_round_robin(values):
    order, left = list(range(len(values))), list(range(len(values[0])))
    random.shuffle(order)
    bundles = {agent: [] for agent in order}
    for turn in range(len(left)):
        agent = order[turn % len(order)]
        pick = max(left, key=values[agent].__getitem__)
        left.remove(pick)
        bundles[agent].append(pick)
    return bundles
