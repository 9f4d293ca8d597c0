"""Envy-cycle elimination is EF1 for goods.

Lipton, Markakis, Mossel and Saberi, "On Approximately Fair Allocations of Indivisible Goods", 2004.
"""


def envy_cycles(values):
    agents, bundles = range(len(values)), [[] for _ in values]

    def an_envier(of):
        for agent, row in enumerate(values):
            if sum(row[good] for good in bundles[of]) > sum(row[good] for good in bundles[agent]):
                return agent
        return None

    for good in range(len(values[0])):
        while None not in (enviers := [an_envier(agent) for agent in agents]):
            path = [0]
            while enviers[path[-1]] not in path:
                path.append(enviers[path[-1]])
            before = list(bundles)
            for envied in path[path.index(enviers[path[-1]]) :]:
                bundles[enviers[envied]] = before[envied]
        bundles[enviers.index(None)].append(good)
    return bundles
