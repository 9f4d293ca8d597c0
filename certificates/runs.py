"""What a mechanism gave on one instance: the `realization` and `lottery` kinds."""

from .outcomes import (
    Allocation,
    Report,
    instance,
    read_allocation,
    read_costs,
    read_lottery,
    read_ratio,
)
from .reading import Node, show
from .shares import limit
from .work import dot, metered


def check_realization(claim: Node, evidence: Node) -> str:
    claim.only("costs", "ratio", "allocation")
    reports, quantities = read_costs(claim["costs"])
    allocation = read_allocation(claim["allocation"], len(reports), quantities)
    require_within(allocation, reports, limits(claim, evidence, reports), claim["allocation"])
    return (
        f"This allocation of {instance(reports)} is complete and costs each at most "
        f"{show(read_ratio(claim))} times her maximin share"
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
    for agent, report in enumerate(reports):
        own = dot(report.costs, lottery.shares[agent])
        for other in metered(distinct.values()):
            envy_free = own <= dot(report.costs, lottery.shares[other])
            claim["lottery"].require(envy_free, f"agent {agent} envies agent {other} ex ante")
    return (
        f"This lottery over complete allocations of {instance(reports)} has the stated marginals, "
        f"is envy-free ex ante, and always costs each at most {show(read_ratio(claim))} times her "
        "maximin share"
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
