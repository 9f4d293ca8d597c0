"""A bundle's value against the true max-min share, over a whole path."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import z3

from verify.smt import Formula, Term, every, fraction_in, real, some, total

from .explorer import Explorer, Rows
from .queries import Unknown


class GoodsShares:
    """`mms` ranges over the positive values up to the share: what holds for them holds for it."""

    def __init__(self, explorer: Explorer) -> None:
        self.explorer, self.space, self.mms = explorer, explorer.space, z3.Real("mms")
        agents, goods = self.space.agents, range(self.space.chores)
        self._places = [z3.BoolVector(f"in{good}", min(agents, good + 1)) for good in goods]
        self._partitions = [self._splits_above(row) for row in self.space.rows]

    def where_beyond(self, agent: int, bundle: tuple[int, ...], ratio: Fraction) -> Rows | None:
        """Values on this path at which the bundle falls short of that ratio, if there are any."""
        if self._model_below(agent, bundle, ratio) is None:
            return None
        return self.explorer.example(self._query(agent, bundle, ratio))

    def worst_with(
        self, agent: int, bundle: tuple[int, ...], ratio: Fraction | None
    ) -> Fraction | None:
        """The smaller of `ratio` and the infimum on this path. None while every share is 0."""
        while (model := self._model_below(agent, bundle, ratio)) is not None:
            cell = self.explorer.cells[agent]
            least = self._linear_infimum(agent, bundle, model) if cell.linear else None
            if least is None or (ratio is not None and least >= ratio):
                raise Unknown("Z3 did not find the worst ratio; give a ratio to prove instead")
            ratio = least
        return ratio

    def _splits_above(self, row: Sequence[Term]) -> Formula:
        parts = [z3.RealVector(f"in{e}_part", len(place)) for e, place in enumerate(self._places)]
        rules = [self.mms > 0]
        for j in range(self.space.agents):
            rules.append(total([part[j] for part in parts if j < len(part)]) >= self.mms)
        for value, place, part in zip(row, self._places, parts):
            rules += [some(place), total(part) == value, *(amount >= 0 for amount in part)]
            rules += [z3.Implies(here, amount >= value) for here, amount in zip(place, part)]
        return every(rules)

    def _model_below(
        self, agent: int, bundle: tuple[int, ...], ratio: Fraction | None
    ) -> Any | None:
        cell, question = self.explorer.cells[agent], ("below", agent, bundle, ratio)
        if question in cell.settled:
            return None
        model = self.space.oracle.model(self._query(agent, bundle, ratio), cell.linear)
        if model is None:
            cell.settled.add(question)
        return model

    def _query(self, agent: int, bundle: Sequence[int], ratio: Fraction | None) -> list[Formula]:
        short = [] if ratio is None else [self._value(agent, bundle) < real(ratio) * self.mms]
        return [*self.space.formulas(self.explorer.cells[agent]), self._partitions[agent], *short]

    def _value(self, agent: int, bundle: Sequence[int]) -> Term:
        return total([self.space.rows[agent][good] for good in bundle])

    def _linear_infimum(self, agent: int, bundle: Sequence[int], model: Any) -> Fraction | None:
        """Scale the share to 1, for the model's partition."""
        parts: list[list[int]] = [[] for _ in range(self.space.agents)]
        for good, place in enumerate(self._places):
            chosen = next(j for j, flag in enumerate(place) if z3.is_true(model.eval(flag, True)))
            parts[chosen].append(good)
        optimizer, value = z3.Optimize(), self._value(agent, bundle)
        optimizer.add(*self.space.scaled_closure(self.explorer.cells[agent]))
        optimizer.add(*(self._value(agent, part) >= 1 for part in parts))
        optimizer.minimize(value)
        return fraction_in(optimizer.model(), value) if optimizer.check() == z3.sat else None
