"""What a mechanism gave on one instance: the `realization` and `lottery` kinds."""

from .outcomes import Allocation, Report, read_allocation, read_costs, read_lottery, read_ratio
from .reading import Node, count, show
from .shares import limit


def check_realization(claim: Node, evidence: Node) -> str:
    claim.only("costs", "ratio", "allocation")
    reports, quantities = read_costs(claim["costs"])
    allocation = read_allocation(claim["allocation"], len(reports), quantities)
    require_within(allocation, reports, limits(claim, evidence, reports), claim["allocation"])
    return (
        f"This allocation of {count(len(quantities), 'chore')} to {count(len(reports), 'agent')} "
        f"is complete and costs each at most {show(read_ratio(claim))} times her maximin share."
    )


def check_lottery(claim: Node, evidence: Node) -> str:
    claim.only("costs", "ratio", "lottery", "marginals")
    reports, quantities = read_costs(claim["costs"])
    lottery = read_lottery(claim["lottery"], len(reports), quantities)
    most = limits(claim, evidence, reports)
    for allocation, node in zip(lottery.allocations, claim["lottery"].items()):
        require_within(allocation, reports, most, node)
    for shares, node in zip(lottery.shares, claim["marginals"].items(len(reports))):
        stated, scale = node.scaled(len(quantities))
        for chore, (share, marginal) in enumerate(zip(shares, stated)):
            node.require(share * scale == marginal * lottery.scale, f"is wrong for chore {chore}")
    distinct = {tuple(shares): agent for agent, shares in enumerate(lottery.shares)}
    claim.budget.spend(len(reports) * len(distinct))
    for agent, (report, own) in enumerate(zip(reports, lottery.shares)):
        expected = report.expects(own, claim.budget)
        for theirs, other in distinct.items():
            envy_free = expected <= report.expects(theirs, claim.budget)
            claim["lottery"].require(envy_free, f"agent {agent} envies agent {other} ex ante")
    return (
        f"This lottery over complete allocations of {count(len(quantities), 'chore')} to "
        f"{count(len(reports), 'agent')} has the stated marginals, is envy-free ex ante, and "
        f"always costs each at most {show(read_ratio(claim))} times her maximin share."
    )


def limits(claim: Node, evidence: Node, reports: list[Report]) -> list[int]:
    ratio, bounds = read_ratio(claim), evidence["bounds"].items(len(reports))
    return [limit(report, len(reports), ratio, bound) for report, bound in zip(reports, bounds)]


def require_within(
    allocation: Allocation, reports: list[Report], most: list[int], node: Node
) -> None:
    for agent, (bundle, report, allowed) in enumerate(zip(allocation, reports, most)):
        within = report.of(bundle) <= allowed
        node.require(within, f"agent {agent} pays more than the ratio times her MMS bound")
