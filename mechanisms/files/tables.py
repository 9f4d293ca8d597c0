"""From a grid of cells to a table of numbers with names, and an account of how it was read."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, zip_longest
from typing import Any, NamedTuple

from ..core.errors import InputError, quoted
from ..core.instance import MAX_CELLS
from .advice import FILL, Doubt, Remedy, advised, list_hint, some
from .cells import BadCell, Place, converted, without_gaps
from .columns import Column, Roles, is_word, roles_of
from .formats import counted_list_hint
from .grids import Exact, Grid, Row, Unusable
from .identifiers import identifier_notes
from .layout import IsText, count_titles, has_header, lacks_corner, may_be_title, text_test
from .options import Reading
from .selection import choice, ranges, tidy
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


def table_from(grid: Grid, reading: Reading, number: Callable[[str], Any]) -> Table:
    return advised(lambda tried: _table(grid, tried, number), reading)


def _table(grid: Grid, reading: Reading, number: Callable[[str], Any]) -> Table:
    is_text = text_test(number)
    parts = _parts(grid.rows, reading, is_text)
    body, columns = parts.body, _columns(parts)
    chosen = choice(reading, {column.number: column.heading or "" for column in columns})
    roles = roles_of(columns, chosen, reading, is_text)
    if not roles.costs:
        if roles.names and not roles.left_out:
            raise InputError(f"row {body[0].number}: there is a name, but no costs beside it")
        raise InputError(f"no column of costs is left ({', '.join(_left_out(roles))})")
    _require_rectangle(parts, roles, reading, is_text, spaced=grid.separator == " ")

    def place(i: int, e: int) -> str:
        return f"row {body[i].number}, column {roles.costs[e].number}"

    cells = list(map(list, zip(*(column.cells for column in roles.costs))))
    try:
        cells, filled = without_gaps(cells, reading, place)
        values, mark = _numbers(cells, grid.separator, reading.decimal, number, place)
    except BadCell as error:
        column = roles.costs[error.column]
        under = f" (in the column {quoted(column.heading)})" if column.heading else ""
        remedies = _remedies(parts, roles, column, error.row, reading, is_text)
        raise Doubt(f"{error}{under}", *remedies) from None
    hints = identifier_notes(roles, reading)
    down, across = _row_names(parts, roles), _column_names(parts, roles)
    notes = [grid.how, *_account(grid, parts, roles), *filled]
    notes += ["decimal commas"] * (mark == "comma") + ["transposed"] * reading.transpose
    height, width = len(body), len(roles.costs)
    shape = (width, height) if reading.transpose else (height, width)
    hints += counted_list_hint(body, reading) or list_hint(*shape, reading)
    how = "; ".join([", ".join(notes), *hints])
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
    if header and lacks_corner(header, body, is_text, reading.names):
        header = Row(header.number, ["", *header.cells])
    return _Parts(titles, header, body, margin)


def _columns(parts: _Parts) -> list[Column]:
    headings = parts.header.cells if parts.header else []
    rows = [row.cells for row in parts.body]
    if len(rows) * max(len(headings), *map(len, rows)) > MAX_CELLS:
        raise InputError(f"it has more than the limit of {MAX_CELLS:,} cells")
    pairs = zip_longest(headings, zip_longest(*rows, fillvalue=""))
    return [
        Column(number, heading, cells or [""] * len(rows))
        for number, (heading, cells) in enumerate(pairs, start=parts.margin + 1)
    ]


def _require_rectangle(
    parts: _Parts, roles: Roles, reading: Reading, is_text: IsText, spaced: bool
) -> None:
    """Every row reaches the last column of costs, and so does the header."""
    model, width = parts.header or parts.body[0], roles.costs[-1].number - parts.margin
    below = [row for row in parts.body if row is not model]
    expected = min(len(model.cells), width)
    for row in below:
        found = min(len(row.cells), width)
        extra = found > expected
        if found == expected or (reading.fill is not None and not (extra and parts.header)):
            continue
        remedies = []
        if parts.header and expected > 1 and len(row.cells) == expected + 1:
            if roles.names is None and roles.costs[0].is_distinct:  # a header without its corner
                remedies.append(Remedy("names", True, "if the first column holds names"))
        elif extra and may_be_title(model, below, is_text):
            remedies.append(Remedy("skip_rows", model.number, f"if row {model.number} is a title"))
        # Spaces do not show where a gap is, and a short first row of bare numbers is often sizes.
        if not spaced and (roles.names or not extra):
            remedies.append(FILL)
        last = roles.costs[-1]
        if last.heading and not any(last.cells):
            remedies.append(Remedy("drop_columns", last.number, "to leave that empty column out"))
        fault = "an extra cell" if extra else "an empty or missing cell"
        raise Doubt(
            f"row {row.number}, column {parts.margin + min(found, expected) + 1}: {fault}; this "
            f"row has {len(row.cells)} cells, but row {model.number} has {len(model.cells)}",
            *remedies,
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


def _remedies(
    parts: _Parts, roles: Roles, column: Column, row: int, reading: Reading, is_text: IsText
) -> Iterator[Remedy]:
    """For a cell that is no number. None is for a slip among numbers: it would lose them."""

    def half_words(cells: Sequence[str]) -> bool:
        return 2 * sum(is_word(cell, is_text) for cell in cells) >= len(cells)

    if row == 0 and not parts.header and reading.header is None:
        top = [other.cells[0] for other in roles.costs]
        if half_words(top):
            yield Remedy("header", True, "if the first row holds names")
    if column.number == parts.margin + 1 and reading.names is None and half_words(column.cells):
        yield Remedy("names", True, "if the first column holds names")
    cells = [cell for cell in column.cells if cell]
    numbers = sum(type(cell) is Exact or bool(re.fullmatch(r"[-\d.,/]+", cell)) for cell in cells)
    formulas = any(type(cell) is Unusable and "formula" in cell for cell in cells)
    if (len(cells) > 1 or column.heading) and 2 * numbers < len(cells) and not formulas:
        yield Remedy("drop_columns", column.number, "if that column holds no costs")


def _row_names(parts: _Parts, roles: Roles) -> list[str] | None:
    if (column := roles.names) is None:
        return None
    return _names(
        [(cell, row.number, column.number) for cell, row in zip(column.cells, parts.body)]
    )


def _column_names(parts: _Parts, roles: Roles) -> list[str] | None:
    if parts.header is None:
        return None
    cells = [(c.heading or "", parts.header.number, c.number) for c in roles.costs]
    return _names(cells, Remedy("drop_columns", cells[-1][2], "to leave it out"))


def _names(cells: list[tuple[str, int, int]], *for_total: Remedy) -> list[str]:
    seen: dict[str, str] = {}
    for cell, row, column in cells:
        name, where = tidy(cell), f"row {row}, column {column}"
        if type(cell) is Unusable:
            raise InputError(f"{where}: expected a name: {cell}")
        if not name:
            raise InputError(f"{where}: the name is empty")
        if name in seen:
            raise InputError(f"{where}: the name {quoted(name)} is repeated from {seen[name]}")
        if _TOTAL.fullmatch(name) and len(seen) == len(cells) - 1:
            total = f"{where}: {quoted(name)} looks like a total; remove or rename it"
            raise Doubt(total, *for_total)
        seen[name] = where
    return list(seen)


def _account(grid: Grid, parts: _Parts, roles: Roles) -> Iterator[str]:
    if parts.titles:
        titles = [quoted(" ".join(row.cells).strip()) for row in parts.titles]
        yield f"skipped the title{'s' * (len(titles) > 1)} {some(titles)}"
    yield f"header in row {parts.header.number}" if parts.header else "no header"
    yield f"names in column {roles.names.number}" if roles.names else "no column of names"
    if roles.left_out:
        yield f"costs in {_numbered('column', [column.number for column in roles.costs])}"
        yield f"left out {some(_left_out(roles))}"
    if rows := [row.number for row in parts.body if row.number in grid.hidden_rows]:
        yield f"including the hidden {_numbered('row', rows)}"
    if columns := [c.number for c in roles.costs if c.number in grid.hidden_columns]:
        yield f"including the hidden {_numbered('column', columns)}"


def _left_out(roles: Roles) -> list[str]:
    return [f"{column.label} ({kind})" for column, kind in roles.left_out]


def _numbered(noun: str, numbers: list[int]) -> str:
    return f"{noun}{'s' * (len(numbers) > 1)} {ranges(numbers)}"
