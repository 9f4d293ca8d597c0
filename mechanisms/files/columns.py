"""Deciding what each column is: costs, names, or something to leave out.

One number among its cells makes a column costs, so a mistyped cost is an error and drops nothing.
"""

import re
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from .headings import heads_dates, heads_names, heads_notes
from .layout import IsText, mostly_words
from .options import Reading
from .selection import Choice, label
from .spelling import is_date, is_timestamp

_ADDRESS = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_NO_ANSWER = re.compile(r"[-?–—.x]+|n/?a|none|null|tb[acd]|yes|no", re.IGNORECASE)
_MEASURE = re.compile(r"[~≈<>]? ?\d[\d.,/]*(?: ?[-–] ?[\d.,]+)? ?[^\d\s]*")  # 3 kg, ~5, 2-3
_UNIT = re.compile(r"\d[\d.,]* (\w+\.?)")


class Kind(StrEnum):
    COSTS = "costs"
    TEXT = "text"
    ADDRESSES = "e-mail addresses"
    TIMESTAMPS = "timestamps"
    EMPTY = "empty"
    IDENTIFIERS = "identifiers"
    UNWANTED = "as asked"


class Column(NamedTuple):
    number: int  # in the file, from 1
    heading: str | None  # None if there is no header, or it ends before this column
    cells: Sequence[str]

    @property
    def label(self) -> str:
        return label(self.number, self.heading or "")

    @property
    def is_distinct(self) -> bool:
        return all(self.cells) and len(set(self.cells)) == len(self.cells)


class Roles(NamedTuple):
    costs: list[Column]
    names: Column | None
    left_out: list[tuple[Column, Kind]]


def roles_of(columns: list[Column], chosen: Choice, reading: Reading, is_text: IsText) -> Roles:
    kinds = {column.number: _kind(column, is_text) for column in columns}
    first = next((c for c in columns if c.number not in chosen.dropped), columns[0])
    names: Column | None
    if chosen.names or reading.names:
        names = next(c for c in columns if c.number == (chosen.names or first.number))
    elif reading.names is None:
        free = [c for c in columns if c.number not in chosen.dropped]
        # --columns may list the names among the costs, but its numbers are always costs.
        free = [c for c in free if c.number not in chosen.costs or kinds[c.number] != Kind.COSTS]
        names = _names(free, first, kinds, is_text)
        if names and _is_index(first) and kinds[first.number] == Kind.COSTS:
            kinds[first.number] = Kind.IDENTIFIERS
    else:
        names = None
    numeric = [c.number for c in columns if kinds[c.number] == Kind.COSTS and c is not names]
    roles = Roles([], names, [])
    for column in columns:
        kind = kinds[column.number]
        if column is names:
            continue
        if column.number in chosen.left_out:
            roles.left_out.append((column, Kind.UNWANTED))
        elif kind == Kind.COSTS or chosen.costs or _may_be_chore(column, kind, numeric, columns[0]):
            roles.costs.append(column)
        else:
            roles.left_out.append((column, kind))
    return roles


def _kind(column: Column, is_text: IsText) -> Kind:
    if any(map(str.isdigit, column.cells)):
        return Kind.COSTS
    cells = [cell for cell in column.cells if cell and not _NO_ANSWER.fullmatch(cell)]
    if not any(column.cells):
        return Kind.EMPTY
    if not cells:
        return Kind.TEXT if heads_notes(column.heading or "") else Kind.COSTS
    if all(is_date(cell) or is_timestamp(cell) for cell in cells):
        stamped = any(map(is_timestamp, cells)) or heads_dates(column.heading or "")
        return Kind.TIMESTAMPS if stamped else Kind.COSTS  # fractions that became dates
    if all(map(_ADDRESS.fullmatch, cells)):
        return Kind.ADDRESSES
    words = all(map(is_text, cells)) and not all(map(_MEASURE.fullmatch, cells))
    return Kind.TEXT if words else Kind.COSTS


def _names(
    free: list[Column], first: Column, kinds: dict[int, Kind], is_text: IsText
) -> Column | None:
    """The likeliest column. The first one may mix words and numbers; the others may not."""
    texts = [c for c in free if kinds[c.number] == Kind.TEXT]
    plain = [c for c in texts if c.is_distinct and not heads_notes(c.heading or "")]
    start = next((c.number for c in free if kinds[c.number] == Kind.COSTS and c is not first), 0)
    leading = [first] if free and free[0] is first else []
    worded = [c for c in leading if mostly_words(c.cells, is_text) and not _share_a_unit(c.cells)]
    stamps = (Kind.ADDRESSES, Kind.TIMESTAMPS)
    ranked = (
        *(c for c in texts if c.heading and heads_names(c.heading)),
        *(c for c in worded if kinds[c.number] not in stamps and not _holds_notes(c)),
        *(c for c in plain if c.number < start),
        *(c for c in leading if _is_index(c) and kinds[c.number] != Kind.EMPTY),
        *(c for c in plain if all(len(cell.split()) <= 3 for cell in c.cells)),
        *(c for c in free if kinds[c.number] == Kind.ADDRESSES and c.is_distinct),
        *(c for c in worded if c.is_distinct),
    )
    return next(iter(ranked), None)


def _is_index(column: Column) -> bool:
    return column.heading is not None and heads_names(column.heading)


def _holds_notes(column: Column) -> bool:
    return heads_notes(column.heading or "")


def _share_a_unit(cells: Sequence[str]) -> bool:
    units = {match[1] if (match := _UNIT.fullmatch(cell)) else None for cell in cells}
    return len(units) == 1 and None not in units


def _may_be_chore(column: Column, kind: Kind, numeric: list[int], first: Column) -> bool:
    """A chore that nobody gave a cost, or that everyone rated in a word, is not for us to drop."""
    if _holds_notes(column) or _is_index(column) or heads_dates(column.heading or ""):
        return False
    if kind == Kind.EMPTY:
        return column.heading is not None or first.heading is None
    if kind != Kind.TEXT or not numeric or any(" " in cell for cell in column.cells):
        return False
    return len(column.cells) == 1 or numeric[0] < column.number < numeric[-1]


def is_word(cell: str, is_text: IsText) -> bool:
    """Text that is no slip of the finger, and no way to give no answer."""
    return is_text(cell) and cell[0].isalpha() and not _NO_ANSWER.fullmatch(cell)
