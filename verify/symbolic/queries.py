"""The explorer's questions to Z3, and their record."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any, NamedTuple

import z3

from verify.smt import Formula, Term, script

_NONLINEAR_SECONDS = 20
_SMALL_BOUNDS = (1, 2, 3, 4, 6, 9, 16, 40, 100, 10**3, 10**4, 10**6, 10**9)


class Unknown(Exception):
    """Z3 could not decide a query."""


class Record(NamedTuple):
    large: list[str]
    small: list[str] | None  # None unless they were asked for


_record: ContextVar[Record | None] = ContextVar("record", default=None)


@contextmanager
def recording(small: bool) -> Iterator[Record]:
    """Collects, as SMT-LIB, the queries made in this process."""
    record = Record([], [] if small else None)
    token = _record.set(record)
    try:
        yield record
    finally:
        _record.reset(token)


def records_everything() -> bool:
    """Then no question may be answered without Z3, or the record would have gaps."""
    record = _record.get()
    return record is not None and record.small is not None


class Oracle:
    def __init__(self) -> None:
        self._linear = z3.SimpleSolver()
        self._linear.set("arith.solver", 2)  # the plain simplex starts fastest on tiny queries
        self._linear.set(ctrl_c=False)

    def model(self, formulas: Sequence[Formula], linear: bool, large: bool = False) -> Any | None:
        """A model of all the formulas, or None if they have none."""
        reused = linear and not large
        solver = self._linear if reused else z3.Solver()
        if not linear:
            solver.set(timeout=_NONLINEAR_SECONDS * 1000)
        if reused:
            solver.push()
        try:
            for (
                formula
            ) in formulas:  # `solver.add` would spend longer on type checks than on solving
                z3.Z3_solver_assert(solver.ctx.ref(), solver.solver, formula.ast)
            status = solver.check()
            record = _record.get()
            kept = record and (record.large if large else record.small)
            if kept is not None:
                kept.append(script(formulas, str(status), linear))
            if status == z3.unknown:
                raise Unknown(f"Z3 could not decide a query ({solver.reason_unknown()})")
            return solver.model() if status == z3.sat else None
        finally:
            if reused:
                solver.pop()


def small_integer_model(formulas: Sequence[Formula], variables: Sequence[Term]) -> Any | None:
    """Only to make a counterexample easier to read, so any trouble just gives None."""
    solver = z3.Solver()
    solver.set(timeout=500)
    solver.add(*formulas, *map(z3.IsInt, variables))
    with suppress(z3.Z3Exception):
        for bound in _SMALL_BOUNDS:
            status = solver.check(z3.And([variable <= bound for variable in variables]))
            if status != z3.unsat:
                return solver.model() if status == z3.sat else None
    return None
