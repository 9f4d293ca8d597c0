"""Numbers that may identify the rows. Strong signs make a question, and weak ones a note."""

import re
from itertools import pairwise

from .advice import Doubt, Remedy
from .columns import Column, Roles
from .headings import heads_dates, heads_identifiers, heads_names
from .options import Reading
from .selection import ranges

_LONGEST = 30  # digits
_SERIAL_DATE = re.compile(r"4\d{4}(?:[.,]\d+)?")


def identifier_notes(roles: Roles, reading: Reading) -> list[str]:
    if reading.columns is not None or len(roles.costs) < 2:
        return []
    lengths = sorted(max(map(len, column.cells)) for column in roles.costs)
    usual = lengths[(len(lengths) - 1) // 2]
    notes = []
    for column in roles.costs:
        first = column is roles.costs[0]
        if first and reading.names is False:
            continue
        if _are_whole(column) and heads_identifiers(column.heading or ""):
            raise _question(column, roles, "identifiers")
        if _are_serial_dates(column, usual):
            raise _question(column, roles, "dates")
        if not _are_whole(column) or not column.is_distinct:
            continue
        if _plainly_identifies(column, roles, usual):
            raise _question(column, roles, "identifiers")
        if _may_identify(column, roles, usual):
            notes.append(
                f"note: {column.label} is read as costs; "
                f"pass --drop-columns {column.number} if it identifies the rows"
            )
    return notes[:3]


def _are_whole(column: Column) -> bool:
    return all(len(c) <= _LONGEST and c.removeprefix("+").isdecimal() for c in column.cells)


def _are_serial_dates(column: Column, usual: int) -> bool:
    """A spreadsheet's timestamp that lost its format is a count of days, such as 46027.385."""
    if not column.heading or not all(map(_SERIAL_DATE.fullmatch, column.cells)):
        return False
    timed = usual < 5 and all(len(cell) > 8 for cell in column.cells)
    return timed or heads_dates(column.heading)


def _plainly_identifies(column: Column, roles: Roles, usual: int) -> bool:
    names = roles.names
    before_names = names is not None and column.number < names.number < roles.costs[1].number
    if len(column.cells) < 2 or (column.heading is None and not before_names):
        return False
    values = list(map(int, column.cells))
    counts, excess = _counts_up(column), _excess_digits(column, usual)
    padded = any(len(cell) > 1 and cell[0] in "0+" for cell in column.cells)
    if (padded and excess > 0) or excess >= 4 or (counts and excess >= 2 and len(values) > 2):
        return True
    if column is not roles.costs[0]:
        return False
    if before_names:
        return excess >= 2 or (counts and (values[0] <= 1 or len(values) > 2))
    if names and (names.number < column.number or heads_names(names.heading or "?")):
        return False
    # Two costs count up by chance too often, unless the heading is unlike the chores'.
    capitals = [(other.heading or "")[:1].isupper() for other in roles.costs]
    apart = capitals[0] and not any(capitals[1:])
    from_start = counts and values[0] <= 1
    ascending = values == sorted(values) and len(values) > 2
    return excess >= 2 or (counts and len(values) > 2) or (apart and (from_start or ascending))


def _may_identify(column: Column, roles: Roles, usual: int) -> bool:
    if len(column.cells) < 2:
        return False
    leads = column is roles.costs[0] and column.heading is not None
    unnamed = roles.names is None or roles.names.number > column.number
    long_run = len(column.cells) > 2 and int(column.cells[0]) <= 1
    counts = (leads or long_run) and _counts_up(column)
    return counts or (leads and unnamed) or _excess_digits(column, usual) >= 2


def _counts_up(column: Column) -> bool:
    return all(int(b) == int(a) + 1 for a, b in pairwise(column.cells))


def _excess_digits(column: Column, usual: int) -> int:
    """By how much its numbers are all longer than the costs, if they are not round amounts."""
    if all(cell.endswith("0") for cell in column.cells):
        return 0
    return min(map(len, column.cells)) - usual


def _question(column: Column, roles: Roles, what: str) -> Doubt:
    keep = Remedy("columns", ranges(c.number for c in roles.costs), "if it holds costs")
    if roles.names is None and column is roles.costs[0]:
        keep = Remedy("names", False, keep.condition)
    remedies = [Remedy("drop_columns", column.number, "to leave it out"), keep]
    if roles.names is None:
        plain = column.number == 1
        option, value = ("names", True) if plain else ("names_column", column.number)
        remedies.insert(0, Remedy(option, value, "if it names the rows"))
    seen = ", ".join(column.cells[:3]) + ", …" * (len(column.cells) > 3)
    return Doubt(f"{column.label} ({seen}) may hold {what}", *remedies, question=True)
