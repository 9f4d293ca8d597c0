"""Whether one input breaks a claim, decided on plain Fractions."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from mechanisms import Share, maximin_share
from mechanisms.core.allocation import Allocation
from mechanisms.core.certify import elementary_bound
from mechanisms.core.costs import exact_row
from mechanisms.core.rationals import as_fraction, is_rounded_float

from ..calling.outputs import Mechanism, Misbehaved, Outcomes, distribution, lottery_of
from ..definitions import PROPERTIES, ExAnte
from ..domains import Domain
from ..questions import OUTPUT, Setting
from ..runs import Bundle, Fault, Missed, Run
from .improvements import TooHard, improvement
from .max_min import MaxMin, max_min_share, upper_bound

Row = tuple[Fraction, ...]
_ROUNDING = "; its probabilities look like rounded floats, so try Fractions"
# Each field is the first of these facts that the fault has, or else the default.
_FIELDS: dict[str, tuple[tuple[str, ...], object]] = {
    "agent": (("agent",), 0),
    "value": (("expected_cost", "cost", "probability"), Fraction(0)),
    "limit": (("better_cost", "mms", "share"), Fraction(0)),
    "other": (("other", "chore", "place"), 0),
    "ratio": (("ratio",), None),
    "partition": (("partition",), ()),
    "error": (("error",), ""),
}


class Case(NamedTuple):
    """An input: true costs, and perhaps one agent's lie."""

    costs: tuple[Row, ...]
    liar: int | None = None
    lie: Row = ()

    @staticmethod
    def of(
        costs: Sequence[Sequence[Fraction]], liar: int | None = None, lie: Sequence[Fraction] = ()
    ) -> "Case":
        return Case(tuple(map(tuple, costs)), liar, tuple(lie))

    def reported(self) -> tuple[Row, ...]:
        return tuple(
            self.lie if agent == self.liar else row for agent, row in enumerate(self.costs)
        )

    def is_inside(self, domain: Domain) -> bool:
        return domain.contains(self.costs) and (
            self.liar is None or domain.allows(self.costs, self.liar, self.lie)
        )


@dataclass(frozen=True)
class Counterexample:
    claim: str
    case: Case
    fault: Fault
    outcomes: Outcomes
    lying_outcomes: Outcomes | None = None
    outcome: Allocation | None = None  # the one at fault, if the claim is about every outcome
    goods: bool = False
    domain: tuple[str, ...] = ()  # its built-in part

    def __getattr__(self, name: str) -> Any:
        """The fields that programs may have read through `ClaimResult.counterexample`."""
        if name not in _FIELDS:
            raise AttributeError(f"a counterexample has no {name!r}")
        keys, default = _FIELDS[name]
        facts = {"agent": self.fault.agent or 0, **self.fault.facts}
        if self.claim == "equal-marginal":
            facts["share"] = Fraction(1, len(self.case.costs))
        if self.outcome is not None:
            facts["place"] = [allocation for _, allocation in self.outcomes].index(self.outcome)
        return next((facts[key] for key in keys if key in facts), default)


