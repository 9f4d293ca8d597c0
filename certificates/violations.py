"""The `violation` kind: outputs that break a property. Which code gave them is not checked."""

from .outcomes import (
    Lottery,
    Report,
    instance,
    read_allocation,
    read_costs,
    read_lottery,
    read_ratio,
)
from .reading import Node, show
from .work import dot


def check_violation(claim: Node, evidence: Node) -> str:
    keys, breach = BREACHES[claim["property"].word(BREACHES)]
    claim.only("property", "costs", "lottery", "agent", *keys)
    reports, quantities = read_costs(claim["costs"])
    lottery = read_lottery(claim["lottery"], len(reports), quantities)
    agent = claim["agent"].integer(0, len(reports) - 1)
    how = breach(claim, evidence, lottery, agent, reports[agent])
    given = f"this lottery over allocations of {instance(reports)}"
    return f"A mechanism that gives {given} {how}; that any code gives it is not checked"


def profitable_lie(claim: Node, _: Node, lottery: Lottery, agent: int, report: Report) -> str:
    chores = len(report.costs)
    claim["lie"].require(claim["lie"].scaled(chores) != report, "is the truth")
    lying = read_lottery(claim["lottery_after_lie"], len(lottery.shares), [1] * chores)
    honest_cost, lying_cost = (dot(report.costs, x.shares[agent]) for x in (lottery, lying))
    claim["lie"].require(lying_cost * lottery.scale < honest_cost * lying.scale, "gains nothing")
    return f"and the other when agent {agent} tells this lie is not truthful in expectation"


def envy(claim: Node, _: Node, lottery: Lottery, agent: int, report: Report) -> str:
    other = claim["other"].integer(0, len(lottery.shares) - 1)
    own, theirs = (dot(report.costs, lottery.shares[i]) for i in (agent, other))
    claim["other"].require(theirs < own, "is not envied")
    return f"is not envy-free ex ante: agent {agent} envies agent {other}"


def unequal_marginal(claim: Node, _: Node, lottery: Lottery, agent: int, report: Report) -> str:
    chore, agents = claim["chore"].integer(0, len(report.costs) - 1), len(lottery.shares)
    claim["chore"].require(lottery.shares[agent][chore] * agents != lottery.scale, "has chance 1/n")
    return f"is not equal-marginal: agent {agent}'s chance of chore {chore} is not 1/{agents}"


def excess(claim: Node, evidence: Node, lottery: Lottery, agent: int, report: Report) -> str:
    ratio = read_ratio(claim)
    partition = read_allocation(evidence["partition"], len(lottery.shares), [1] * len(report.costs))
    worst = max(report.of(allocation[agent]) for allocation in lottery.allocations)
    claim["ratio"].require(worst > ratio * max(map(report.of, partition)), "is not shown exceeded")
    return f"can cost agent {agent} more than {show(ratio)} times her maximin share"


BREACHES = {
    "tie": (["lie", "lottery_after_lie"], profitable_lie),
    "ef": (["other"], envy),
    "equal-marginal": (["chore"], unequal_marginal),
    "mms": (["ratio"], excess),
}
