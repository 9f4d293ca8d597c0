"""Turning a matrix of spellings into numbers."""

from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq

from ..errors import InputError
from ..instance import require_few_digits

Place = Callable[[int, int], str]  # where in the file a row and column of costs stands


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
            raise InputError(f"{place(i, len(values))}: {error}") from None
        matrix.append(values)
    return matrix
