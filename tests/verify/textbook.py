"""Rules for chores from the literature, written as their readers would write them."""

from fractions import Fraction


def load(row, bundle):
    return sum(row[chore] for chore in bundle)


def envy_cycles(costs):
    """The next chore goes to an agent who envies no one, after trading along top cycles."""
    agents, bundles = range(len(costs)), [[] for _ in costs]
    for chore in range(len(costs[0])):
        while True:
            best = [
                min(agents, key=lambda j, i=i: (load(costs[i], bundles[j]), j != i)) for i in agents
            ]
            if content := [i for i in agents if best[i] == i]:
                break
            path = [0]
            while best[path[-1]] not in path:
                path.append(best[path[-1]])
            before = list(bundles)
            for i in path[path.index(best[path[-1]]) :]:
                bundles[i] = before[best[i]]
        bundles[content[0]].append(chore)
    return bundles


def longest_first(costs):
    """By agent 0's costs alone, so it is fair only to agents who agree with her."""
    bundles = [[] for _ in costs]
    for chore in sorted(range(len(costs[0])), key=lambda e: -costs[0][e]):
        min(bundles, key=lambda bundle: load(costs[0], bundle)).append(chore)
    return bundles


def first_fit(costs):
    """Huang and Lu's rule: fill a bag while some agent accepts it, at 11/9 of her share."""
    agents, chores = list(range(len(costs))), range(len(costs[0]))
    splits = [[e for e in chores if mask >> e & 1] for mask in range(2 ** len(chores))]
    caps = [
        min(max(load(r, s), sum(r) - load(r, s)) for s in splits) * Fraction(11, 9) for r in costs
    ]
    left, bundles = sorted(chores, key=lambda e: -sum(row[e] for row in costs)), {}
    while len(agents) > 1:
        bag = []
        for chore in left:
            if any(load(costs[i], [*bag, chore]) <= caps[i] for i in agents):
                bag.append(chore)
        agents.remove(taker := next(i for i in agents if load(costs[i], bag) <= caps[i]))
        bundles[taker], left = bag, [e for e in left if e not in bag]
    return bundles | {agents[0]: left}


def identical(costs):
    return all(row == costs[0] for row in costs)
