"""From a grid of cells to a table: finding the title, the header and the column of names."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from itertools import chain, pairwise
from typing import Any, NamedTuple

from ..errors import InputError, quoted
from .cells import Place, converted
from .grids import Grid, Row
from .options import Reading
from .spelling import decimal_mark, is_date, looks_numeric, with_decimal_point

# A first column under one of these holds names, even names that are numbers.
_NAME_HEADINGS = {
    *("number", "id", "no", "nr", "index", "name", "who", "agent", "person", "people", "player"),
    *("worker", "student", "employee", "member", "user", "flatmate", "report", "chore", "task"),
}
_TOTAL = re.compile(r"(grand )?(total|sum)s?( costs?)?\W*", re.IGNORECASE)


class Table(NamedTuple):
    """A row for each agent or report, after any transposing."""

    values: Sequence[Sequence[Any]]
    row_names: list[str] | None
    column_names: list[str] | None
    place: Place
    how: str


def table_from(grid: Grid, reading: Reading, number: Callable[[str], Any]) -> Table:
    def is_text(cell: str) -> bool:
        if not cell or looks_numeric(cell):
            return False
        try:
            number(cell)
        except InputError:
            return True
        return False

    if reading.skip_rows is None:
        titles = _count_titles(grid.rows, is_text)
    else:
        titles = sum(row.number <= reading.skip_rows for row in grid.rows)
    if not (rows := grid.rows[titles:]):
        raise InputError("it holds no costs")
    margin = min(next(k for k, cell in enumerate(row.cells) if cell) for row in rows)
    rows = [Row(row.number, row.cells[margin:]) for row in rows] if margin else rows
    has_header = _has_header(rows, is_text) if reading.header is None else reading.header
    header, body = (rows[0], rows[1:]) if has_header else (None, rows)
    if not body:
        raise InputError(f"row {rows[0].number} is a header, and there are no costs below it")
    width = len(body[0].cells)
    named = _has_names(header, body, is_text) if reading.names is None else reading.names
    skip = margin + named
    if header and named and len(header.cells) == width - 1 and _lacks_corner(header, body):
        header = Row(header.number, ["", *header.cells])
    _require_rectangle(header, body, margin)
    if named and width == 1:
        raise InputError(f"row {body[0].number}: there is a name, but no costs beside it")

    def place(i: int, e: int) -> str:
        return f"row {body[i].number}, column {skip + e + 1}"

    cells = [row.cells[named:] for row in body]
    try:
        values, mark = _numbers(cells, grid.separator, reading.decimal, number, place)
    except InputError as error:
        hints = {
            "--header if the first row holds names": not header and any(map(is_text, cells[0])),
            "--names if the first column holds names": not named
            and any(is_text(r[0]) for r in cells),
        }
        hint = " or ".join(flag for flag, applies in hints.items() if applies)
        raise InputError(f"{error} (pass {hint})" if hint else str(error)) from None
    down = _names([(r.cells[0], r.number, margin + 1) for r in body]) if named else None
    across = None
    if header:
        headings = enumerate(header.cells[named:], start=skip + 1)
        across = _names([(cell, header.number, column) for column, cell in headings])
    notes = [
        grid.how,
        f"skipped the title {quoted(' '.join(grid.rows[0].cells).strip())}" * bool(titles),
        f"header in row {header.number}" if header else "no header",
        f"names in column {margin + 1}" if named else "no column of names",
        "decimal commas" * (mark == "comma"),
        "transposed" * reading.transpose,
    ]
    how = ", ".join(filter(None, notes))
    if reading.transpose:
        return Table(list(zip(*values)), across, down, lambda i, e: place(e, i), how)
    return Table(values, down, across, place, how)


def _count_titles(rows: list[Row], is_text: Callable[[str], bool]) -> int:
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


def _has_header(rows: list[Row], is_text: Callable[[str], bool]) -> bool:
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


def _has_names(header: Row | None, body: list[Row], is_text: Callable[[str], bool]) -> bool:
    texts = [is_text(row.cells[0]) and not is_date(row.cells[0]) for row in body]
    headed = header is not None and _is_name_heading(header.cells[0])
    has_digits = any(character.isdigit() for row in body for character in row.cells[0])
    return headed or 2 * sum(texts) > len(body) or (any(texts) and not has_digits)


def _is_name_heading(cell: str) -> bool:
    """Such as "Agent no.", "agentID", "person/chore", or what pandas calls its index."""
    words = re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", cell).casefold())
    known = [word.removesuffix("s") in _NAME_HEADINGS for word in words]
    return cell in ("", "#", "Unnamed: 0") or (any(known) and all(known))


def _lacks_corner(header: Row, body: list[Row]) -> bool:
    """R writes no cell above the names."""
    full = all(len(row.cells) == len(body[0].cells) for row in body)
    return full and not _is_name_heading(header.cells[0])


def _require_rectangle(header: Row | None, body: list[Row], margin: int) -> None:
    model = header or body[0]
    may_be_title = len({len(row.cells) for row in body if row is not model}) == 1
    for row in body:
        if len(row.cells) != len(model.cells):
            column = margin + min(len(row.cells), len(model.cells)) + 1
            fault = (
                "an empty or missing cell" if len(row.cells) < len(model.cells) else "an extra cell"
            )
            raise InputError(
                f"row {row.number}, column {column}: {fault}; this row has {len(row.cells)} cells, "
                f"but row {model.number} has {len(model.cells)}"
                + f" (pass --skip-rows {model.number} if that is a title)"
                * may_be_title
            )


def _numbers(
    cells: list[list[str]],
    separator: str,
    mark: str | None,
    number: Callable[[str], Any],
    place: Place,
) -> tuple[list[list[Any]], str]:
    def first_place(cell: str) -> str:
        return next(place(i, row.index(cell)) for i, row in enumerate(cells) if cell in row)

    if mark not in ("point", "comma", None):
        raise InputError(f"decimal: expected point or comma, not {quoted(mark)}")
    chosen = mark or decimal_mark(dict.fromkeys(chain.from_iterable(cells)), separator, first_place)
    return converted(cells, lambda cell: number(with_decimal_point(cell, chosen)), place), chosen


def _names(cells: list[tuple[str, int, int]]) -> list[str]:
    seen: dict[str, str] = {}
    for cell, row, column in cells:
        name, where = (
            unicodedata.normalize("NFC", " ".join(cell.split())),
            f"row {row}, column {column}",
        )
        if not name:
            raise InputError(f"{where}: the name is empty")
        if name in seen:
            raise InputError(f"{where}: the name {quoted(name)} is repeated from {seen[name]}")
        if _TOTAL.fullmatch(name) and len(seen) == len(cells) - 1:
            raise InputError(f"{where}: {quoted(name)} looks like a total; remove or rename it")
        seen[name] = where
    return list(seen)
