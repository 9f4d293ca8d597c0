"""The `mechanism` kind: a lottery for each profile, with the required properties.

To run it, order the agents by report, breaking ties at random, draw from their profile's lottery,
and choose at random which copies of a chore each gets.
"""

from fractions import Fraction

from .domains import Domain, Profile, after_lie, read_domain
from .outcomes import Report, read_lottery, read_ratio
from .reading import Node, length, show
from .shares import limit

Expected = dict[tuple[Profile, int], Report]  # an agent's expected copies, by profile and report


def check_mechanism(claim: Node, evidence: Node) -> str:
    claim.only("agents", "ratio", "require", "quantities", "reports", "profiles", "eps", "table")
    domain, ratio, eps = read_domain(claim), read_ratio(claim), claim["eps"].rational()
    claim.budget.spend(len(domain.reports) * len(domain.quantities) * (length(eps) ** 2 // 50_000))
    reports = [at_eps(claim, [a + b * eps for a, b in row]) for row in domain.reports]
    distinct = {(report.scale, *report.costs) for report in reports}
    claim["reports"].require(len(distinct) == len(reports), "two of them are the same")
    most = []
    for report, bound in zip(reports, evidence["bounds"].items(len(reports))):
        claim.budget.spend(sum(domain.quantities) * (1 + sum(report.costs).bit_length() // 500))
        chores = [c for c, copies in zip(report.costs, domain.quantities) for _ in range(copies)]
        most.append(limit(Report(chores, report.scale), domain.agents, ratio, bound))
    expected: Expected = {}
    for profile, node in zip(domain.profiles, claim["table"].items(len(domain.profiles))):
        lottery = read_lottery(node, domain.agents, domain.quantities)
        for allocation in lottery.allocations:
            within = all(reports[r].of(bundle) <= most[r] for r, bundle in zip(profile, allocation))
            node.require(within, "an agent pays more than the ratio times her MMS bound")
        for r in set(profile):
            claim.budget.spend(len(profile))
            rows = [row for own, row in zip(profile, lottery.shares) if own == r]
            expected[profile, r] = Report([sum(x) for x in zip(*rows)], lottery.scale * len(rows))
    require_properties(domain, reports, expected, claim["table"])
    return (
        f"This table is a {domain.describe()}, with an ex-post MMS ratio of at most {show(ratio)}, "
        f"on the listed {domain.extent()}{f', at ε = {show(eps)}' if eps else ''}."
    )


def at_eps(claim: Node, costs: list[Fraction]) -> Report:
    claim["reports"].require(min(costs, default=0) >= 0, "a cost is negative at this ε")
    claim.budget.spend(sum(1 + length(cost) ** 2 // 50_000 for cost in costs))
    scale = claim.budget.common_denominator(costs, len(costs))
    return Report([int(cost * scale) for cost in costs], scale)


def require_properties(domain: Domain, reports: list[Report], x: Expected, table: Node) -> None:
    for (profile, r), own in x.items():
        table.budget.spend(len(reports) * (3 + len(profile) // 5))
        where = f"at profile {list(profile)}, report {r}"
        if "equal-marginal" in domain.required:
            fair = [copies * own.scale for copies in domain.quantities]
            equal = [share * domain.agents for share in own.costs] == fair
            table.require(equal, f"{where} does not get each chore with probability 1/n")
        cost = reports[r].expects(own.costs, table.budget)
        for other in range(len(reports)):
            for name, there in (("tie", after_lie(profile, r, other)), ("ef", profile)):
                if name in domain.required and (theirs := x.get((there, other))):
                    table.budget.spend(cost.bit_length() * theirs.scale.bit_length() // 200_000)
                    rival = reports[r].expects(theirs.costs, table.budget)
                    holds = cost * theirs.scale <= rival * own.scale
                    table.require(holds, f"{where} breaks {name} against report {other}")
