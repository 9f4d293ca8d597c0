"""Follows one path of a function at a time. Replaying its forks leads back to any branch."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from types import FrameType
from typing import Any, NoReturn, TypeVar

from flint import fmpz_mpoly

from verify.runtime.blame import blamed_lines
from verify.smt import Formula

from .cells import Cell, Literal, Space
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


class Explorer:
    def __init__(
        self, agents: int, chores: int, same_order: bool = False, positive: bool = False
    ) -> None:
        """The last two narrow the domain: rows never increase, and no cost is 0."""
        self.space = Space(agents, chores, same_order, positive)
        self.is_only_shown: Callable[[FrameType], bool] = lambda _: False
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
            yield self.follow(function, pending.pop())
            pending += self.branches

    def follow(self, function: Callable[[Any], T], script: Trail) -> T:
        """Run it along those forks and then on to some end; raises Unfollowable if unsound."""
        if self.space.cell_count > _MAX_CELLS:
            self.space.forget_cells()
        self.cells, self.trail, self.branches = list(self.space.roots), [], []
        self._script, self._obstacle = script, None
        try:
            with fractions_of_symbols():
                return function([list(row) for row in self.costs])
        finally:
            if self._obstacle is None and len(self.trail) < len(script):
                self._obstacle = "the function differs on replay: it stopped sooner"
            if self._obstacle is not None:
                raise Unfollowable(self._obstacle)

    def give_up(self, reason: str) -> NoReturn:
        self._obstacle = self._obstacle or f"{reason}{blamed_lines(sys._getframe())}"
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

    def literals(
        self, positive: Iterable[Fraction], nonnegative: Iterable[Fraction]
    ) -> tuple[Literal, ...] | None:
        """What makes the first positive and the second nonnegative; None if no costs at all do."""
        found: dict[Literal, None] = {}
        for value, truth in [*((x, True) for x in positive), *((-x, False) for x in nonnegative)]:
            if isinstance(value, Symbol) and not value.top.is_constant():
                found[self.space.atom(value.top), truth] = None
            elif (value > 0) != truth:
                return None
        return tuple(found)

    def where(self, literals: Sequence[Literal]) -> Rows | None:
        """Costs on this path at which all of them hold, if there are any. It makes no fork."""
        cells = list(self.cells)
        for atom, truth in literals:
            agents = atom.agents
            cell = (
                cells[agents[0]] if len(agents) == 1 else self.space.join(cells[a] for a in agents)
            )
            if (part := (cell.splits.get(atom) or self.space.split(cell, atom))[truth]) is None:
                return None
            for agent in cell.agents:
                cells[agent] = part
        return self.example([atom.formulas[truth] for atom, truth in literals])

    def example(self, conditions: list[Formula]) -> Rows:
        """Costs on this path that meet conditions known to be satisfiable; small if possible."""
        space, everyone = self.space, range(self.space.agents)
        query = [*space.formulas(self.cell_of(everyone)), *conditions]
        model = small_integer_model(query, space.variables) or space.oracle.model(query, False)
        point = None if model is None else space.point(model, everyone)
        if point is None:
            raise Unknown("the only counterexample found is irrational, so it cannot be replayed")
        return [point[agent] for agent in everyone]
