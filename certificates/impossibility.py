"""The `impossibility` kind: a weighted sum of constraints that no mechanism can meet.

Averaging a mechanism over relabellings of agents and of copies keeps every property, so only
x[profile, report, chore] matters: the copies that an agent with that report expects to receive.
Each constraint says that a linear form in x is at most 0. Their weighted sum is then at most 0
too, yet is shown to be positive whichever allowed allocation each profile is given.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import product
from operator import add, mul, sub

from .domains import Domain, Profile, after_lie, read_domain, read_polynomial
from .outcomes import Report, read_allocation
from .reading import Node, show
from .work import Counts, Polynomial, least, metered, plus, whole

MAX_POWERS = 50  # of ε in a weight
Allowance = tuple[list[int], int]  # integer costs, and the most an allowed bundle may cost
Prices = dict[tuple[Profile, int, int], Polynomial]  # the sum's coefficient of each x


def check_impossibility(claim: Node, evidence: Node) -> str:
    claim.only("agents", "ratio", "require", "quantities", "reports", "profiles")
    domain, ratio = read_domain(claim), claim["ratio"].nonnegative()
    partitions = evidence["partitions"].items(len(domain.reports))
    allowances = [allowance(domain, r, ratio, node) for r, node in zip(domain.reports, partitions)]
    prices, total = weighted_sum(domain, evidence)
    sentence = (
        f"No {domain.describe()} has an ex-post MMS ratio below {show(ratio)}: each smaller ratio "
        f"fails on the listed {domain.extent()}{', once ε is small enough' * domain.has_eps()}"
    )
    for profile in domain.profiles:
        part = cheapest(domain, profile, allowances, prices)
        if part is None:
            return f"{sentence}; at one of them no allocation meets it, whatever the mechanism"
        total = plus(total, part, Fraction(1))
    evidence["constraints"].require(
        total > (Fraction(0),) * len(total), "their weighted sum is no contradiction"
    )
    return sentence


def allowance(domain: Domain, report: list[Polynomial], ratio: Fraction, node: Node) -> Allowance:
    """Covers each bundle within a smaller ratio of the MMS, for every small enough ε."""
    # A report that vanishes with ε is ε times its second coefficients; ratios ignore that factor.
    power = 0 if any(cost[0] for cost in report) else 1
    costs, _ = whole([cost[power] for cost in report])
    partition = read_allocation(node, domain.agents, domain.quantities)
    largest = max(map(Report(costs, 1).of, partition))
    return costs, math.ceil(ratio * largest) - 1 if largest else 0


def weighted_sum(domain: Domain, evidence: Node) -> tuple[Prices, Polynomial]:
    longest = evidence["powers"].integer(4, MAX_POWERS) if "powers" in evidence.fields() else 4
    constant = zero = (Fraction(0),) * (longest + 1)
    prices: Prices = defaultdict(lambda: zero)
    listed = set(domain.profiles)
    for node in evidence["constraints"].items():
        name = node["property"].word(("tie", "ef", "equal-marginal"))
        node.require(name in domain.required, f"the claim does not require {name}")
        weight = read_polynomial(node["weight"], longest, signed=name == "equal-marginal")
        profile = tuple(metered(domain.profiles[node["profile"].integer(0, len(listed) - 1)]))
        report = node["report"].integer(0, len(domain.reports) - 1)
        node.require(report in profile, "nobody at that profile makes that report")
        if name == "equal-marginal":
            chore = node["chore"].integer(0, len(domain.quantities) - 1)
            fair = Fraction(domain.quantities[chore], domain.agents)
            constant = plus(constant, weight, -fair)
            terms = [((profile, report, chore), Fraction(1), zero[0])]
        else:
            other = node["other"].integer(0, len(domain.reports) - 1)
            there = after_lie(profile, report, other) if name == "tie" else profile
            node.require(there in listed and other in there, "compares with no listed profile")
            costs = list(enumerate(domain.reports[report]))
            terms = [((profile, report, e), a, b) for e, (a, b) in costs]
            terms += [((there, other, e), -a, -b) for e, (a, b) in costs]
        for x, a, b in terms:
            prices[x] = plus(prices[x], weight, a, b)
    return prices, constant


def cheapest(
    domain: Domain, profile: Profile, allowances: list[Allowance], prices: Prices
) -> Polynomial | None:
    """The least that this profile adds to the sum over allowed allocations, if there is one."""
    alike, chores = Counter(profile), range(len(domain.quantities))
    powers = range(len(prices[profile, profile[0], 0]))
    cells = list(metered(product(alike, powers, chores)))
    # x is a mean over the agents who make the same report.
    integers, scale = whole([prices[profile, r, e][k] / alike[r] for r, k, e in cells])
    rate = dict(zip(cells, integers))
    rates = {r: [[rate[r, k, e] for e in chores] for k in powers] for r in alike}
    order = sorted(profile, key=lambda report: (alike[report], report))

    @cache
    def price(report: int, bundle: Counts) -> Counts:
        return tuple(sum(map(mul, bundle, row)) for row in rates[report])

    def moves(
        best: dict[Counts, Counts], report: int, later: int
    ) -> Iterator[tuple[Counts, Counts]]:
        """The chores left and the sum so far, after one more agent with `later` still to come."""
        costs, most = allowances[report]
        for left, so_far in best.items():
            if report == order[-1] and sum(map(mul, left, costs)) > (later + 1) * most:
                continue  # only agents with this report remain, and they cannot carry it all
            # The last agent takes what is left, which that test has shown to be allowed.
            for bundle in bundles(left, costs, most) if later else [left]:
                yield tuple(map(sub, left, bundle)), tuple(map(add, so_far, price(report, bundle)))

    best = {tuple(domain.quantities): (0,) * len(powers)}  # chores left -> least sum so far
    for agent, report in enumerate(order, start=1):
        best = least(moves(best, report, len(order) - agent))
    return next((tuple(Fraction(x, scale) for x in value) for value in best.values()), None)


def bundles(left: Counts, costs: list[int], most: int) -> list[Counts]:
    """Every choice from the chores left that costs at most `most`."""
    partial: list[tuple[Counts, int]] = [((), most)]
    for copies, cost in zip(left, costs):
        grown = (
            ((*bundle, taken), room - taken * cost)
            for bundle, room in partial
            for taken in range(1 + (min(copies, room // cost) if cost else copies))
        )
        partial = list(metered(grown, stored=True))
    return [bundle for bundle, _ in partial]
