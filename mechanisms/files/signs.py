"""Costs are nonnegative, but some tools write a chore's value as a negative number."""

from collections.abc import Callable, Sequence

from flint import fmpq

from ..core.costs import Costs
from ..core.errors import InputError
from .cells import Place


def nonnegative(rows: Sequence[Sequence[fmpq]], negate: bool, place: Place) -> Costs:
    def first(has_sign: Callable[[fmpq], bool]) -> str | None:
        cells = ((i, e) for i, row in enumerate(rows) for e, x in enumerate(row) if has_sign(x))
        return next((place(*cell) for cell in cells), None)

    negative, positive = first(lambda x: int(x.p) < 0), first(lambda x: int(x.p) > 0)
    if negative and positive:
        raise InputError(
            f"mixed signs: {negative} is negative but {positive} is positive; "
            "every item must be a chore"
        )
    if negative and not negate:
        raise InputError(
            f"{negative} is negative, as is every nonzero value; "
            "if chores are written as negative values, pass --negate"
        )
    if positive and negate:
        raise InputError(f"{positive} is positive, so --negate would make it negative")
    return Costs(tuple(-value for value in row) if negate else tuple(row) for row in rows)
