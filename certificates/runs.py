"""What a mechanism gave on one instance: the `realization` and `lottery` kinds."""

from fractions import Fraction

from .outcomes import Allocation, Report, instance, read_allocation, read_costs, read_lottery
from .reading import Node, show
from .shares import limit
from .work import dot, metered


def check_realization(claim: Node, evidence: Node) -> str:
    claim.only("costs", "ratio", "allocation")
    reports, quantities = read_costs(claim["costs"])
    allocation = read_allocation(claim["allocation"], len(reports), quantities)
    ratio = require_within(claim, evidence, reports, [(allocation, claim["allocation"])])
    return (
        f"This allocation of {instance(reports)} is complete and costs each at most "
        f"{show(ratio)} times her maximin share"
    )


def check_lottery(claim: Node, evidence: Node) -> str:
    claim.only("costs", "ratio", "lottery", "marginals")
    reports, quantities = read_costs(claim["costs"])
    lottery = read_lottery(claim["lottery"], len(reports), quantities)
    given = list(zip(lottery.allocations, claim["lottery"].items()))
    ratio = require_within(claim, evidence, reports, given)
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
        f"is envy-free ex ante, and always costs each at most {show(ratio)} times her "
        "maximin share"
    )


def require_within(
    claim: Node, evidence: Node, reports: list[Report], given: list[tuple[Allocation, Node]]
) -> Fraction:
    """The ratio, once no given allocation costs an agent more than that times her MMS."""
    ratio, bounds = claim["ratio"].nonnegative(), evidence["bounds"].items(len(reports))
    most = [limit(report, len(reports), ratio, bound) for report, bound in zip(reports, bounds)]
    for allocation, node in given:
        for agent, bundle in enumerate(allocation):
            within = reports[agent].of(bundle) <= most[agent]
            node.require(within, f"agent {agent} pays more than the ratio times her MMS bound")
    return ratio
