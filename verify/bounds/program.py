"""The linear program "is there a mechanism below this ratio?", in floats, with HiGHS.

It minimises the constraints' violation. Allocations become columns only when their price says they
help, and constraints become rows only once they are violated. Nothing here decides a verdict: its
answers guide `recovery`, whose results go to the checker, and give `exact` its start.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import compress

import highspy
import numpy as np
from scipy import sparse

from mechanisms.core.highs import DUAL, PRIMAL, new_program, solved

from .constraints import Constraint
from .limits import Deadline, FloatsFailed
from .menus import Column, Floats, Menus
from .recovery import Vertex
from .reports import Profile

TOLERANCE = 1e-9


class Program:
    """The sum of violations falls in far fewer rounds; the largest gives a shorter proof."""

    def __init__(
        self,
        menus: Menus,
        profiles: Sequence[Profile],
        constraints: Sequence[Constraint],
        eps: Fraction,
        deadline: Deadline,
        largest_only: bool = False,
    ) -> None:
        self.menus, self.profiles, self.constraints = menus, profiles, constraints
        self.eps, self.deadline = eps, deadline
        self.width = len(menus.reports.quantities)
        seats = [(profile, report) for profile in profiles for report in sorted(set(profile))]
        self.seat_index = {seat: index for index, seat in enumerate(seats)}
        self.profile_index = {profile: index for index, profile in enumerate(profiles)}
        self.forms, self.bounds = self._linear_forms()
        self.rows: list[int] = []
        self.columns: dict[Column, int] = {}  # each with its level
        self.bundles = sparse.csc_array((self.forms.shape[1], 0))  # seats' bundles, by column
        self.stuck: Profile | None = None  # a profile with no allowed allocation at all
        self.highs = new_program()
        for side in ("primal", "dual"):
            self.highs.setOptionValue(f"{side}_feasibility_tolerance", TOLERANCE / 10)
        self.largest_only = largest_only
        self.violations = 1 if largest_only else len(constraints)  # the first columns
        for _ in range(self.violations):
            self.highs.addCol(1, 0, math.inf, 0, [], [])
        for _ in profiles:
            self.highs.addRow(1, 1, 0, [], [])

    def feasible(self, cut: int) -> bool:
        """Whether lotteries over the allocations below the cut seem to meet every constraint."""
        if not self._start(cut):
            return False
        while True:
            violation, weights, duals = self._solve()
            if violation <= TOLERANCE:
                if not self._add_violated_rows(weights):
                    return True
                continue
            prices = self.forms[self.rows].T @ -duals[len(self.profiles) :]
            found = self._cheapest(self.profiles, prices, cut)
            gains = [duals[index] - price for index, (price, _) in enumerate(found)]
            helpful = [
                column
                for gain, (_, column) in zip(gains, found)
                if gain > TOLERANCE / 10 and column not in self.columns
            ]
            # No new column can gain more than its price says, so this is already a contradiction.
            hopeless = violation - sum(gains) > violation / 2 and not self.largest_only
            if hopeless or not helpful:
                return False
            self.add_columns(helpful)
            self.highs.setOptionValue("simplex_strategy", PRIMAL)

    def weights(self) -> dict[Constraint, Fraction]:
        """After a no: those of the constraints that take part in the contradiction."""
        found = {}
        for row, dual in zip(self.rows, self.highs.getSolution().row_dual[len(self.profiles) :]):
            if dual < -TOLERANCE:
                constraint, weight = self.constraints[row], Fraction(f"{-dual:.12g}")
                scale = report_scale(self.menus, constraint.report, self.eps)
                found[constraint] = weight / (
                    1 if constraint.property == "equal-marginal" else scale
                )
        return found

    def lotteries(self) -> dict[Column, float]:
        """After a yes: each allocation's probability."""
        values = self.highs.getSolution().col_value[self.violations :]
        return {column: value for column, value in zip(self.columns, values) if value > TOLERANCE}

    def vertex(self) -> Vertex:
        basis, basic = self.highs.getBasis(), highspy.HighsBasisStatus.kBasic
        in_basis = [status == basic for status in basis.col_status]
        statuses = zip(self.rows, basis.row_status[len(self.profiles) :])
        tight = [row for row, status in statuses if status != basic]
        if not self.largest_only:  # a row whose own violation is basic fixes no probability
            tight = [row for row in tight if not in_basis[row]]
        columns = list(compress(self.columns, in_basis[self.violations :]))
        return Vertex(columns, [self.constraints[row] for row in tight])

    def add_columns(self, columns: Iterable[Column]) -> None:
        fresh = [c for c in columns if c not in self.columns and c[0] in self.profile_index]
        if not fresh:
            return
        places, values, numbers = [], [], []
        for number, (profile, allocation) in enumerate(fresh):
            self.columns[profile, allocation] = self.menus.level(profile, allocation)
            for report, bundle in zip(profile, allocation):
                places.append(self.seat_index[profile, report] * self.width)
                values.append(self.menus.counts[bundle] / profile.count(report))
                numbers.append(number)
        bundles = self._spread(values, numbers, places, len(fresh)).T.tocsc()
        self.bundles = sparse.hstack([self.bundles, bundles], format="csc")
        owners = [self.profile_index[profile] for profile, _ in fresh]
        sums = sparse.eye_array(len(self.profiles), format="csc")[:, owners]
        block = sparse.vstack([sums, self.forms[self.rows] @ bundles], format="csc")
        zeros, open_ended = np.zeros(len(fresh)), np.full(len(fresh), math.inf)
        self.highs.addCols(len(fresh), zeros, zeros, open_ended, *_packed(block))

    def _linear_forms(self) -> tuple[sparse.csr_array, Floats]:
        """Each constraint over the seats' expected bundles, with each report scaled to about 1."""
        reports = self.menus.reports
        costs = scaled_costs(self.menus, self.eps)
        places, values, numbers = [], [], []
        for number, constraint in enumerate(self.constraints):
            for seat, coefficients in constraint.terms(costs):
                places.append(self.seat_index[seat] * self.width)
                values.append(np.array(coefficients, dtype=float))
                numbers.append(number)
        bounds = np.array([float(constraint.bound(reports)) for constraint in self.constraints])
        return self._spread(values, numbers, places, len(self.constraints)), bounds

    def _spread(
        self, values: list[Floats], rows: list[int], places: list[int], height: int
    ) -> sparse.csr_array:
        """The matrix with each run of values at its row, from its place on."""
        across = np.add.outer(np.array(places, dtype=int), np.arange(self.width)).ravel()
        down = np.repeat(np.array(rows, dtype=int), self.width)
        shape = (height, len(self.seat_index) * self.width)
        matrix = sparse.csr_array((np.array(values).ravel(), (down, across)), shape=shape)
        matrix.eliminate_zeros()
        return matrix

    def _start(self, cut: int) -> bool:
        """Close the columns that the cut forbids, and give each profile one that it allows."""
        served = {profile for (profile, _), level in self.columns.items() if level < cut}
        self.stuck = None
        waiting = [profile for profile in self.profiles if profile not in served]
        found = self._cheapest(waiting, np.zeros(self.forms.shape[1]), cut)
        if len(found) < len(waiting):
            self.stuck = waiting[len(found)]
            return False
        self.add_columns(column for _, column in found)
        upper = np.where(np.array(list(self.columns.values())) < cut, math.inf, 0)
        numbers = np.arange(len(upper), dtype=np.int32) + self.violations
        self.highs.changeColsBounds(len(upper), numbers, np.zeros(len(upper)), upper)
        return True

    def _cheapest(
        self, profiles: Iterable[Profile], prices: Floats, cut: int
    ) -> list[tuple[float, Column]]:
        """For each profile in turn, stopping at one that has no allowed allocation."""
        by_seat, found = prices.reshape(-1, self.width), []
        for profile in profiles:
            self.deadline.check()
            each = {r: by_seat[self.seat_index[profile, r]] / profile.count(r) for r in profile}
            cheapest = self.menus.cheapest(profile, each, cut)
            if cheapest is None:
                break
            found.append((cheapest[0], (profile, cheapest[1])))
        return found

    def _solve(self) -> tuple[float, Floats, Floats]:
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + self.deadline.left + 0.01)
        if not solved(self.highs):
            self.deadline.check()
            raise FloatsFailed
        solution = self.highs.getSolution()
        values = np.array(solution.col_value)
        return (
            values[: self.violations].sum(),
            values[self.violations :],
            np.array(solution.row_dual),
        )

    def _add_violated_rows(self, weights: Floats) -> bool:
        excess = self.forms @ (self.bundles @ weights) - self.bounds
        excess[self.rows] = 0
        violated = np.flatnonzero(excess > TOLERANCE)
        if not len(violated):
            return False
        absorbing = violated * (not self.largest_only)
        slack = -sparse.eye_array(self.violations, format="csr")[absorbing]
        block = sparse.hstack([slack, self.forms[violated] @ self.bundles], format="csr")
        lower = np.full(len(violated), -math.inf)
        self.highs.addRows(len(violated), lower, self.bounds[violated], *_packed(block))
        self.rows += violated.tolist()
        self.highs.setOptionValue("simplex_strategy", DUAL)
        return True


def scaled_costs(menus: Menus, eps: Fraction) -> list[list[Fraction]]:
    """Each report at that ε, divided by its MMS in the limit."""
    return [
        [cost.at(eps) / report_scale(menus, report, eps) for cost in row]
        for report, row in enumerate(menus.reports.costs)
    ]


def report_scale(menus: Menus, report: int, eps: Fraction) -> Fraction:
    vanishes = not any(cost.base for cost in menus.reports.costs[report])
    return menus.shares[report] * (eps if vanishes else 1) or Fraction(1)


def _packed(block: sparse.csr_array | sparse.csc_array) -> tuple[object, ...]:
    block.sum_duplicates()
    return block.nnz, block.indptr[:-1].astype(np.int32), block.indices.astype(np.int32), block.data
