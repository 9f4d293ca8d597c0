"""A property on symbols: every condition on the costs under which a lottery would break it."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from mechanisms.core.allocation import Allocation, allocate
from verify.symbolic.cells import Literal
from verify.symbolic.explorer import Explorer

from ..calling.outputs import Outcomes
from ..cases.improvements import TooHard
from ..definitions import PROPERTIES, ExAnte
from ..runs import Bundle, Run

_MAX_ALLOCATIONS = 20_000
_MAX_KEPT = 500_000


class Suspects(NamedTuple):
    conditions: list[tuple[Literal, ...]]
    bundles: list[tuple[int, Bundle]]  # to hold against their agents' shares


class _Noting(Run):
    def __init__(self, explorer: Explorer, goods: bool, outcomes: Outcomes) -> None:
        super().__init__(explorer.costs, goods)
        self._explorer, self._outcomes, self.noted = explorer, outcomes, Suspects([], [])

    @property
    def outcomes(self) -> Outcomes:
        return self._outcomes

    def where(self, positive: Iterable[Fraction], nonnegative: Iterable[Fraction] = ()) -> bool:
        if (literals := self._explorer.literals(positive, nonnegative)) is not None:
            self.noted.conditions.append(literals)
        return False

    def beyond_share(self, agent: int, bundle: Bundle) -> None:
        self.noted.bundles.append((agent, bundle))

    def alternatives(self, allocation: Allocation) -> Iterable[Allocation]:
        agents, chores = len(self.agents), len(self.chores)
        if agents**chores > _MAX_ALLOCATIONS:
            raise TooHard(f"there are more than {_MAX_ALLOCATIONS:,} allocations to compare with")
        owners = product(self.agents, repeat=chores)
        return (allocate(agents, chores, zip(each, self.chores)) for each in owners)


class Conditions:
    """Many paths give the same lottery or outcome, so what it is suspected of is kept."""

    def __init__(self, explorer: Explorer, goods: bool) -> None:
        self._explorer, self._goods = explorer, goods
        self._kept: dict[tuple[str, object], Suspects] = {}
        self._size = 0

    def suspects(self, claim: str, outcomes: Outcomes, key: object) -> list[Suspects]:
        """`key` stands for the lottery, or is None if its probabilities depend on the costs."""
        if self._size > _MAX_KEPT:
            self._kept, self._size = {}, 0
        if isinstance(PROPERTIES[claim], ExAnte):
            return [self._of(claim, key, outcomes)]
        return [self._of(claim, given, [(Fraction(1), given)]) for _, given in outcomes]

    def _of(self, claim: str, key: object, outcomes: Outcomes) -> Suspects:
        if key is None or (claim, key) not in self._kept:
            run, forks = _Noting(self._explorer, self._goods, outcomes), len(self._explorer.trail)
            kind = PROPERTIES[claim]
            faults = (
                kind.faults(run) if isinstance(kind, ExAnte) else kind.faults(run, outcomes[0][1])
            )
            if any(faults) or len(self._explorer.trail) > forks:
                raise RuntimeError(f"the definition of {claim} compares costs without `where`")
            self._kept[claim, key] = run.noted
            self._size += 1 + len(run.noted.conditions)
        return self._kept[claim, key]
