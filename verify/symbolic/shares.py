"""A bundle's cost against the true MMS, over a whole path."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import z3

from verify.smt import Formula, Term, fraction_in, real, splits_within, total

from .cells import Cell
from .explorer import Explorer, Rows
from .partitions import stays_within
from .queries import Unknown

_BISECTIONS = 50


class Shares:
    """`mms` ranges over all values at or above the MMS, so what holds for them holds for it."""

    def __init__(self, explorer: Explorer) -> None:
        self.explorer, self.space, self.mms = explorer, explorer.space, z3.Real("mms")
        self._partitions = [splits_within(r, self.space.agents, self.mms) for r in self.space.rows]
        self._excesses: dict[tuple[int, Sequence[int], Fraction], Formula] = {}

    def where_beyond(self, agent: int, bundle: tuple[int, ...], ratio: Fraction) -> Rows | None:
        """Costs on this path at which the bundle exceeds that ratio, if there are any."""
        if self._model_above(agent, bundle, ratio) is None:
            return None
        return self.explorer.example(self._query(agent, bundle, ratio))

    def worst_with(self, agent: int, bundle: tuple[int, ...], ratio: Fraction | None) -> Fraction:
        """The larger of `ratio` and the supremum of the bundle's ratio on this path."""
        ratio = ratio or Fraction(0)
        while (model := self._model_above(agent, bundle, ratio)) is not None:
            cell = self.explorer.cells[agent]
            if cell.linear:
                best = self._linear_supremum(cell, agent, bundle, self._loads(agent, model))
            else:
                best = self._nonlinear_supremum(agent, bundle, ratio, model)
            if best <= ratio:
                raise Unknown("Z3 did not find the worst ratio; give a ratio to prove instead")
            ratio = best
        return ratio

    def _model_above(self, agent: int, bundle: tuple[int, ...], ratio: Fraction) -> Any | None:
        cell, question = self.explorer.cells[agent], (agent, bundle, *ratio.as_integer_ratio())
        if question in cell.settled:
            return None
        model = None
        if cell.cone is None or not stays_within(cell.cone, bundle, ratio, self.space.agents):
            model = self.space.oracle.model(self._query(agent, bundle, ratio), cell.linear)
        if model is None:
            cell.settled.add(question)
        return model

    def _query(self, agent: int, bundle: tuple[int, ...], ratio: Fraction) -> list[Formula]:
        if (agent, bundle, ratio) not in self._excesses:
            self._excesses[agent, bundle, ratio] = (
                self._cost(agent, bundle) > real(ratio) * self.mms
            )
        region = self.space.formulas(self.explorer.cells[agent])
        return [*region, self._partitions[agent], self._excesses[agent, bundle, ratio]]

    def _cost(self, agent: int, bundle: Sequence[int]) -> Term:
        return total([self.space.rows[agent][chore] for chore in bundle])

    def _loads(self, agent: int, model: Any) -> list[Term]:
        """The costs of the bundles in the model's partition."""
        bundles: list[list[int]] = [[] for _ in range(self.space.agents)]
        for chore in range(self.space.chores):
            places = enumerate(z3.BoolVector(f"in{chore}", min(len(bundles), chore + 1)))
            bundles[next(j for j, flag in places if z3.is_true(model.eval(flag, True)))].append(
                chore
            )
        return [self._cost(agent, bundle) for bundle in bundles]

    def _linear_supremum(
        self, cell: Cell, agent: int, bundle: Sequence[int], loads: list[Term]
    ) -> Fraction:
        """Scale the MMS to 1. A nonempty convex cell has the same supremum as its closure."""
        optimizer = z3.Optimize()
        optimizer.add(*self.space.scaled_closure(cell), *(load <= 1 for load in loads))
        optimizer.maximize(self._cost(agent, bundle))
        if optimizer.check() != z3.sat:
            return Fraction(0)
        return fraction_in(optimizer.model(), self._cost(agent, bundle))

    def _nonlinear_supremum(
        self, agent: int, bundle: tuple[int, ...], low: Fraction, model: Any
    ) -> Fraction:
        """Close in on a simple fraction, then show that it is reached or approached."""
        high = Fraction(self.space.agents)
        for _ in range(_BISECTIONS):
            middle = _simplest_between(low, high)
            above = self._model_above(agent, bundle, middle)
            low, high, model = (low, middle, model) if above is None else (middle, high, above)
        cell, cost = self.explorer.cells[agent], self._cost(agent, bundle)
        region = [*self.space.formulas(cell), self.mms > 0]
        reached = [*region, self._partitions[agent], cost >= real(high) * self.mms]
        if self.space.oracle.model(reached, linear=False) is not None:
            return high
        fits = [load <= self.mms for load in self._loads(agent, model)]
        less = z3.Real("less")
        bounded = z3.Implies(z3.And(*region, *fits), cost <= less * self.mms)
        gap = [less < real(high), z3.ForAll([*self.space.variables, self.mms], bounded)]
        return high if self.space.oracle.model(gap, linear=False) is None else Fraction(0)


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """
    >>> str(_simplest_between(Fraction(5, 4), Fraction(3, 2)))
    '4/3'
    """
    whole = math.floor(low)
    if whole + 1 < high:
        return Fraction(whole + 1)
    if low == whole:
        return whole + Fraction(1, math.floor(1 / (high - whole)) + 1)
    return whole + 1 / _simplest_between(1 / (high - whole), 1 / (low - whole))
