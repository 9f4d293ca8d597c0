"""The `impossibility` kind: a weighted sum of constraints that no mechanism can meet.

Averaging a mechanism over relabellings of agents and of copies keeps every property, so only
x[profile, report, chore] matters: the copies that an agent with that report expects to receive.
Each constraint says that a linear form in x is at most 0. Their weighted sum is then at most 0
too, yet is shown to be positive whichever allowed allocation each profile is given.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from operator import add, sub

from .domains import Domain, Polynomial, Profile, after_lie, read_domain, read_polynomial
from .outcomes import Report, dot, read_allocation, read_ratio
from .reading import Budget, Node, length, show

WEIGHT_TERMS = 4
ZERO = (Fraction(0),) * (WEIGHT_TERMS + 1)
Counts = tuple[int, ...]  # copies of each chore
Allowance = tuple[list[int], int]  # integer costs, and the most an allowed bundle may cost
Prices = dict[tuple[Profile, int, int], Polynomial]  # the sum's coefficient of each x


def check_impossibility(claim: Node, evidence: Node) -> str:
    claim.only("agents", "ratio", "require", "quantities", "reports", "profiles")
    domain, ratio = read_domain(claim), read_ratio(claim)
    partitions = evidence["partitions"].items(len(domain.reports))
    allowances = [allowance(domain, r, ratio, node) for r, node in zip(domain.reports, partitions)]
    prices, total = weighted_sum(domain, evidence["constraints"])
    for profile in domain.profiles:
        least = cheapest(domain, profile, allowances, prices, claim.budget)
        if least is None:  # no allocation is allowed at this profile, which settles the claim
            break
        claim.budget.spend(length(*total, *least) ** 2 // 50_000)
        total = tuple(map(add, total, least))
    else:
        evidence["constraints"].require(total > ZERO, "their weighted sum is no contradiction")
    small = any(cost[1] for report in domain.reports for cost in report)
    return (
        f"No {domain.describe()} has an ex-post MMS ratio below {show(ratio)}: each smaller ratio "
        f"fails on the listed {domain.extent()}{', once ε is small enough' * small}."
    )


def allowance(domain: Domain, report: list[Polynomial], ratio: Fraction, node: Node) -> Allowance:
    """Covers each bundle within a smaller ratio of the MMS, for every small enough ε."""
    # A report that vanishes with ε is ε times its second coefficients; ratios ignore that factor.
    power = 0 if any(cost[0] for cost in report) else 1
    scale = node.budget.common_denominator((cost[power] for cost in report), len(report))
    costs = [int(cost[power] * scale) for cost in report]
    partition = read_allocation(node, domain.agents, domain.quantities)
    largest = max(map(Report(costs, 1).of, partition))
    return costs, math.ceil(ratio * largest) - 1 if largest else 0


def weighted_sum(domain: Domain, constraints: Node) -> tuple[Prices, Polynomial]:
    prices: Prices = defaultdict(lambda: ZERO)
    constant: Polynomial = ZERO
    places = {profile: index for index, profile in enumerate(domain.profiles)}
    for node in constraints.items():
        node.budget.spend(domain.agents)
        name = node["property"].word(("tie", "ef", "equal-marginal"))
        node.require(name in domain.required, f"the claim does not require {name}")
        weight = read_polynomial(node["weight"], WEIGHT_TERMS, signed=name == "equal-marginal")
        profile = domain.profiles[node["profile"].integer(0, len(places) - 1)]
        report = node["report"].integer(0, len(domain.reports) - 1)
        node.require(report in profile, "nobody at that profile makes that report")
        if name == "equal-marginal":
            chore = node["chore"].integer(0, len(domain.quantities) - 1)
            fair = Fraction(domain.quantities[chore], domain.agents)
            constant = plus(constant, weight, -fair, ZERO[0], node.budget)
            terms = [((profile, report, chore), Fraction(1), ZERO[0])]
        else:
            other = node["other"].integer(0, len(domain.reports) - 1)
            there = after_lie(profile, report, other) if name == "tie" else profile
            node.require(there in places and other in there, "compares with no listed profile")
            costs = list(enumerate(domain.reports[report]))
            terms = [((profile, report, e), a, b) for e, (a, b) in costs]
            terms += [((there, other, e), -a, -b) for e, (a, b) in costs]
        for x, a, b in terms:
            prices[x] = plus(prices[x], weight, a, b, node.budget)
    return prices, constant


def plus(
    base: Polynomial, weight: Polynomial, a: Fraction, b: Fraction, budget: Budget
) -> Polynomial:
    """base + weight · (a + bε)"""
    budget.spend(25 + length(*base, *weight, a, b) ** 2 // 50_000)
    same, shifted = weight + ZERO[:1], ZERO[:1] + weight
    return tuple(x + a * w + b * v for x, w, v in zip(base, same, shifted))


def cheapest(
    domain: Domain, profile: Profile, allowances: list[Allowance], prices: Prices, budget: Budget
) -> Polynomial | None:
    """The least that this profile adds to the sum over allowed allocations, if there is one."""
    chores = range(len(domain.quantities))
    budget.spend(20 * len(profile) * len(chores))
    # x is a mean over the agents who make the same report.
    alike = {report: profile.count(report) for report in set(profile)}
    rates = {r: [[x / alike[r] for x in prices[profile, r, e]] for e in chores] for r in alike}
    every = [x for rows in rates.values() for row in rows for x in row]
    scale = budget.common_denominator(every, len(every))
    step = 2 + len(chores) // 10 + (scale.bit_length() + max(map(length, every), default=0)) // 200
    best = {tuple(domain.quantities): (0,) * len(ZERO)}  # chores left -> least sum so far
    order = sorted(profile, key=lambda report: (alike[report], report))
    for agent, report in enumerate(order, start=1):
        by_power = [[int(row[k] * scale) for row in rates[report]] for k in range(len(ZERO))]
        costs, most = allowances[report]
        priced: dict[Counts, Counts] = {}
        reached: dict[Counts, Counts] = {}
        for left, so_far in best.items():
            if report == order[-1] and dot(left, costs) > (len(order) - agent + 1) * most:
                continue  # only agents with this report remain, and they cannot carry it all
            # The last agent takes what is left, which that test has shown to be allowed.
            for bundle in [left] if agent == len(profile) else bundles(left, costs, most, budget):
                budget.spend(step)
                if bundle not in priced:
                    budget.spend(5 * step)
                    priced[bundle] = tuple(dot(bundle, row) for row in by_power)
                rest, value = tuple(map(sub, left, bundle)), tuple(map(add, so_far, priced[bundle]))
                reached[rest] = min(value, reached.get(rest, value))
        budget.spend(5 * step * len(reached))
        best = reached
    return next((tuple(Fraction(x, scale) for x in value) for value in best.values()), None)


def bundles(left: Counts, costs: list[int], most: int, budget: Budget) -> Iterator[Counts]:
    """Every choice from the chores left that costs at most `most`."""
    partial: list[tuple[Counts, int]] = [((), most)]
    for copies, cost in zip(left, costs):
        grown: list[tuple[Counts, int]] = []
        for bundle, room in partial:
            takes = range(1 + (min(copies, room // cost) if cost else copies))
            step = 1 + len(bundle) // 20 + most.bit_length() // 500
            budget.spend(len(takes) * step * (8 if len(grown) > 10_000 else 1))  # for the memory
            grown += [((*bundle, taken), room - taken * cost) for taken in takes]
        partial = grown
    return (bundle for bundle, _ in partial)
