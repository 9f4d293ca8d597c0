"""Whether one input breaks a claim, decided on plain Fractions."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple

from mechanisms import Share, maximin_share
from mechanisms.allocation import Allocation
from mechanisms.certify import elementary_bound
from mechanisms.costs import exact_row
from mechanisms.rationals import as_fraction

from .outputs import Mechanism, Misbehaved, Outcomes, expected_cost, lottery_of, marginals_of

CLAIMS = ("tie", "ef", "mms", "equal-marginal")
OUTPUT = "output"  # stands for every claim: none holds of something that is no lottery
Row = tuple[Fraction, ...]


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


@dataclass(frozen=True)
class Counterexample:
    """`value` is what the agent gets, and `limit` is what the claim compares it with."""

    claim: str
    case: Case
    outcomes: Outcomes
    agent: int = 0
    value: Fraction = Fraction(0)
    limit: Fraction = Fraction(0)
    other: int = 0  # the agent envied, the chore, or the outcome that is too dear
    lying_outcomes: Outcomes | None = None
    ratio: Fraction | None = None
    partition: Allocation = ()
    error: str = ""


class Trial:
    """One case, run once for all the claims."""

    def __init__(self, mechanism: Mechanism, case: Case, ratio: Fraction | None) -> None:
        self.mechanism, self.case, self.ratio = mechanism, case, ratio
        self.agents, self.chores = len(case.costs), len(case.costs[0])

    def counterexample(self, claim: str) -> Counterexample | None:
        """To that claim, or one that shows the mechanism misbehaving."""
        searches: dict[str, Callable[[], Iterator[Counterexample]]] = {
            "tie": self._profitable_lie,
            "ef": self._envy,
            "mms": self._excess,
            "equal-marginal": self._unequal_marginal,
            OUTPUT: lambda: iter(()),
        }
        try:
            _ = self.outcomes
        except Misbehaved as error:
            return Counterexample(OUTPUT, Case(self.case.costs), [], error=str(error))
        return next(searches[claim](), None)

    @cached_property
    def outcomes(self) -> Outcomes:
        return lottery_of(self.mechanism, self.case.costs)

    @cached_property
    def _marginals(self) -> list[list[Fraction]]:
        return marginals_of(self.outcomes, self.chores)

    def worst_ratio(self, so_far: Fraction) -> Fraction:
        for agent, cost, _ in self._dearest_bundles():
            if cost > so_far * self._cheap_bound(agent):
                so_far = max(so_far, cost / _share(self.case.costs[agent], self.agents).value)
        return so_far

    def _found(
        self, claim: str, agent: int, value: Fraction, limit: Fraction, other: int = 0
    ) -> Counterexample:
        case = self.case if claim == "tie" else Case(self.case.costs)
        return Counterexample(claim, case, self.outcomes, agent, value, limit, other)

    def _profitable_lie(self) -> Iterator[Counterexample]:
        liar = self.case.liar
        if liar is None:
            return
        try:
            lying = lottery_of(self.mechanism, self.case.reported())
        except Misbehaved as error:
            yield Counterexample(OUTPUT, Case(self.case.reported()), [], error=str(error))
            return
        row = self.case.costs[liar]
        honest_cost = expected_cost(row, self._marginals[liar])
        lying_cost = expected_cost(row, marginals_of(lying, self.chores)[liar])
        if lying_cost < honest_cost:
            yield replace(self._found("tie", liar, honest_cost, lying_cost), lying_outcomes=lying)

    def _envy(self) -> Iterator[Counterexample]:
        distinct = {tuple(chances): other for other, chances in enumerate(self._marginals)}
        for agent, row in enumerate(self.case.costs):
            own = expected_cost(row, self._marginals[agent])
            for chances, other in distinct.items():
                if (theirs := expected_cost(row, chances)) < own:
                    yield self._found("ef", agent, own, theirs, other)

    def _unequal_marginal(self) -> Iterator[Counterexample]:
        for agent, chances in enumerate(self._marginals):
            for chore, chance in enumerate(chances):
                if chance * self.agents != 1:
                    yield self._found(
                        "equal-marginal", agent, chance, Fraction(1, self.agents), chore
                    )

    def _excess(self) -> Iterator[Counterexample]:
        if self.ratio is None:
            return
        for agent, cost, outcome in self._dearest_bundles():
            if cost > self.ratio * self._cheap_bound(agent):
                share = _share(self.case.costs[agent], self.agents)
                if cost > self.ratio * share.value:
                    found = self._found("mms", agent, cost, share.value, outcome)
                    yield replace(found, ratio=self.ratio, partition=share.partition)

    def _dearest_bundles(self) -> Iterator[tuple[int, Fraction, int]]:
        for agent, row in enumerate(self.case.costs):
            places = {
                allocation[agent]: index for index, (_, allocation) in enumerate(self.outcomes)
            }
            costs = (
                (sum((row[e] for e in bundle), Fraction(0)), i) for bundle, i in places.items()
            )
            yield agent, *max(costs)

    def _cheap_bound(self, agent: int) -> Fraction:
        return as_fraction(elementary_bound(exact_row(self.case.costs[agent]), self.agents))


@lru_cache(maxsize=4096)
def _share(row: Row, agents: int) -> Share:
    return maximin_share(row, agents)
