"""Regions of cost space, cut out by comparisons.

A comparison usually involves one agent, so a path's region is a product of cells, one for each
group of agents that comparisons have linked. An answer about a cell serves every path through it.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import z3
from flint import fmpz_mpoly, fmpz_mpoly_ctx

from verify.smt import Formula, NotReplayable, fraction_in

from .polynomials import Terms, as_term, degree, terms_of
from .queries import Oracle

Point = dict[int, list[Fraction]]  # a row of costs for each agent of a cell


@dataclass(eq=False)
class Atom:
    """The statement that a polynomial is positive."""

    terms: Terms
    agents: tuple[int, ...]
    formulas: tuple[Formula, Formula]  # that it is false, and that it is true
    linear: bool


Literal = tuple[Atom, bool]


@dataclass(eq=False)
class Cell:
    """Never empty. `witness` is a point in it, unless Z3 found only an irrational one."""

    agents: tuple[int, ...]
    literals: tuple[Literal, ...]
    witness: Point | None
    linear: bool = True
    splits: dict[Atom, tuple["Cell | None", "Cell | None"]] = field(default_factory=dict)
    settled: set[object] = field(default_factory=set)  # questions already answered "nowhere"


class Space:
    def __init__(self, agents: int, chores: int) -> None:
        self.agents, self.chores = agents, chores
        self.generators = fmpz_mpoly_ctx.get(("c", max(1, agents * chores))).gens()
        self.rows = [z3.RealVector(f"c{agent}", chores) for agent in range(agents)]
        self.variables = [variable for row in self.rows for variable in row]
        self.nonnegative = [[cost >= 0 for cost in row] for row in self.rows]
        self.oracle = Oracle()
        self._atoms: dict[str, Atom] = {}
        self.forget_cells()

    def forget_cells(self) -> None:
        start = [Fraction(self.chores - chore) for chore in range(self.chores)]
        self.roots = [Cell((agent,), (), {agent: start}) for agent in range(self.agents)]
        self._joins: dict[tuple[Cell, ...], Cell] = {}
        self.cell_count = 0

    def atom(self, polynomial: fmpz_mpoly) -> Atom:
        spelled = str(polynomial)
        if spelled not in self._atoms:
            content = math.gcd(*map(int, polynomial.coeffs()))
            if content > 1:
                self._atoms[spelled] = self.atom(polynomial / content)
                return self._atoms[spelled]
            terms = terms_of(polynomial)
            agents = sorted({v // self.chores for _, variables in terms for v in variables})
            term = as_term(terms, self.variables)
            atom = Atom(terms, tuple(agents), (term <= 0, term > 0), degree(terms) <= 1)
            self._atoms[spelled] = atom
        return self._atoms[spelled]

    def join(self, cells: Iterable[Cell]) -> Cell:
        parts = tuple(dict.fromkeys(cells))
        if len(parts) == 1:
            return parts[0]
        if parts not in self._joins:
            points = [part.witness for part in parts if part.witness is not None]
            self._joins[parts] = Cell(
                tuple(agent for part in parts for agent in part.agents),
                tuple(literal for part in parts for literal in part.literals),
                {a: row for p in points for a, row in p.items()}
                if len(points) == len(parts)
                else None,
                all(part.linear for part in parts),
            )
        return self._joins[parts]

    def split(self, cell: Cell, atom: Atom) -> tuple[Cell | None, Cell | None]:
        """The parts where the atom is false and true; the cell itself if it is all on one side."""
        if atom not in cell.splits:
            linear, known = cell.linear and atom.linear, self.side(cell, atom)
            parts: list[Cell | None] = []
            for truth in (False, True):
                witness = cell.witness
                if truth is not known:
                    model = self.oracle.model([*self.formulas(cell), atom.formulas[truth]], linear)
                    if model is None:
                        parts.append(None)
                        continue
                    witness = self.point(model, cell.agents)
                parts.append(Cell(cell.agents, (*cell.literals, (atom, truth)), witness, linear))
            no, yes = parts
            cell.splits[atom] = (no, yes) if no and yes else (no and cell, yes and cell)
            self.cell_count += 2
        return cell.splits[atom]

    def side(self, cell: Cell, atom: Atom) -> bool | None:
        """The atom's truth at the cell's witness."""
        if cell.witness is None:
            return None
        value = Fraction(0)
        for coefficient, variables in atom.terms:
            product: int | Fraction = coefficient
            for variable in variables:
                product = cell.witness[variable // self.chores][variable % self.chores] * product
            value += product
        return value > 0

    def formulas(self, cell: Cell) -> list[Formula]:
        signs = [sign for agent in cell.agents for sign in self.nonnegative[agent]]
        return signs + [atom.formulas[truth] for atom, truth in cell.literals]

    def point(self, model: Any, agents: Sequence[int]) -> Point | None:
        try:
            return {a: [fraction_in(model, cost) for cost in self.rows[a]] for a in agents}
        except NotReplayable:
            return None
