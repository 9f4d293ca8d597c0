"""Working out what each row is: a title, the header, or costs."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

from ..core.errors import InputError, quoted
from .advice import Doubt, Remedy
from .grids import Row
from .headings import heads_identifiers, heads_names, heads_notes
from .spelling import is_date, is_timestamp, looks_numeric

IsText = Callable[[str], bool]


def text_test(number: Callable[[str], object]) -> IsText:
    """Whether a cell is words: neither empty, nor a number, nor a failed attempt at one."""

    @cache
    def fails(cell: str) -> bool:
        try:
            number(cell)
        except InputError:
            return True
        return False

    return lambda cell: bool(cell) and not looks_numeric(cell) and fails(cell)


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
    if len(first) == 1 and any(len(cells) > 2 for cells in others):
        return False
    corner, rest = first[0], [cell for cell in first[1:] if cell] or first[:1]
    texts = [is_text(cell) and not is_date(cell) for cell in rest]
    names_below = any(is_text(cells[0]) for cells in others)
    if all(texts):  # but "3,Ann" above "4,Ben" is a cost with its name on the right
        words_below = others and all(is_text(cell) for cell in others[0][1:])
        return not (words_below and corner and not is_text(corner))
    if any(texts):  # words among numbers are mistyped costs or notes, unless a heading says not
        if heads_names(corner) or (is_text(corner) and others and not names_below):
            return True
        pairs = zip(first, others[0]) if others else ()
        if any(is_text(a) and _is_stamp(b) and not _is_stamp(a) for a, b in pairs):
            return True
        known = (cell for cell in first if cell and (heads_names(cell) or heads_notes(cell)))
        if others and (heading := next(known, None)):
            raise _header_or_costs(f"row {rows[0].number} has numbers beside {quoted(heading)}")
        return False
    if not others or len(first) < 2:
        return False
    if not corner and names_below:
        return True
    headed = heads_names(corner) or heads_identifiers(corner)
    # 0, 1, 2, … is what pandas writes for unnamed columns; 1, 2, 3 is as likely to be costs.
    numbered = len(first) > 2 and first == [str(column) for column in range(len(first))]
    if headed or numbered or (is_text(corner) and not names_below):
        but = f" but for {quoted(corner) if corner else 'an empty cell'} in column 1"
        raise _header_or_costs(f"row {rows[0].number} is all numbers{but * (not numbered)}")
    return False


def _is_stamp(cell: str) -> bool:
    return "@" in cell or is_timestamp(cell)


def _header_or_costs(seen: str) -> Doubt:
    return Doubt(
        f"{seen}, so it may be a header or costs",
        Remedy("header", True, "if it holds names"),
        Remedy("header", False, "if it holds costs"),
        question=True,
    )


def lacks_corner(header: Row, body: list[Row], is_text: IsText, named: bool | None) -> bool:
    """R writes no cell above the names."""
    full = all(len(row.cells) == len(header.cells) + 1 for row in body)
    if not full or heads_names(header.cells[0]) or all(is_text(row.cells[-1]) for row in body):
        return False
    return mostly_words([row.cells[0] for row in body], is_text) if named is None else named


def mostly_words(cells: Sequence[str], is_text: IsText) -> bool:
    words = sum(is_text(cell) and not is_date(cell) for cell in cells)
    return 2 * words > len(cells) or (words > 0 and not any(map(str.isdigit, "".join(cells))))


def may_be_title(row: Row, below: list[Row], is_text: IsText) -> bool:
    """Words, anything above a header, or the table's sizes: skipping these loses no cost."""
    filled = [cell for cell in row.cells if cell]
    if not below or all(map(is_text, filled)):
        return bool(below)
    height, width = str(len(below)), str(len(below[0].cells))
    above_header = len(below[0].cells) > 1 and all(map(is_text, below[0].cells[1:]))
    return above_header or filled in ([height], [height, width], [width, height])
