"""Turning a matrix of spellings into numbers."""

from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq

from ..core.errors import InputError
from ..core.instance import require_few_digits
from ..core.rationals import rational
from .advice import FILL, Doubt
from .grids import Exact
from .options import Reading

Place = Callable[[int, int], str]  # where in the file a row and column of costs stands


class BadCell(InputError):
    def __init__(self, message: str, row: int, column: int) -> None:
        super().__init__(message)
        self.row, self.column = row, column


def without_gaps(
    rows: list[list[Any]], reading: Reading, place: Place
) -> tuple[list[list[Any]], list[str]]:
    """The rows with the stated cost in each gap, and a note if there was one."""
    gaps = [row.count("") + row.count(None) for row in rows]
    if reading.fill is None:
        if any(gaps):
            i = next(i for i, count in enumerate(gaps) if count)
            e = next(e for e, cell in enumerate(rows[i]) if cell in ("", None))
            raise Doubt(f"{place(i, e)}: the cell is empty", FILL)
        return rows, []
    try:
        cost = rational(reading.fill)
    except InputError as error:
        raise InputError(f"--fill: {error}") from None
    if cost < 0:
        raise InputError("--fill: a cost cannot be negative, even with --negate")
    written = Exact(-cost if reading.negate else cost)
    filled = [[written if cell in ("", None) else cell for cell in row] for row in rows]
    return filled, [f"filled {sum(gaps)} gap{'s' * (sum(gaps) > 1)} with {cost}"] * any(gaps)


def converted(
    rows: Sequence[Sequence[Any]], number: Callable[[Any], Any], place: Place
) -> list[list[Any]]:
    known: dict[str, Any] = {}  # large files repeat few spellings
    matrix, bits = [], 0
    for i, row in enumerate(rows):
        values = []
        try:
            for cell in row:
                if not isinstance(cell, str):
                    values.append(number(cell))
                    continue
                if cell not in known:
                    known[cell] = value = number(cell)
                    if type(value) is fmpq and not cell.isdigit():  # 1e9999 is longer than it looks
                        require_few_digits(bits := bits + value.height_bits())
                values.append(known[cell])
        except InputError as error:
            raise BadCell(f"{place(i, len(values))}: {error}", i, len(values)) from None
        matrix.append(values)
    return matrix
