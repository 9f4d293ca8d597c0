"""What a user can say about a file when the file does not say it."""

from collections.abc import Sequence
from typing import NamedTuple

Columns = str | int | Sequence[str | int]  # headings, numbers from 1 and ranges, as in "mop,4-6"


class Reading(NamedTuple):
    """None means that it is worked out from the file, or asked for if that is ambiguous."""

    transpose: bool = False
    negate: bool = False
    header: bool | None = None  # whether the first row holds names
    names: bool | None = None  # whether the first column does
    decimal: str | None = None  # "point" or "comma"
    sheet: str | None = None
    skip_rows: int | None = None  # how many rows stand above the table
    columns: Columns | None = None  # the only ones that hold costs
    drop_columns: Columns | None = None
    names_column: str | int | None = None
    fill: object = None  # the cost of an empty cell

    @property
    def chooses_columns(self) -> bool:
        return (self.columns, self.drop_columns, self.names_column) != (None, None, None)
