"""From a grid of cells to a table of numbers with names."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any, NamedTuple

from ..errors import InputError, quoted
from .cells import Place, converted
from .grids import Grid, Row
from .layout import IsText, count_titles, has_header, has_names, lacks_corner, text_test
from .options import Reading
from .spelling import decimal_mark, with_decimal_point

_TOTAL = re.compile(r"(grand )?(total|sum)s?( costs?)?\W*", re.IGNORECASE)


class Table(NamedTuple):
    """A row for each agent or report, after any transposing."""

    values: Sequence[Sequence[Any]]
    row_names: list[str] | None
    column_names: list[str] | None
    place: Place
    how: str


class _Parts(NamedTuple):
    titles: list[Row]
    header: Row | None
    body: list[Row]
    margin: int  # empty columns on the left, which the rows no longer have
    named: bool


def table_from(grid: Grid, reading: Reading, number: Callable[[str], Any]) -> Table:
    is_text = text_test(number)
    titles, header, body, margin, named = _parts(grid.rows, reading, is_text)

    def place(i: int, e: int) -> str:
        return f"row {body[i].number}, column {margin + named + e + 1}"

    cells = [row.cells[named:] for row in body]
    try:
        values, mark = _numbers(cells, grid.separator, reading.decimal, number, place)
    except InputError as error:
        hints = ""
        if not header and any(map(is_text, cells[0])):
            hints += "; pass --header if the first row holds names"
        if not named and any(is_text(row[0]) for row in cells):
            hints += "; pass --names if the first column holds names"
        raise InputError(f"{error}{hints}") from None
    down = _names([(row.cells[0], row.number, margin + 1) for row in body]) if named else None
    across = None
    if header:
        headings = enumerate(header.cells[named:], start=margin + named + 1)
        across = _names([(cell, header.number, column) for column, cell in headings])
    notes = [
        grid.how,
        f"skipped the title {quoted(' '.join(titles[0].cells).strip())}" if titles else "",
        f"header in row {header.number}" if header else "no header",
        f"names in column {margin + 1}" if named else "no column of names",
        "decimal commas" * (mark == "comma"),
        "transposed" * reading.transpose,
    ]
    how = ", ".join(filter(None, notes))
    if reading.transpose:
        return Table(list(zip(*values)), across, down, lambda i, e: place(e, i), how)
    return Table(values, down, across, place, how)


def _parts(rows: list[Row], reading: Reading, is_text: IsText) -> _Parts:
    if reading.skip_rows is None:
        skipped = count_titles(rows, is_text)
    else:
        skipped = sum(row.number <= reading.skip_rows for row in rows)
    titles, rows = rows[:skipped], rows[skipped:]
    if not rows:
        raise InputError("it holds no costs")
    margin = min(next(k for k, cell in enumerate(row.cells) if cell) for row in rows)
    rows = [Row(row.number, row.cells[margin:]) for row in rows] if margin else rows
    headed = has_header(rows, is_text) if reading.header is None else reading.header
    header, body = (rows[0], rows[1:]) if headed else (None, rows)
    if not body:
        raise InputError(f"row {rows[0].number} is a header, and there are no costs below it")
    width = len(body[0].cells)
    named = has_names(header, body, is_text) if reading.names is None else reading.names
    if header and named and len(header.cells) == width - 1 and lacks_corner(header, body):
        header = Row(header.number, ["", *header.cells])
    _require_rectangle(header or body[0], body, margin)
    if named and width == 1:
        raise InputError(f"row {body[0].number}: there is a name, but no costs beside it")
    return _Parts(titles, header, body, margin, named)


def _require_rectangle(model: Row, body: list[Row], margin: int) -> None:
    expected = len(model.cells)
    may_be_title = len({len(row.cells) for row in body if row is not model}) == 1
    hint = f"; pass --skip-rows {model.number} if that is a title" if may_be_title else ""
    for row in body:
        if (found := len(row.cells)) != expected:
            fault = "an empty or missing cell" if found < expected else "an extra cell"
            raise InputError(
                f"row {row.number}, column {margin + min(found, expected) + 1}: {fault}; this row "
                f"has {found} cells, but row {model.number} has {expected}{hint}"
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
        name = unicodedata.normalize("NFC", " ".join(cell.split()))
        where = f"row {row}, column {column}"
        if not name:
            raise InputError(f"{where}: the name is empty")
        if name in seen:
            raise InputError(f"{where}: the name {quoted(name)} is repeated from {seen[name]}")
        if _TOTAL.fullmatch(name) and len(seen) == len(cells) - 1:
            raise InputError(f"{where}: {quoted(name)} looks like a total; remove or rename it")
        seen[name] = where
    return list(seen)
