"""Follows one path of a function at a time. Replaying its forks leads back to any branch."""

import sys
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NoReturn, TypeVar

from flint import fmpz_mpoly

from verify.blame import blamed_line
from verify.smt import Formula

from .cells import Cell, Space
from .polynomials import Terms
from .queries import Unknown, small_integer_model
from .symbols import Symbol, fractions_of_symbols, symbol

T = TypeVar("T")
Fork = tuple[Terms, bool]  # a polynomial, and whether it was taken to be positive
Trail = tuple[Fork, ...]
Rows = list[list[Fraction]]
_MAX_FORKS = 400
_MAX_CELLS = 400_000  # keeps a worker's memory under a gigabyte


class Unfollowable(BaseException):
    """Not an Exception, so that most handlers let it by; the explorer also remembers it."""


class Outside(BaseException):
    """The path lies outside the domain, so the function was not called."""


class Explorer:
    def __init__(
        self,
        agents: int,
        chores: int,
        same_order: bool = False,
        positive: bool = False,
        inside: Callable[[Any], object] | None = None,
    ) -> None:
        """The last three narrow the domain: rows never increase, no cost is 0, `inside` holds."""
        self.space, self._inside = Space(agents, chores, same_order, positive), inside
        unknowns = iter(self.space.generators)
        self.costs = [[symbol(self, next(unknowns)) for _ in range(chores)] for _ in range(agents)]
        self._falling = [*range(chores, 0, -1)] * agents
        self.cells: list[Cell] = []  # for each agent, the cell that this path confines her to
        self.trail: list[Fork] = []
        self.branches: list[Trail] = []  # the other sides of this path's new forks
        self._script: Trail = ()
        self._obstacle: str | None = None

    def paths(self, function: Callable[[Any], T]) -> Iterator[T]:
        """The function's value on every path. Between values, the explorer stands on that path."""
        pending: list[Trail] = [()]
        while pending:
            try:
                value = self.follow(function, pending.pop())
            except Outside:
                pass
            else:
                yield value
            pending += self.branches

    def follow(self, function: Callable[[Any], T], script: Trail) -> T:
        """Run it along those forks and then on to some end; raises Unfollowable if unsound."""
        if self.space.cell_count > _MAX_CELLS:
            self.space.forget_cells()
        self.cells, self.trail, self.branches = list(self.space.roots), [], []
        self._script, self._obstacle = script, None
        try:
            with fractions_of_symbols():
                if self._inside and not self._inside([list(row) for row in self.costs]):
                    raise Outside
                return function([list(row) for row in self.costs])
        finally:
            if self._obstacle is None and len(self.trail) < len(script):
                self._obstacle = "the function differs on replay: it stopped sooner"
            if self._obstacle is not None:
                raise Unfollowable(self._obstacle)

    def give_up(self, reason: str) -> NoReturn:
        self._obstacle = self._obstacle or f"{reason}{blamed_line(sys._getframe())}"
        raise Unfollowable(self._obstacle)

    def is_positive(self, polynomial: fmpz_mpoly) -> bool:
        degree = polynomial.total_degree()
        if degree < 1:
            return bool(polynomial.leading_coefficient() > 0)
        try:
            if degree == 1:
                return self._decide(polynomial)
            return self._by_factors(polynomial)
        except Unknown as error:
            self.give_up(str(error))
        except Exception as error:  # the function must never see, and swallow, a failure of ours
            self.give_up(f"the explorer failed with {type(error).__name__}")

    def is_expected_positive(self, polynomial: fmpz_mpoly) -> bool:
        """A guess from the order that the agents share, if any. It is the same on every replay."""
        return self.space.same_order and polynomial(*self._falling) > 0

    def _by_factors(self, polynomial: fmpz_mpoly) -> bool:
        """Comparing c/total with d/total then needs linear arithmetic only."""
        constant, factors = polynomial.factor()
        if len(factors) == 1 and factors[0][1] == 1:
            return self._decide(polynomial)
        positive = bool(constant > 0)
        for factor, power in factors:
            if not self._decide(factor):
                if not self._decide(-factor):
                    return False
                positive ^= power % 2 == 1
        return positive

    def _decide(self, polynomial: fmpz_mpoly) -> bool:
        atom = self.space.atom(polynomial)
        agents = atom.agents
        cell = self.cells[agents[0]] if len(agents) == 1 else self.cell_of(agents)
        no, yes = cell.splits.get(atom) or self.space.split(cell, atom)
        if no is None or yes is None:
            return no is None
        if len(self.trail) < len(self._script):
            terms, truth = self._script[len(self.trail)]
            if terms != atom.terms:
                self.give_up("the function differs on replay: it compares other costs")
        else:
            if len(self.trail) >= _MAX_FORKS:
                self.give_up(f"one run makes more than {_MAX_FORKS} undetermined comparisons")
            # Staying with the witness ends the run whenever it ends on plain numbers.
            truth = yes.witness is cell.witness
            self.branches.append((*self.trail, (atom.terms, not truth)))
        self.trail.append((atom.terms, truth))
        for agent in cell.agents:
            self.cells[agent] = yes if truth else no
        return truth

    def cell_of(self, agents: Sequence[int]) -> Cell:
        if len(agents) == 1:
            return self.cells[agents[0]]
        return self.space.join(self.cells[agent] for agent in agents)

    def witness(self) -> Rows | None:
        """Rational costs that take this path."""
        rows = [cell.witness[a] for a, cell in enumerate(self.cells) if cell.witness is not None]
        return [list(row) for row in rows] if len(rows) == len(self.cells) else None

    def where_positive(self, value: object) -> Rows | None:
        """Costs on this path at which the value is positive, if there are any."""
        if not isinstance(value, Symbol) or value.top.is_constant():
            return self.example([]) if value > 0 else None  # type: ignore[operator]
        atom = self.space.atom(value.top)
        cell = self.cell_of(atom.agents)
        if atom not in cell.settled:
            if cell.cone and atom.form and max(cell.cone.values(atom.form), default=0) <= 0:
                cell.settled.add(atom)
                return None
            query = [*self.space.formulas(cell), atom.formulas[True]]
            if self.space.oracle.model(query, cell.linear and atom.linear) is not None:
                return self.example(query)
            cell.settled.add(atom)
        return None

    def example(self, conditions: list[Formula]) -> Rows:
        """Costs on this path that meet conditions known to be satisfiable; small if possible."""
        space, everyone = self.space, range(self.space.agents)
        query = [*space.formulas(self.cell_of(everyone)), *conditions]
        model = small_integer_model(query, space.variables) or space.oracle.model(query, False)
        point = None if model is None else space.point(model, everyone)
        if point is None:
            raise Unknown("the only counterexample found is irrational, so it cannot be replayed")
        return [point[agent] for agent in everyone]
