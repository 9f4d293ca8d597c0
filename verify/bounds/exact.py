"""The same linear program in exact rationals, with Z3's simplex, for when floats lose their way.

Z3 is asked for lotteries over the allocations known so far. If there are none, the rules that it
blames determine weights that make them contradict each other (Farkas' lemma). Pricing those
against all allocations confirms them or adds an allocation, so one side is certain in the end.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
import z3
from flint import fmpq, fmpq_poly

from mechanisms.core.rationals import rational

from .constraints import Constraint, profiles_in
from .limits import Deadline, Undecided
from .matrix import ZERO, Matrix, by_profile
from .menus import Column, Menus
from .recovery import Lotteries, Vertex, Weights, confirmed, lotteries_at, weights_at
from .reports import Profile

Rule = Column | Profile | int  # a chance is nonnegative; a profile's sum to 1; a row holds


class ExactProgram:
    """At one cut and one ε. Every profile must have an allowed allocation."""

    def __init__(
        self,
        menus: Menus,
        constraints: Sequence[Constraint],
        cut: int,
        eps: Fraction,
        deadline: Deadline,
    ) -> None:
        self.menus, self.constraints, self.cut = menus, constraints, cut
        self.eps, self.deadline = eps, deadline
        self.matrix = Matrix(menus, constraints, eps)
        self.columns: dict[Column, dict[int, fmpq]] = {}
        self.add_columns(self._cheapest(profile, {}) for profile in menus.reports.profiles)

    def add_columns(self, columns: Iterable[Column]) -> None:
        for column in columns:
            if column not in self.columns and self.menus.level(*column) < self.cut:
                self.columns[column] = self.matrix.column(column)

    def solve(self) -> Lotteries | Weights | None:
        """With ε symbolic. None if the answer at this ε does not serve for every smaller one."""
        everything, suspects = range(len(self.constraints)), set[int]()
        while True:
            # The rows blamed so far make a small program, in which every rule can be traced.
            profiles = profiles_in(self.constraints[row] for row in suspects)
            ask = partial(self._ask, suspects, profiles, traced=True)
            if isinstance(blamed := ask(), set):
                weights = self._weights(blamed, profiles)
                weights = weights or self._weights(set(ask(irreducible=True)), profiles)
                if weights is None or self._hold_against_all_allocations(weights):
                    return weights
            elif isinstance(found := self._ask(everything, self.menus.reports.profiles), set):
                suspects.update(row for row in everything if row in found)
            else:
                return self._for_all_eps(found)

    def _ask(
        self,
        rows: Collection[int],
        profiles: Collection[Profile],
        traced: bool = False,
        irreducible: bool = False,
    ) -> dict[Column, fmpq] | set[Rule]:
        """Chances for the known columns; or rows to blame, and if `traced` the other rules too."""
        names = {c: f"p{k}" for k, c in enumerate(self.columns) if c[0] in profiles}
        terms: dict[int, list[str]] = defaultdict(list)
        for column, name in names.items():
            for row, entry in self.columns[column].items():
                terms[row] += [f"(* {_spelled(entry)} {name})"] * (entry != 0)
        lotteries: dict[Rule, str] = {column: f"(>= {name} 0.0)" for column, name in names.items()}
        for profile, group in by_profile(names).items():
            lotteries[profile] = f"(= (+ 0.0 {' '.join(map(names.__getitem__, group))}) 1.0)"
        rules: dict[Rule, str] = {
            r: f"(<= (+ 0.0 0.0 {' '.join(terms[r])}) 0.0)" for r in sorted(rows)
        }
        given, rules = ({}, lotteries | rules) if traced else (lotteries, rules)
        found = _by_z3(names.values(), given.values(), rules, irreducible, self.deadline)
        return found if isinstance(found, set) else {c: found[name] for c, name in names.items()}

    def _weights(self, blamed: set[Rule], profiles: Collection[Profile]) -> Weights | None:
        """A rule that is not blamed has weight 0, which is an equation for the other weights."""
        rows = [constraint for row, constraint in enumerate(self.constraints) if row in blamed]
        free = [c for c in self.columns if c[0] in profiles and c not in blamed]
        costless = [
            group[0] for profile, group in by_profile(free).items() if profile not in blamed
        ]
        return weights_at(self.menus, Vertex(free, rows), costless)

    def _hold_against_all_allocations(self, weights: Weights) -> bool:
        """If not, the allocations that undercut them become columns."""
        rows = ((row, c) for row, c in enumerate(self.constraints) if c in weights)
        at_eps = {row: weights[constraint](rational(self.eps)) for row, constraint in rows}
        cheapest = [self._cheapest(profile, at_eps) for profile in profiles_in(weights)]
        known = self.columns.keys() >= set(cheapest)
        self.add_columns(cheapest)
        return known or sum((self.matrix.price(column, at_eps) for column in cheapest), ZERO) > 0

    def _for_all_eps(self, chances: dict[Column, fmpq]) -> Lotteries | None:
        constants = {column: fmpq_poly([chance]) for column, chance in chances.items()}
        if found := confirmed(self.menus, constants, fmpq_poly([1])):
            return found
        excess = [ZERO] * len(self.constraints)
        for column, chance in chances.items():
            for row, entry in self.columns[column].items():
                excess[row] += chance * entry
        tight = [constraint for constraint, x in zip(self.constraints, excess) if not x]
        used = [column for column, chance in chances.items() if chance]
        return lotteries_at(self.menus, Vertex(used, tight))

    def _cheapest(self, profile: Profile, weights: dict[int, fmpq]) -> Column:
        self.deadline.check()
        rates = self.matrix.rates(profile, weights)
        scale = math.lcm(*(int(x.q) for row in rates.values() for x in row))
        prices = {r: np.array([int((x * scale).p) for x in rates[r]], object) for r in rates}
        found = self.menus.cheapest(profile, prices, self.cut)
        if found is None:
            raise LookupError(f"the profile {profile} has no allowed allocation")
        return profile, found[1]


def _by_z3(
    variables: Collection[str],
    given: Iterable[str],
    rules: dict[Rule, str],
    irreducible: bool,
    deadline: Deadline,
) -> dict[str, fmpq] | set[Rule]:
    """Values that obey the rules, or some of the rules that contradict what is given.

    Rules are SMT-LIB text: Z3's Python terms take longer to build than to solve.
    """
    if not variables:
        return {}
    deadline.check()
    solver: Any = z3.SimpleSolver(ctx=z3.Context())
    solver.set("arith.propagation_mode", 0)  # with no cases to split on, it only costs time
    solver.set("core.minimize", irreducible)
    solver.set(timeout=math.ceil(1000 * min(deadline.left, 10**6)) + 1)
    script = [f"(declare-const {name} Real)" for name in variables]
    script += [f"(assert {rule})" for rule in given]
    script += [
        f"(declare-const r{k} Bool)(assert (=> r{k} {rule}))"
        for k, rule in enumerate(rules.values())
    ]
    solver.from_string("".join(script))
    answer = solver.check([z3.Bool(f"r{k}", solver.ctx) for k in range(len(rules))])
    if answer == z3.unsat:
        core = {int(rule.decl().name()[1:]) for rule in solver.unsat_core()}
        return {key for number, key in enumerate(rules) if number in core}
    if answer == z3.unknown:
        deadline.check()
        if solver.reason_unknown() == "interrupted from keyboard":
            raise KeyboardInterrupt
        raise Undecided(f"Z3 stopped: {solver.reason_unknown()}")
    model = solver.model()
    return {x: fmpq(model.eval(z3.Real(x, solver.ctx), True).as_string()) for x in variables}


def _spelled(number: fmpq) -> str:
    return f"(- {_spelled(-number)})" if number < 0 else f"(/ {number.p}.0 {number.q}.0)"
