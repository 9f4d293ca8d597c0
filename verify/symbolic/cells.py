"""Regions of cost space, cut out by comparisons.

A comparison usually involves one agent, so a path's region is a product of cells, one for each
group of agents that comparisons have linked. An answer about a cell serves every path through it.
A cell that is a cone in one agent's costs answers from its rays; any other asks Z3.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from operator import mul
from typing import Any, cast

import z3
from flint import fmpz_mpoly, fmpz_mpoly_ctx

from verify.smt import Formula, NotReplayable, Term, fraction_in

from .cones import MAX_RAYS, Cone, Vector
from .polynomials import Terms, as_term, degree, terms_of
from .queries import Oracle, records_everything

Point = dict[int, list[Fraction]]  # a row of costs for each agent of a cell


@dataclass(eq=False)
class Atom:
    """The statement that a polynomial is positive."""

    terms: Terms
    agents: tuple[int, ...]
    variables: Sequence[Term]
    linear: bool
    form: Vector | None  # its coefficients, if it is linear in one agent's costs with no constant

    @cached_property
    def formulas(self) -> tuple[Formula, Formula]:
        """That it is false, and that it is true."""
        term = as_term(self.terms, self.variables)
        return term <= 0, term > 0


Literal = tuple[Atom, bool]


@dataclass(eq=False)
class Cell:
    """Never empty. `witness` is a point in it, unless Z3 found only an irrational one."""

    agents: tuple[int, ...]
    literals: tuple[Literal, ...]
    witness: Point | None
    linear: bool = True
    cone: Cone | None = None  # then the witness is whole
    splits: dict[Atom, tuple["Cell | None", "Cell | None"]] = field(default_factory=dict)
    settled: set[object] = field(default_factory=set)  # questions already answered "nowhere"


class Space:
    def __init__(
        self, agents: int, chores: int, same_order: bool = False, positive: bool = False
    ) -> None:
        self.agents, self.chores = agents, chores
        self.same_order, self.positive = same_order, positive
        self.generators = fmpz_mpoly_ctx.get(("c", max(1, agents * chores))).gens()
        self.rows = [z3.RealVector(f"c{agent}", chores) for agent in range(agents)]
        self.variables = [variable for row in self.rows for variable in row]
        self._allowed = [self.allowed(row) for row in self.rows]
        self.oracle = Oracle()
        self._atoms: dict[object, list[tuple[fmpz_mpoly, Atom]]] = {}
        self.forget_cells()

    def forget_cells(self) -> None:
        start = [Fraction(self.chores - chore) for chore in range(self.chores)]
        cone = Cone.of_all(self.chores, self.same_order, self.positive)
        kept = None if records_everything() else cone
        self.roots = [Cell((a,), (), {a: start}, cone=kept) for a in range(self.agents)]
        self._joins: dict[tuple[Cell, ...], Cell] = {}
        self.cell_count = 0

    def allowed(self, row: Sequence[Term], closure: bool = False) -> list[Formula]:
        """What every row of costs must meet, a lie included."""
        signs = [cost > 0 if self.positive and not closure else cost >= 0 for cost in row]
        return signs + [a >= b for a, b in pairwise(row) if self.same_order]

    def atom(self, polynomial: fmpz_mpoly) -> Atom:
        # Polynomials have no hash, and python-flint never frees the text that `str` makes of one.
        outline = (polynomial.degrees(), *polynomial.coeffs())
        for known, atom in self._atoms.get(outline, ()):
            if known == polynomial:
                return atom
        content = math.gcd(*map(int, polynomial.coeffs()))
        atom = self.atom(polynomial / content) if content > 1 else self._new_atom(polynomial)
        self._atoms.setdefault(outline, []).append((polynomial, atom))
        return atom

    def _new_atom(self, polynomial: fmpz_mpoly) -> Atom:
        terms, form = terms_of(polynomial), None
        agents = sorted({v // self.chores for _, variables in terms for v in variables})
        if len(agents) == 1 and all(len(variables) == 1 for _, variables in terms):
            weights = {variables[0] % self.chores: weight for weight, variables in terms}
            form = tuple(weights.get(chore, 0) for chore in range(self.chores))
        return Atom(terms, tuple(agents), self.variables, degree(terms) <= 1, form)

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
            if cell.cone is not None and atom.form is not None:
                no, yes = self._parts_by_rays(cell, cell.cone, atom, atom.form)
            else:
                no, yes = self._parts_by_z3(cell, atom)
            cell.splits[atom] = (no, yes) if no and yes else (no and cell, yes and cell)
            self.cell_count += 2
        return cell.splits[atom]

    def _parts_by_rays(self, cell: Cell, cone: Cone, atom: Atom, form: Vector) -> list[Cell | None]:
        values = cone.values(form)
        if not all(sides := cone.sides(values)):
            return [cell if side else None for side in sides]
        ((agent, row),) = cast(Point, cell.witness).items()
        known = sum(map(mul, form, [cost.numerator for cost in row])) > 0
        parts: list[Cell | None] = []
        for truth in (False, True):
            part, witness = cone.cut(values, truth), cell.witness
            if truth is not known:
                witness = {agent: [Fraction(cost) for cost in part.point(self.chores)]}
            kept = part if len(part.rays) <= MAX_RAYS else None
            parts.append(Cell(cell.agents, (*cell.literals, (atom, truth)), witness, cone=kept))
        return parts

    def _parts_by_z3(self, cell: Cell, atom: Atom) -> list[Cell | None]:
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
        return parts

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
        signs = [sign for agent in cell.agents for sign in self._allowed[agent]]
        return signs + [atom.formulas[truth] for atom, truth in cell.literals]

    def scaled_closure(self, cell: Cell) -> list[Formula]:
        """All multiples of a linear cell's points, and their limits."""
        scale = z3.Real("scale")
        rules = [rule for a in cell.agents for rule in self.allowed(self.rows[a], closure=True)]
        for atom, truth in cell.literals:
            form = as_term(atom.terms, self.variables, scale)
            rules.append(form >= 0 if truth else form <= 0)
        return [scale >= 0, *rules]

    def point(self, model: Any, agents: Sequence[int]) -> Point | None:
        try:
            return {a: [fraction_in(model, cost) for cost in self.rows[a]] for a in agents}
        except NotReplayable:
            return None
