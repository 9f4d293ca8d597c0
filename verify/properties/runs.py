"""What a property is written against: the costs, a mechanism's lottery on them, and questions.

On plain numbers a question is answered. On symbols it is noted and answered "no", so the same code
lists every way in which the property could fail. It must not compare costs in any other way.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from mechanisms.core.allocation import Allocation

from .calling.outputs import Outcomes, expected_cost, marginals_of

Bundle = tuple[int, ...]


class Line(NamedTuple):
    """A line of a counterexample's table: a cell for each chore, and a total."""

    label: str
    cells: Sequence[object]
    total: object = ""


class Fault(NamedTuple):
    """`facts` go into the JSON, and into the certificate if its format has a place for them."""

    agent: int | None
    sentence: str
    lines: Sequence[Line] = ()
    facts: dict[str, Any] = {}  # noqa: RUF012


class Missed(NamedTuple):
    """A bundle is beyond `ratio` times her share, as the partition shows."""

    ratio: Fraction
    share: Fraction
    partition: Allocation
    is_exact: bool = True  # otherwise the share may be better still


class Run(ABC):
    def __init__(self, costs: Sequence[Sequence[Fraction]], goods: bool) -> None:
        self.costs, self.goods = costs, goods
        self.agents, self.chores = range(len(costs)), range(len(costs[0]))
        self.item, self.number = nouns(goods)
        self._totals: dict[tuple[int, Bundle], Fraction] = {}

    @property
    @abstractmethod
    def outcomes(self) -> Outcomes: ...

    @abstractmethod
    def where(self, positive: Iterable[Fraction], nonnegative: Iterable[Fraction] = ()) -> bool:
        """Whether all of the first are positive, and none of the second is negative."""

    @abstractmethod
    def beyond_share(self, agent: int, bundle: Bundle) -> Missed | None: ...

    @abstractmethod
    def alternatives(self, allocation: Allocation) -> Iterable[Allocation]:
        """If any allocation is a Pareto improvement on it, one of these is."""

    def lie(self) -> "tuple[int, Run] | None":
        """A liar, and the run on what she reports."""
        return None

    def rivals(self) -> Iterable[int]:
        """Every agent, or one for each distinct row of chances."""
        return self.agents

    @cached_property
    def chances(self) -> list[list[Fraction]]:
        return marginals_of(self.outcomes, len(self.chores))

    def cost(self, agent: int, bundle: Bundle) -> Fraction:
        if (key := (agent, bundle)) not in self._totals:
            self._totals[key] = sum((self.costs[agent][e] for e in bundle), Fraction(0))
        return self._totals[key]

    def expected(self, agent: int, chances: Sequence[Fraction]) -> Fraction:
        return expected_cost(self.costs[agent], chances)

    def fair_share(self, agent: int) -> Fraction:
        return self.cost(agent, tuple(self.chores)) / len(self.agents)

    def worse(self, one: Fraction, other: Fraction) -> Fraction:
        """By how much the first is worse than the second."""
        return other - one if self.goods else one - other

    def held(self, label: str, agent: int, bundle: Bundle) -> Line:
        cells = [self.costs[agent][e] if e in bundle else "-" for e in self.chores]
        return Line(label, cells, self.cost(agent, bundle))

    def everyones(self, label: str, allocation: Allocation) -> list[Line]:
        return [self.held(label.format(i), i, bundle) for i, bundle in enumerate(allocation)]

    def listed(self, bundle: Bundle) -> str:
        numbers = ", ".join(map(str, bundle))
        return f"{self.item}{'s' * (len(bundle) > 1)} {numbers}" if bundle else "nothing"


def nouns(goods: bool) -> tuple[str, str]:
    return ("good", "value") if goods else ("chore", "cost")
