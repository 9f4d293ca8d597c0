"""Whether a certificate's claim is true, by brute force, ignoring its evidence.

It shares nothing with the checker: it uses no symmetry, and a plain linear program for Z3.
"""

import json
from fractions import Fraction
from functools import cache
from itertools import permutations, product

import z3

from tests import oracle


def is_true(certificate):
    return _is_true(certificate["kind"], json.dumps(certificate["claim"]))


@cache
def _is_true(kind, claim):
    return KINDS[kind](json.loads(claim))


def number(value):
    assert type(value) in (int, str)
    return Fraction(value)


def matrix(rows):
    costs = [list(map(number, row)) for row in rows]
    assert len({len(row) for row in costs}) == 1
    assert all(cost >= 0 for row in costs for cost in row)
    return costs


def outcomes(entries, agents, chores):
    """`chores` lists every copy."""
    found = [(number(entry["probability"]), entry["allocation"]) for entry in entries]
    assert sum(p for p, _ in found) == 1
    for probability, allocation in found:
        given = [chore for bundle in allocation for chore in bundle]
        assert probability > 0
        assert (len(allocation), sorted(given)) == (agents, list(chores))
        assert all(type(chore) is int for chore in given)
    return found


def within(costs, lottery, ratio):
    shares = [oracle.mms(row, len(costs)) for row in costs]
    return all(
        oracle.cost(row, bundle) <= ratio * share
        for _, allocation in lottery
        for row, bundle, share in zip(costs, allocation, shares)
    )


def realization(claim):
    costs, certain = matrix(claim["costs"]), [{"probability": 1, "allocation": claim["allocation"]}]
    return within(
        costs, outcomes(certain, len(costs), range(len(costs[0]))), number(claim["ratio"])
    )


def lottery(claim):
    costs = matrix(claim["costs"])
    found = outcomes(claim["lottery"], len(costs), range(len(costs[0])))
    return (
        within(costs, found, number(claim["ratio"]))
        and matrix(claim["marginals"]) == oracle.marginals(found, len(costs), len(costs[0]))
        and oracle.is_envy_free(costs, found)
    )


def mms(claim):
    ends = [value if isinstance(value, list) else [value] * 2 for value in claim["mms"]]
    pairs = zip(matrix(claim["costs"]), ends, strict=True)
    return all(number(a) <= oracle.mms(row, claim["agents"]) <= number(b) for row, (a, b) in pairs)


def violation(claim):
    costs, agent = matrix(claim["costs"]), claim["agent"]
    agents, chores, row = len(costs), range(len(costs[0])), costs[agent]
    assert agent >= 0
    found = outcomes(claim["lottery"], agents, chores)
    goods = claim.get("goods", False)
    assert type(goods) is bool
    if claim["property"] == "tie":
        assert matrix([claim["costs"][agent], claim["lie"]])[1] != row
        lying = outcomes(claim["lottery_after_lie"], agents, chores)
        gain = oracle.expected(row, lying, agent) - oracle.expected(row, found, agent)
        return gain > 0 if goods else gain < 0
    if claim["property"] == "equal-marginal":
        assert claim["chore"] >= 0
        return oracle.marginals(found, agents, len(chores))[agent][claim["chore"]] * agents != 1
    ratio = number(claim["ratio"]) if "ratio" in claim else None
    return not oracle.holds(
        claim["property"], costs, found, goods, ratio, agent, claim.get("other")
    )


def domain(claim, eps):
    """Each copy's chore, each report's cost for each copy, and every ordering of every profile."""
    copies = [e for e, quantity in enumerate(claim["quantities"]) for _ in range(quantity)]
    reports = []
    for row in claim["reports"]:
        assert len(row) == len(claim["quantities"])
        terms = [cost if isinstance(cost, list) else [cost] for cost in row]
        reports.append([sum(number(x) * eps**k for k, x in enumerate(terms[e])) for e in copies])
    assert all(cost >= 0 for row in reports for cost in row)
    assert all(
        len(profile) == claim["agents"] and min(profile) >= 0 for profile in claim["profiles"]
    )
    return (
        copies,
        reports,
        sorted({o for profile in claim["profiles"] for o in permutations(profile)}),
    )


def rules(claim, reports, chance):
    """The required properties, where `chance[profile][agent][copy]` is a number or a Z3 term."""
    for profile, agent in product(chance, range(claim["agents"])):
        own = chance[profile][agent]
        if "equal-marginal" in claim["require"]:
            yield from (claim["agents"] * x == 1 for x in own)
        rivals = list(chance[profile]) if "ef" in claim["require"] else []
        for lie in range(len(reports)) if "tie" in claim["require"] else ():
            lying = (*profile[:agent], lie, *profile[agent + 1 :])
            rivals += [chance[lying][agent]] if lying in chance else []
        for theirs in rivals:
            yield sum((x - y) * c for c, x, y in zip(reports[profile[agent]], own, theirs)) <= 0


def impossibility(claim):
    ratio, agents = number(claim["ratio"]) - Fraction(1, 10**5), claim["agents"]
    copies, reports, profiles = domain(claim, Fraction(1, 10**12))
    limits = [ratio * oracle.mms(row, agents) for row in reports]
    solver, chance = z3.SimpleSolver(), {}
    for profile in profiles:
        allowed = [
            (z3.FreshReal(), allocation)
            for allocation in oracle.allocations(agents, len(copies))
            if all(
                oracle.cost(reports[r], bundle) <= limits[r]
                for r, bundle in zip(profile, allocation)
            )
        ]
        solver.add(
            z3.Sum([z3.RealVal(0), *(p for p, _ in allowed)]) == 1, *(p >= 0 for p, _ in allowed)
        )
        chance[profile] = [
            [
                z3.Sum([z3.RealVal(0), *(p for p, a in allowed if e in a[i])])
                for e in range(len(copies))
            ]
            for i in range(agents)
        ]
    solver.add(*rules(claim, reports, chance))
    return solver.check() == z3.unsat


def mechanism(claim):
    agents = claim["agents"]
    copies, reports, profiles = domain(claim, number(claim["eps"]))
    assert len(set(map(tuple, reports))) == len(reports)
    table = dict(zip(map(tuple, claim["profiles"]), claim["table"], strict=True))
    chance = {}
    for profile in profiles:
        found = outcomes(table[tuple(sorted(profile))], agents, copies)
        seatings = [
            s
            for s in permutations(range(agents))
            if [sorted(profile)[j] for j in s] == list(profile)
        ]
        run = [(p / len(seatings), [a[j] for j in seats]) for p, a in found for seats in seatings]
        placed = [(p, [[copies.index(e) for e in bundle] for bundle in a]) for p, a in run]
        if not within([reports[r] for r in profile], placed, number(claim["ratio"])):
            return False
        chance[profile] = [
            [sum(p * a[i].count(e) for p, a in run) / copies.count(e) for e in copies]
            for i in range(agents)
        ]
    return all(rules(claim, reports, chance))


KINDS = {f.__name__: f for f in (realization, lottery, mms, violation, impossibility, mechanism)}
