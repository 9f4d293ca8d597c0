"""What a user can say about a file when the file does not say it."""

from typing import NamedTuple


class Reading(NamedTuple):
    """None means that it is worked out from the file, or asked for if that is ambiguous."""

    transpose: bool = False
    negate: bool = False
    header: bool | None = None  # whether the first row holds names
    names: bool | None = None  # whether the first column does
    decimal: str | None = None  # "point" or "comma"
    sheet: str | None = None
    skip_rows: int | None = None  # how many rows stand above the table
