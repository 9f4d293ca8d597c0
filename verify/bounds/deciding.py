"""Deciding one cut: by floats where their answer can be made exact, and by Z3 where it cannot."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

import numpy as np
from flint import fmpq_poly

from mechanisms.core.certify import Certificate
from mechanisms.core.rationals import common_unit, rational

from .constraints import Constraint, constraints_of, profiles_in
from .exact import ExactProgram
from .impossibility import contradiction_certified, stuck_certified
from .limits import Deadline, FloatsFailed, Undecided
from .menus import Column, Menus
from .program import Program
from .recovery import Lotteries, Vertex, confirmed, lotteries_at, weights_at
from .reports import ReportSet

_MOST_TO_PRUNE = 60
_SIMPLE = 10_000  # the largest denominator guessed for a probability


def certify_impossible(reports: ReportSet, ratio: Fraction) -> Certificate:
    """That no mechanism with the required properties is below `ratio`; else raises Undecided."""
    found = Decider(Menus(reports), guiding_eps(reports), Deadline()).below(ratio)
    if isinstance(found, Lotteries):
        raise Undecided(f"these reports allow a ratio below {ratio}")
    return found


def guiding_eps(reports: ReportSet) -> Fraction:
    """A value of ε that is small beside any gap between the costs of two bundles."""
    eps = Fraction(1, 100)
    for row in reports.costs:
        grain = common_unit(cost.base for cost in row)
        spread = sum(abs(cost.slope) * copies for cost, copies in zip(row, reports.quantities))
        if spread and grain:
            eps = min(eps, grain / (100 * spread))
    return Fraction(1, 10 ** math.ceil(math.log10(math.ceil(1 / eps))))


class Decider:
    def __init__(self, menus: Menus, eps: Fraction, deadline: Deadline) -> None:
        self.menus, self.deadline = menus, deadline
        self.constraints = list(constraints_of(menus.reports))
        self.floats = Program(menus, menus.reports.profiles, self.constraints, eps, deadline)
        self.exact_eps = min(eps, guiding_eps(menus.reports) / 1000)
        self.exact_columns: dict[Column, None] = {}

    def below(self, ratio: Fraction) -> Certificate | Lotteries:
        """An `impossibility` that the checker accepted, or lotteries that do better."""
        cut = self.menus.cut_below(ratio)
        with suppress(FloatsFailed):
            if self.floats.feasible(cut):
                found = made_exact(self.menus, self.floats.lotteries(), self.floats.vertex())
                if found and found.cut(self.menus) <= cut:
                    return found
            elif self.floats.stuck is None:
                weights = weights_at(self.menus, _pruned(self.floats, cut).vertex())
                if certificate := contradiction_certified(self.menus, ratio, weights or {}):
                    return certificate
        for profile in self.menus.reports.profiles:
            self.deadline.check()
            free = dict.fromkeys(profile, np.zeros(self.menus.width))
            if self.menus.cheapest(profile, free, cut) is None:
                return stuck_certified(self.menus, ratio, profile)
        while (answer := self._exactly_below(ratio, cut)) is None:
            # The answer at this ε is not the limit's. Below some ε they agree, as only finitely
            # many determinants decide it, and each changes sign finitely often.
            self.exact_eps **= 2
        return answer

    def _exactly_below(self, ratio: Fraction, cut: int) -> Certificate | Lotteries | None:
        program = ExactProgram(self.menus, self.constraints, cut, self.exact_eps, self.deadline)
        program.add_columns([*self.exact_columns, *self.floats.columns])
        found = program.solve()
        self.exact_columns |= dict.fromkeys(program.columns)
        return (
            contradiction_certified(self.menus, ratio, found) if isinstance(found, dict) else found
        )


def made_exact(menus: Menus, chances: dict[Column, float], vertex: Vertex) -> Lotteries | None:
    """The nearest simple fractions, or else the solution at HiGHS's basis."""
    simple = {
        column: fmpq_poly([rational(Fraction(chance).limit_denominator(_SIMPLE))])
        for column, chance in chances.items()
    }
    return confirmed(menus, simple, fmpq_poly([1])) or lotteries_at(menus, vertex)


def _pruned(program: Program, cut: int) -> Program:
    """An infeasible program from which, unless it is large, no constraint can be dropped."""

    def restricted(constraints: Sequence[Constraint]) -> Program | None:
        profiles, eps, deadline = profiles_in(constraints), program.eps, program.deadline
        smaller = Program(program.menus, profiles, constraints, eps, deadline, largest_only=True)
        smaller.add_columns(program.columns)
        return None if not constraints or smaller.feasible(cut) else smaller

    first = restricted(list(program.weights()))
    if first is None:
        raise FloatsFailed
    program = first
    for dropped in program.weights():
        kept = program.weights()
        if dropped in kept and len(kept) <= _MOST_TO_PRUNE:
            program = restricted([other for other in kept if other != dropped]) or program
    return program
