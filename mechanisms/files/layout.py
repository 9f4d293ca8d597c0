"""Working out which rows are titles, and whether there is a header and a column of names."""

import re
from collections.abc import Callable
from itertools import pairwise

from ..errors import InputError, quoted
from .grids import Row
from .spelling import is_date, looks_numeric

IsText = Callable[[str], bool]
# A first column under one of these holds names, even names that are numbers.
_NAME_HEADINGS = {
    *("number", "id", "no", "nr", "index", "name", "who", "agent", "person", "people", "player"),
    *("worker", "student", "employee", "member", "user", "flatmate", "report", "chore", "task"),
}


def text_test(number: Callable[[str], object]) -> IsText:
    """Whether a cell is words: neither empty, nor a number, nor a failed attempt at one."""

    def is_text(cell: str) -> bool:
        if not cell or looks_numeric(cell):
            return False
        try:
            number(cell)
        except InputError:
            return True
        return False

    return is_text


def count_titles(rows: list[Row], is_text: IsText) -> int:
    """Leading rows of text that cannot be a header, nor an agent whose costs are missing."""
    for index, (row, following) in enumerate(pairwise(rows)):
        filled = [cell for cell in row.cells if cell]
        below_is_text = all(is_text(cell) for cell in following.cells[1:] if cell)
        below_is_header = len(following.cells) > 1 and below_is_text
        width = max(len(later.cells) for later in rows[index + 1 : index + 20])
        alone = len(filled) == 1 and len(row.cells) < width
        if alone and not below_is_text and is_text(following.cells[0]):
            # Above named rows it could be an agent with no costs; only a gap marks it as a title.
            alone = following.number > row.number + 1
        over_header = below_is_header and len(filled) < width and (alone or is_text(filled[0]))
        if not (over_header or (alone and is_text(filled[0]))):
            return index
    return max(0, len(rows) - 1)


def has_header(rows: list[Row], is_text: IsText) -> bool:
    first, *others = (row.cells for row in rows)
    corner, rest = first[0], [cell for cell in first[1:] if cell] or first[:1]
    texts = [is_text(cell) and not is_date(cell) for cell in rest]
    names_below = any(is_text(cells[0]) for cells in others)
    if all(texts):
        return True
    if any(texts):  # words among numbers are mistyped costs, unless the corner says otherwise
        return _is_name_heading(corner) or (is_text(corner) and bool(others) and not names_below)
    if not others or len(first) < 2:
        return False
    if not corner and names_below:
        return True
    headed = corner and _is_name_heading(corner)
    # 0, 1, 2, … is what pandas writes for unnamed columns; 1, 2, 3 is as likely to be costs.
    numbered = len(first) > 2 and first == [str(column) for column in range(len(first))]
    if headed or numbered or not corner or (is_text(corner) and not names_below):
        but = f" but for {quoted(corner) if corner else 'an empty cell'} in column 1"
        raise InputError(
            f"row {rows[0].number} is all numbers{but * (not numbered)}, so it may be a header "
            "or an agent's costs; pass --header or --no-header"
        )
    return False


def has_names(header: Row | None, body: list[Row], is_text: IsText) -> bool:
    texts = [is_text(row.cells[0]) and not is_date(row.cells[0]) for row in body]
    headed = header is not None and _is_name_heading(header.cells[0])
    has_digits = any(character.isdigit() for row in body for character in row.cells[0])
    return headed or 2 * sum(texts) > len(body) or (any(texts) and not has_digits)


def _is_name_heading(cell: str) -> bool:
    """Such as "Agent no.", "agentID", "person/chore", or what pandas calls its index."""
    words = re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", cell).casefold())
    known = [word.removesuffix("s") in _NAME_HEADINGS for word in words]
    return cell in ("", "#", "Unnamed: 0") or (any(known) and all(known))


def lacks_corner(header: Row, body: list[Row]) -> bool:
    """R writes no cell above the names."""
    full = all(len(row.cells) == len(body[0].cells) for row in body)
    return full and not _is_name_heading(header.cells[0])
