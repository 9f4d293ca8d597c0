"""Short certificates that ask for far too much time or memory, each in its own way."""

import random

from tests.certificates.test_edges import certificate, interval

LONG = "7" * 30_000


def domain(agents, quantities, reports, profiles, **more):
    claim = {"agents": agents, "quantities": quantities, "reports": reports, "profiles": profiles}
    return claim | {"ratio": "9", "require": [], **more}


def all_to_one(agents, quantities):
    return [[e for e, copies in enumerate(quantities) for _ in range(copies)]] + [[]] * (agents - 1)


def impossibility(agents, quantities, row, constraints=()):
    claim = domain(agents, quantities, [row], [[0] * agents], require=["ef", "equal-marginal"])
    evidence = {"partitions": [all_to_one(agents, quantities)], "constraints": list(constraints)}
    return certificate("impossibility", claim, evidence)


def constraint(name, weight):
    return {"property": name, "profile": 0, "report": 0, "other": 0, "chore": 0, "weight": weight}


def table(agents, quantities, reports, eps="0"):
    lottery = [{"probability": 1, "allocation": all_to_one(agents, quantities)}]
    claim = domain(agents, quantities, reports, [[0] * agents], eps=eps, table=[lottery])
    claim["ratio"] = agents
    bounds = [{"at_least": quantities[0] * len(quantities) // agents}] * len(reports)
    return certificate("mechanism", claim, {"bounds": bounds})


def search(chores, bits, agents, weighted, percent=101):
    dice = random.Random(0)
    row = sorted((dice.getrandbits(bits) for _ in range(chores)), reverse=True)
    weights = row if weighted else [0] * chores
    return interval(
        row, agents, {"at_least": sum(row) // agents * percent // 100 + 2, "weights": weights}
    )


def long_ratio(agents):
    claim = {"costs": [[]] * agents, "allocation": [[]] * agents, "ratio": f"1{LONG}/{LONG}"}
    return certificate("realization", claim, {"bounds": [{"at_least": 0}] * agents})


HOSTILE = {
    "many chores": lambda: impossibility(3, [1] * 60, [1] * 60),
    "very many chores": lambda: impossibility(3, [1] * 5000, [1] * 5000),
    "many copies": lambda: impossibility(3, [3000] * 2, [1] * 2),
    "many moves": lambda: impossibility(50, [3000], [1]),
    "long prices": lambda: impossibility(
        3, [1] * 30, [1] * 30, [constraint("equal-marginal", LONG)]
    ),
    "long sums": lambda: impossibility(
        2, [1] * 500, [1] * 500, [constraint("ef", f"1/{k}{LONG}") for k in range(1, 3)]
    ),
    "long profile": lambda: impossibility(50_000, [1], [1], [constraint("ef", 1)] * 5000),
    "deep search": lambda: search(60, 40, 5, weighted=False),
    "wide search": lambda: search(3000, 40, 5, weighted=False),
    "long search": lambda: search(60, 10_000, 5, weighted=False),
    "long weights, many copies": lambda: interval(
        [3] + [2] * 200_000, 2, {"at_least": 200_003, "weights": [LONG, 0]}
    ),
    "large knapsack": lambda: search(60, 40, 2, weighted=True),
    "long knapsack": lambda: search(60, 10_000, 2, weighted=True),
    "long denominators": lambda: (
        interval([1], 1, {"at_least": 0})
        | {
            "claim": {
                "agents": 1,
                "costs": [[f"1/{k}{LONG[:4000]}" for k in range(900)]],
                "mms": [0],
            }
        }
    ),
    "long ratio": lambda: long_ratio(50_000),
    "long eps": lambda: table(1, [1] * 5000, [[[1, 1]] * 5000], eps=f"1/{LONG}"),
    "large table": lambda: table(30_000, [1] * 30_000, [[1] * 30_000]),
    "copies for each report": lambda: table(1, [100_000], [[k] for k in range(1, 5000)]),
}
