"""Each property, once: for chores and goods, on plain numbers and on symbols.

To add one, write a function that yields its faults, and list it in `PROPERTIES`. To have its
counterexamples certified too, give the checker its own definition, in certificates/violations.py.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import permutations, product
from typing import NamedTuple

from mechanisms.core.allocation import Allocation

from .runs import Bundle, Fault, Line, Run


class ExAnte(NamedTuple):
    """A property of the lottery."""

    faults: Callable[[Run], Iterator[Fault]]


class ExPost(NamedTuple):
    """A property of every outcome."""

    faults: Callable[[Run, Allocation], Iterator[Fault]]


def tie(run: Run) -> Iterator[Fault]:
    if (lie := run.lie()) is None:
        return
    agent, lying = lie
    honest, after = (run.expected(agent, each.chances[agent]) for each in (run, lying))
    if run.where([run.worse(honest, after)]):
        moves = "raises" if run.goods else "lowers"
        yield Fault(
            agent,
            f"agent {agent} {moves} her expected {run.number} from {honest} to {after} by lying",
            [
                Line(f"agent {agent}'s lie", lying.costs[agent]),
                Line("her chances, truthful", run.chances[agent], honest),
                Line("her chances, lying", lying.chances[agent], after),
            ],
            {"lie": lying.costs[agent], "expected_cost": honest, "better_cost": after},
        )


def ef(run: Run) -> Iterator[Fault]:
    for agent in run.agents:
        own = run.expected(agent, run.chances[agent])
        for other in run.rivals():
            theirs = run.expected(agent, run.chances[other])
            if run.where([run.worse(own, theirs)]):
                amounts = (
                    f"{own}, but {theirs}" if run.goods else f"to pay {own}, but only {theirs}"
                )
                yield Fault(
                    agent,
                    f"agent {agent} expects {amounts} for agent {other}'s bundle",
                    [_chances(run, agent, own), _chances(run, other, theirs)],
                    {"other": other, "expected_cost": own, "better_cost": theirs},
                )


def prop(run: Run) -> Iterator[Fault]:
    for agent in run.agents:
        own, fair = run.expected(agent, run.chances[agent]), run.fair_share(agent)
        if run.where([run.worse(own, fair)]):
            yield Fault(
                agent,
                f"agent {agent} expects a {run.number} of {own}; her proportional share is {fair}",
                [_chances(run, agent, own)],
                {"expected_cost": own, "share": fair},
            )


def equal_marginal(run: Run) -> Iterator[Fault]:
    """Each chore's chances sum to 1, so if none is above 1/n, all are equal to it."""
    equal = Fraction(1, len(run.agents))
    for agent, chore in product(run.agents, run.chores):
        if run.where([(chance := run.chances[agent][chore]) - equal]):
            yield Fault(
                agent,
                f"agent {agent} gets {run.item} {chore} with probability {chance}, not {equal}",
                [_chances(run, agent, "")],
                {"chore": chore, "probability": chance},
            )


def mms(run: Run, outcome: Allocation) -> Iterator[Fault]:
    for agent, bundle in enumerate(outcome):
        if missed := run.beyond_share(agent, bundle):
            ratio, share, partition, is_exact = missed
            own, side = run.cost(agent, bundle), "below" if run.goods else "above"
            parts = [(f"her MMS partition, part {k + 1}", p) for k, p in enumerate(partition)]
            yield Fault(
                agent,
                f"agent {agent} can get {run.listed(bundle)} at {run.number} {own}, {side} "
                f"{ratio} times her MMS of {'' if is_exact else 'at least '}{share}",
                [run.held(name, agent, part) for name, part in [("her bundle", bundle), *parts]],
                dict(ratio=ratio, bundle=bundle, cost=own, mms=share, partition=partition),  # noqa: C408
            )


def ef1(run: Run, outcome: Allocation) -> Iterator[Fault]:
    for agent, other, envy, removable in _comparisons(run, outcome):
        if removable and run.where(envy - run.costs[agent][e] for e in removable):
            yield _envy(run, outcome, agent, other, f"whichever {run.item} is removed")


def efx(run: Run, outcome: Allocation) -> Iterator[Fault]:
    for agent, other, envy, removable in _comparisons(run, outcome):
        for e in removable:
            if run.where([envy - run.costs[agent][e]]):
                yield _envy(run, outcome, agent, other, f"even without {run.item} {e}")


def prop1(run: Run, outcome: Allocation) -> Iterator[Fault]:
    for agent, bundle in enumerate(outcome):
        own, fair = run.cost(agent, bundle), run.fair_share(agent)
        excess = run.worse(own, fair)
        changes = sorted({*run.chores} - {*bundle}) if run.goods else bundle
        if changes and run.where(excess - run.costs[agent][e] for e in changes):
            change = "good is added" if run.goods else "chore is removed"
            yield Fault(
                agent,
                f"agent {agent} can get {run.listed(bundle)} at {run.number} {own}, which misses "
                f"her proportional share of {fair} whichever {change}",
                [run.held("her bundle", agent, bundle)],
                {"bundle": bundle, "cost": own, "share": fair},
            )


def po(run: Run, outcome: Allocation) -> Iterator[Fault]:
    for better in run.alternatives(outcome):
        gains = [run.worse(run.cost(i, outcome[i]), run.cost(i, better[i])) for i in run.agents]
        for agent in run.agents:
            if run.where([gains[agent]], nonnegative=gains):
                now = run.everyones("agent {}'s bundle", outcome)
                yield Fault(
                    agent,
                    f"another allocation is better for agent {agent}, and worse for no one",
                    [*now, *run.everyones("agent {} could get", better)],
                    {"better": better},
                )


def _chances(run: Run, agent: int, total: object) -> Line:
    return Line(f"agent {agent}'s chances", run.chances[agent], total)


def _comparisons(run: Run, outcome: Allocation) -> Iterator[tuple[int, int, Fraction, Bundle]]:
    """By how much each agent envies each other, and the bundle that may lose an item."""
    for agent, other in permutations(run.agents, 2):
        envy = run.worse(run.cost(agent, outcome[agent]), run.cost(agent, outcome[other]))
        yield agent, other, envy, outcome[other if run.goods else agent]


def _envy(run: Run, outcome: Allocation, agent: int, other: int, despite: str) -> Fault:
    bundles = {"her bundle": outcome[agent], f"agent {other}'s bundle, to her": outcome[other]}
    return Fault(
        agent,
        f"agent {agent} can envy agent {other}, {despite}",
        [run.held(label, agent, bundle) for label, bundle in bundles.items()],
        {"other": other},
    )


PROPERTIES: dict[str, ExAnte | ExPost] = {
    "tie": ExAnte(tie),
    "ef": ExAnte(ef),
    "mms": ExPost(mms),
    "equal-marginal": ExAnte(equal_marginal),
    "ef1": ExPost(ef1),
    "efx": ExPost(efx),
    "prop": ExAnte(prop),
    "prop1": ExPost(prop1),
    "po": ExPost(po),
}
