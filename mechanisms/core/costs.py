"""The cost matrix that every mechanism starts from."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, cast

from flint import fmpq

from .errors import InputError, quoted
from .rationals import rational

Matrix = Iterable[Iterable[Any]]  # a row for each agent, in any type of number
Row = Sequence[fmpq]
ZERO = fmpq(0)


class SymbolicCost:
    """Base of numbers that stand for any cost. Mechanisms take them as they are."""

    __slots__ = ()


class Costs(tuple[tuple[fmpq, ...], ...]):
    """A matrix known to be rectangular, exact and nonnegative, so it is converted only once."""

    __slots__ = ()


def exact_costs(matrix: Matrix, entry: str = "costs") -> Costs:
    if isinstance(matrix, Costs):
        return matrix
    rows = [exact_row(row, f"{entry}[{i}]") for i, row in enumerate(listed(matrix, entry))]
    if not rows:
        raise InputError(f"{entry}: there must be at least one agent")
    for agent, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"{entry}[{agent}] has {len(row)} entries, but {entry}[0] has {len(rows[0])}"
            )
    return Costs(rows)


def exact_row(row: Iterable[Any], place: str = "costs") -> tuple[fmpq, ...]:
    converted = []
    for chore, value in enumerate(listed(row, place)):
        if isinstance(value, SymbolicCost):
            converted.append(cast(fmpq, value))
            continue
        try:
            converted.append(rational(value))
        except InputError as error:
            raise InputError(f"{place}[{chore}]: {error}") from None
        if converted[-1].p < 0:
            raise InputError(f"{place}[{chore}]: {quoted(str(converted[-1]))} is negative")
    return tuple(converted)


def cost_of(row: Row, bundle: Iterable[int]) -> fmpq:
    return sum((row[chore] for chore in bundle), ZERO)


def listed(values: Any, place: str) -> list[Any]:
    if not isinstance(values, str | bytes | Mapping | Set):
        try:
            return list(values)
        except TypeError:
            pass
    raise InputError(f"{place}: expected a list, not {quoted(values)}")
