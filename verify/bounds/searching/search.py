"""Trying chore classes of each size in turn, giving those that time out longer each round."""

import hashlib
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import z3

from mechanisms.core.errors import InputError, whole
from verify.display.progress import progress_bar
from verify.runtime.workers import Unfinished, pool_for

from ..best import Bound, best_ratio
from ..files import reports_from
from .encoding import Encoding, allocation_count
from .ledger import EMPTY, Ledger
from .shapes import Shape
from .simplifying import costs_in, simpler_reports

MAX_CHORES, MAX_ALLOCATIONS = 30, 60_000
_FIRST_SECONDS, _GROWTH = 5, 4
_SECONDS_TO_CERTIFY = 30


class Attempt(NamedTuple):
    shape: Shape
    classes: tuple[int, ...]  # how many chores share each cost
    seconds: float = 0


class Find(NamedTuple):
    shape: str
    reports: dict[str, Any]  # as `bound` reads them
    bound: Bound


@dataclass(frozen=True)
class Searched:
    find: Find | None
    none_exists: bool  # every real choice of costs was ruled out, for each shape
    ruled_out: int
    attempts: int
    detail: str = ""


def search(
    shapes: Sequence[Shape],
    chores: int,
    ratio: Fraction,
    time_limit: float,
    ledger: Ledger,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Searched:
    deadline = time.monotonic() + time_limit
    attempts = list(_attempts(shapes, chores))
    names = {attempt: _name(attempt, ratio) for attempt in attempts}
    # With a class for each chore, the costs are free: that attempt contains all the others.
    complete = [_name(Attempt(shape, (1,) * chores), ratio) for shape in shapes]

    def unsettled() -> list[Attempt]:
        shapes_left = [s for s, name in zip(shapes, complete) if not ledger.is_empty(name)]
        return [a for a in attempts if a.shape in shapes_left and not ledger.is_empty(names[a])]

    def result(find: Find | None = None, detail: str = "") -> Searched:
        none_exists = find is None and all(map(ledger.is_empty, complete))
        return Searched(find, none_exists, len(attempts) - len(unsettled()), len(attempts), detail)

    with (
        pool_for(partial(_try, ratio), workers, scheduler) as pool,
        progress_bar(progress, "attempts") as bar,
    ):
        try:
            while waiting := unsettled():
                least = min(ledger.seconds_spent(names[attempt]) for attempt in waiting)
                seconds = max(_FIRST_SECONDS, least * _GROWTH)
                due = [a for a in waiting if ledger.seconds_spent(names[a]) < seconds]
                pool.submit(*(attempt._replace(seconds=seconds) for attempt in due))
                for attempt, answer in pool.answers(deadline):
                    if isinstance(answer, Find):
                        return result(answer)
                    ledger.record(names[attempt._replace(seconds=0)], answer)
                    bar.update()
                    if not unsettled():
                        break
        except Unfinished as error:
            return result(detail=str(error))
    return result(
        detail=f"larger ones have over {MAX_ALLOCATIONS:,} allocations, and were not tried"
    )


def _attempts(shapes: Sequence[Shape], chores: int) -> Iterator[Attempt]:
    agents = shapes[0].agents
    if allocation_count(agents, [whole(chores, "chores", 1, MAX_CHORES)]) > MAX_ALLOCATIONS:
        raise InputError(f"even equal chores have over {MAX_ALLOCATIONS:,} allocations; use fewer")
    for classes in sorted(_class_sizes(chores, 1), key=partial(allocation_count, agents)):
        if allocation_count(agents, classes) <= MAX_ALLOCATIONS:
            yield from (Attempt(shape, classes) for shape in shapes)


def _class_sizes(chores: int, smallest: int) -> Iterator[tuple[int, ...]]:
    yield (chores,)
    for first in range(smallest, chores // 2 + 1):
        yield from ((first, *rest) for rest in _class_sizes(chores - first, first))


def _name(attempt: Attempt, ratio: Fraction) -> str:
    """Says all that the answer depends on, so that one ledger can serve any search."""
    shape = attempt.shape
    digest = hashlib.sha256(repr([(tuple(c), str(w)) for c, w in shape.lies]).encode()).hexdigest()
    return f"shape {digest[:16]}, n={shape.agents}, classes {list(attempt.classes)}, ratio {ratio}"


def _try(ratio: Fraction, attempt: Attempt) -> Find | str | float:
    encoding, solver = Encoding(attempt.shape, attempt.classes), z3.SimpleSolver()
    solver.set(timeout=int(min(attempt.seconds, 10**6) * 1000), ctrl_c=False)
    solver.set("arith.solver", 2)
    solver.from_string(encoding.query(ratio))
    status = solver.check()
    if status == z3.unsat:
        return EMPTY
    if status == z3.sat:
        for rows in simpler_reports(encoding, costs_in(encoding, solver.model()), ratio):
            document = _document(attempt, rows)
            with suppress(InputError):
                found = best_ratio(reports_from(document), time.monotonic() + _SECONDS_TO_CERTIFY)
                if found.ratio is not None and found.ratio >= ratio:
                    return Find(attempt.shape.name, document, found)
    return attempt.seconds


def _document(attempt: Attempt, rows: list[list[str]]) -> dict[str, Any]:
    """With a column for each chore, so that it reads like the paper's tables."""
    spelled = [[int(cost) if cost.isdigit() else cost for cost in row] for row in rows]
    columns = [k for k, size in enumerate(attempt.classes) for _ in range(size)]
    reports = {name: [row[k] for k in columns] for name, row in zip(attempt.shape.reports, spelled)}
    return {"agents": attempt.shape.agents, "reports": reports}