class Trial(Run):
    """One case, run once for all the claims."""

    def __init__(self, mechanism: Mechanism, case: Case, setting: Setting) -> None:
        super().__init__(case.costs, setting.goods)
        self.mechanism, self.case, self.setting = mechanism, case, setting

    def counterexample(self, claim: str) -> Counterexample | None:
        """To that claim, or one that shows the mechanism misbehaving."""
        lying = self._lying if claim == "tie" else None
        for trial in filter(None, (self, lying)):
            try:
                _ = trial.outcomes
            except Misbehaved as error:
                how = re.sub("^chore", self.item, str(error))
                fault = Fault(None, f"the mechanism is at fault: {how}", (), {"error": how})
                return Counterexample(OUTPUT, Case(trial.case.costs), fault, [], goods=self.goods)
        for fault, outcome in () if claim == OUTPUT else self._faults(claim):
            if outcome is None and any(is_rounded_float(p) for p, _ in self.outcomes):
                fault = fault._replace(sentence=fault.sentence + _ROUNDING)
            case = self.case if lying else Case(self.case.costs)
            after, domain = lying.outcomes if lying else None, self.setting.domain.built_in
            return Counterexample(
                claim, case, fault, self.outcomes, after, outcome, self.goods, domain
            )
        return None

    def _faults(self, claim: str) -> Iterator[tuple[Fault, Allocation | None]]:
        if predicate := self.setting.own_claims.get(claim):
            for outcome in self._allocations:
                if not predicate(self.costs, outcome):
                    lines = self.everyones("agent {}'s bundle", outcome)
                    yield Fault(None, f"{claim} is false of an outcome", lines), outcome
        elif isinstance(built_in := PROPERTIES[claim], ExAnte):
            yield from ((fault, None) for fault in built_in.faults(self))
        else:
            for outcome in self._allocations:
                yield from ((fault, outcome) for fault in built_in.faults(self, outcome))

    @cached_property
    def outcomes(self) -> Outcomes:
        return lottery_of(self.mechanism, self.costs)

    def where(self, positive: Iterable[Fraction], nonnegative: Iterable[Fraction] = ()) -> bool:
        return all(x > 0 for x in positive) and all(x >= 0 for x in nonnegative)

    def alternatives(self, allocation: Allocation) -> Iterable[Allocation]:
        return filter(None, [improvement(self.costs, allocation, self.goods)])

    def lie(self) -> tuple[int, Run] | None:
        return None if self.case.liar is None or not self._lying else (self.case.liar, self._lying)

    def rivals(self) -> Iterable[int]:
        return self._distinct_rivals

    def beyond_share(self, agent: int, bundle: Bundle) -> Missed | None:
        ratio, own = self.setting.ratio, self.cost(agent, bundle)
        if ratio is None or self.worse(own, ratio * self.bounds[agent]) <= 0:
            return None
        share = self._share(agent)
        reached, possible = (share.low, share.high) if self.goods else (share.high, share.low)
        if self.worse(own, ratio * reached) > 0:
            return Missed(ratio, reached, share.partition, reached == possible)
        if self.worse(own, ratio * possible) > 0:
            raise TooHard("the search for a maximin share reached its limit; try fewer goods")
        return None

    def worst_ratio(self, so_far: Fraction | None) -> Fraction | None:
        for agent, bound in enumerate(self.bounds):
            own = self.worst_bundle(agent)
            if bound and (so_far is None or self.worse(own, so_far * bound) > 0):
                share = self._share(agent).low
                so_far = self.setting.worst(so_far, own / share if share else None)
        return so_far

    def worst_bundle(self, agent: int) -> Fraction:
        costs = (self.cost(agent, allocation[agent]) for allocation in self._allocations)
        return min(costs) if self.goods else max(costs)

    @cached_property
    def bounds(self) -> list[Fraction]:
        """For each agent, a number that is at least as good as her share, found without search."""
        agents = len(self.agents)
        if self.goods:
            return [upper_bound(row, agents) for row in self.costs]
        return [as_fraction(elementary_bound(exact_row(row), agents)) for row in self.costs]

    def _share(self, agent: int) -> Share | MaxMin:
        return _share(self.case.costs[agent], len(self.agents), self.goods)

    @cached_property
    def _allocations(self) -> list[Allocation]:
        return list(distribution(self.outcomes))

    @cached_property
    def _distinct_rivals(self) -> list[int]:
        return list({tuple(row): agent for agent, row in enumerate(self.chances)}.values())

    @cached_property
    def _lying(self) -> "Trial | None":
        if self.case.liar is None:
            return None
        return Trial(self.mechanism, Case(self.case.reported()), self.setting)


@lru_cache(maxsize=4096)
def _share(row: Row, agents: int, goods: bool) -> Share | MaxMin:
    return max_min_share(row, agents) if goods else maximin_share(row, agents)
