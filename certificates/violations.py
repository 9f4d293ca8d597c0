"""The `violation` kind: outputs of a mechanism that break a property."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from .outcomes import Lottery, Report, instance, read_allocation, read_costs, read_lottery
from .reading import Node, show
from .work import dot


class Run(NamedTuple):
    claim: Node
    evidence: Node
    reports: list[Report]
    quantities: list[int]
    lottery: Lottery
    agent: int
    goods: bool

    @property
    def hers(self) -> Report:
        return self.reports[self.agent]

    def worse(self, one: int | Fraction, other: int | Fraction) -> bool:
        return one < other if self.goods else one > other


def check_violation(claim: Node, evidence: Node) -> str:
    check_breach, keys = BREACHES[claim["property"].word(BREACHES)]
    claim.only("property", "goods", "costs", "lottery", "agent", *keys)
    goods = claim.fields().get("goods", False)
    if not isinstance(goods, bool):
        raise claim["goods"].expected("true or false")
    reports, quantities = read_costs(claim["costs"])
    lottery = read_lottery(claim["lottery"], len(reports), quantities)
    agent = claim["agent"].integer(0, len(reports) - 1)
    how = check_breach(Run(claim, evidence, reports, quantities, lottery, agent, goods))
    given = f"this lottery over allocations of {instance(reports, goods)}"
    return f"A mechanism that gives {given} {how}; that any code gives it is not checked"


def tie(run: Run) -> str:
    lie, honest, agent = run.claim["lie"], run.lottery, run.agent
    lie.require(lie.scaled(len(run.quantities)) != run.hers, "is the truth")
    lying = read_lottery(run.claim["lottery_after_lie"], len(run.reports), run.quantities)
    own, after = (dot(run.hers.costs, lottery.shares[agent]) for lottery in (honest, lying))
    lie.require(run.worse(own * lying.scale, after * honest.scale), "gains nothing")
    return f"and the other when agent {agent} tells this lie is not truthful in expectation"


def ef(run: Run) -> str:
    other = run.claim["other"].integer(0, len(run.reports) - 1)
    own, theirs = (dot(run.hers.costs, run.lottery.shares[i]) for i in (run.agent, other))
    run.claim["other"].require(run.worse(own, theirs), "is not envied")
    return f"is not envy-free ex ante: agent {run.agent} envies agent {other}"


def prop(run: Run) -> str:
    own, total = dot(run.hers.costs, run.lottery.shares[run.agent]), sum(run.hers.costs)
    unfair = run.worse(own * len(run.reports), total * run.lottery.scale)
    run.claim["agent"].require(unfair, "has her proportional share")
    return f"is not proportional ex ante for agent {run.agent}"


def equal_marginal(run: Run) -> str:
    agents, chore = len(run.reports), run.claim["chore"].integer(0, len(run.quantities) - 1)
    unequal = run.lottery.shares[run.agent][chore] * agents != run.lottery.scale
    run.claim["chore"].require(unequal, "has chance 1/n")
    item = f"{'good' if run.goods else 'chore'} {chore}"
    return f"is not equal-marginal: agent {run.agent}'s chance of {item} is not 1/{agents}"


def mms(run: Run) -> str:
    """No partition's worst bundle is better than her share."""
    ratio, worst_of = run.claim["ratio"].nonnegative(), min if run.goods else max
    partition = read_allocation(run.evidence["partition"], len(run.reports), run.quantities)
    worst = worst_of(run.hers.of(allocation[run.agent]) for allocation in run.lottery.allocations)
    beyond = run.worse(worst, ratio * worst_of(map(run.hers.of, partition)))
    run.claim["ratio"].require(
        beyond, "is not shown missed" if run.goods else "is not shown exceeded"
    )
    gets = f"give agent {run.agent} less" if run.goods else f"cost agent {run.agent} more"
    return f"can {gets} than {show(ratio)} times her maximin share"


def envy_up_to(run: Run, name: str, removed: Callable[[list[int]], int]) -> str:
    other = run.claim["other"].integer(0, len(run.reports) - 1)

    def is_left(own: list[int], theirs: list[int]) -> bool:
        heavy, light = (theirs, own) if run.goods else (own, theirs)
        items = [run.hers.costs[e] for e in heavy]
        return bool(items) and sum(items) - removed(items) > run.hers.of(light)

    left = any(is_left(given[run.agent], given[other]) for given in run.lottery.allocations)
    run.claim["other"].require(left, "is not envied that much in any outcome")
    return f"has an outcome that is not {name}: agent {run.agent} envies agent {other}"


def prop1(run: Run) -> str:
    costs, total = run.hers.costs, sum(run.hers.costs)

    def best_changes() -> Iterator[int]:
        for allocation in run.lottery.allocations:
            own = allocation[run.agent]
            if run.goods:
                outside = set(range(len(costs))) - set(own)
                yield run.hers.of(own) + max((costs[e] for e in outside), default=0)
            else:
                yield run.hers.of(own) - max((costs[e] for e in own), default=0)

    unfair = any(run.worse(best * len(run.reports), total) for best in best_changes())
    run.claim["agent"].require(unfair, "is within one item of her share in every outcome")
    return f"has an outcome that is not PROP1 for agent {run.agent}"


def po(run: Run) -> str:
    node = run.evidence["better"]
    better = list(
        map(Report.of, run.reports, read_allocation(node, len(run.reports), run.quantities))
    )
    outcomes = (list(map(Report.of, run.reports, given)) for given in run.lottery.allocations)
    dominated = any(
        run.worse(now[run.agent], better[run.agent]) and not any(map(run.worse, better, now))
        for now in outcomes
    )
    node.require(dominated, "improves on no outcome")
    return f"has an outcome that is not Pareto optimal: agent {run.agent} can gain, and none lose"


# For each property: its check, and the further keys of its claim.
BREACHES: dict[str, tuple[Callable[[Run], str], list[str]]] = {
    "tie": (tie, ["lie", "lottery_after_lie"]),
    "ef": (ef, ["other"]),
    "equal-marginal": (equal_marginal, ["chore"]),
    "mms": (mms, ["ratio"]),
    "ef1": (lambda run: envy_up_to(run, "EF1", max), ["other"]),
    "efx": (lambda run: envy_up_to(run, "EFX", min), ["other"]),
    "prop": (prop, []),
    "prop1": (prop1, []),
    "po": (po, []),
}
