"""The `mechanism` kind: a lottery for each profile, with the required properties.

To run it, order the agents by report, breaking ties at random, draw from their profile's lottery,
and choose at random which copies of a chore each gets.
"""

from itertools import groupby

from .domains import Domain, Profile, after_lie, read_domain
from .outcomes import Report, read_lottery
from .reading import Node, show
from .shares import limit
from .work import afford, dot, metered, whole

Expected = dict[tuple[Profile, int], Report]  # an agent's expected copies, by profile and report


def check_mechanism(claim: Node, evidence: Node) -> str:
    claim.only("agents", "ratio", "require", "quantities", "reports", "profiles", "eps", "table")
    domain = read_domain(claim)
    ratio, eps = claim["ratio"].nonnegative(), claim["eps"].rational()
    afford(eps, eps, times=4 * len(domain.reports) * len(domain.quantities))
    reports = [Report(*whole([a + eps * b for a, b in row])) for row in domain.reports]
    nonnegative = all(cost >= 0 for report in reports for cost in report.costs)
    claim["reports"].require(nonnegative, "a cost is negative at this ε")
    distinct = {(report.scale, *report.costs) for report in reports}
    claim["reports"].require(len(distinct) == len(reports), "two of them are the same")
    most = []
    for report, bound in zip(reports, evidence["bounds"].items(len(reports))):
        chores = (c for c, copies in zip(report.costs, domain.quantities) for _ in range(copies))
        most.append(limit(Report([*metered(chores)], report.scale), domain.agents, ratio, bound))
    expected: Expected = {}
    for profile, node in zip(domain.profiles, claim["table"].items(len(domain.profiles))):
        lottery = read_lottery(node, domain.agents, domain.quantities)
        for allocation in lottery.allocations:
            within = all(reports[r].of(bundle) <= most[r] for r, bundle in zip(profile, allocation))
            node.require(within, "an agent pays more than the ratio times her MMS bound")
        for r, group in groupby(zip(profile, lottery.shares), key=lambda pair: pair[0]):
            rows = [row for _, row in group]
            expected[profile, r] = Report([sum(x) for x in zip(*rows)], lottery.scale * len(rows))
    lies = sum(require_properties(domain, reports, expected, *x, claim["table"]) for x in expected)
    sentence = (
        "Once agents who report alike, and copies of a chore, are shuffled at random, this table "
        f"is a {domain.describe()}, with an ex-post MMS ratio of at most {show(ratio)}, on the "
        f"listed {domain.extent()}{f', at ε = {show(eps)} only' if domain.has_eps() else ''}"
    )
    if "tie" in domain.required and lies:
        possible = len(expected) * (len(reports) - 1)
        sentence += f"; only lies that lead to a listed profile count, {lies} of {possible}"
    elif "tie" in domain.required:
        sentence += "; truthfulness is vacuous, as no lie leads to a listed profile"
    if "ef" in domain.required and len(expected) == len(domain.profiles):
        sentence += "; envy-freeness is vacuous, as all agents report alike at each profile"
    return sentence


def require_properties(
    domain: Domain, reports: list[Report], x: Expected, profile: Profile, r: int, table: Node
) -> int:
    """For an agent who reports r at this profile. Gives the number of lies that were compared."""
    own, where = x[profile, r], f"at profile {list(profile)}, report {r}"
    if "equal-marginal" in domain.required:
        fair = [copies * own.scale for copies in domain.quantities]
        equal = [share * domain.agents for share in own.costs] == fair
        table.require(equal, f"{where} does not get each chore with probability 1/n")
    cost, lies = dot(reports[r].costs, own.costs), 0
    for other, lied in metered((k, after_lie(profile, r, k)) for k in range(len(reports))):
        for name, there in (("tie", lied), ("ef", profile)):
            if other != r and name in domain.required and (theirs := x.get((there, other))):
                afford(cost, theirs.scale)
                holds = cost * theirs.scale <= dot(reports[r].costs, theirs.costs) * own.scale
                table.require(holds, f"{where} breaks {name} against report {other}")
                lies += name == "tie"
    return lies
