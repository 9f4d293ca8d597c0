"""A file's cells as text, with their rows' numbers, and how CSV and TSV are split into them."""

import csv
import io
import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from ..core.errors import InputError
from ..core.instance import MAX_CELLS

_SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma"}
_BLANKS = " \t\r\n\xa0\u2007\u202f\u200b\ufeff\u3000"
_SAMPLED_ROWS = 30


class Row(NamedTuple):
    number: int  # as an editor or spreadsheet shows it
    cells: list[str]  # trimmed, without empty ones at the end


class Grid(NamedTuple):
    rows: list[Row]  # none is blank
    how: str
    separator: str = ""  # none in a workbook
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()


class Exact(str):
    """A spreadsheet's number: whatever its owner's locale, it is spelled with a decimal point."""

    __slots__ = ()


class Unusable(str):
    """A spreadsheet's cell that is neither a number nor a name. The text says why."""

    __slots__ = ()


def grid_from_text(text: str, encoding: str, decimal: str | None) -> Grid:
    text = re.sub("\r+\n?|[\u2028\x85]", "\n", text)
    if declared := re.match(r'"?sep=(.)"?\n', text):  # Excel's way to name the separator
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(text, decimal)
    if text.count(separator) + text.count("\n") > MAX_CELLS:
        raise InputError(f"it has more than the limit of {MAX_CELLS:,} cells")
    name = _SEPARATORS.get(separator, "space" if separator == " " else repr(separator))
    layout = f"{name}-separated" if separator in text else "one column"
    return Grid(list(_split(text, separator)), f"{layout}, {encoding}", separator)


def _split(text: str, separator: str, strict: bool = True) -> Iterable[Row]:
    if separator in '"\n':
        raise InputError(f"{separator!r} cannot separate cells")
    lines = (line.lstrip(" ") if separator == " " else line for line in io.StringIO(text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if row := trimmed(cells):
                yield Row(number, row)
            number = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"row {number}: {error}") from None


def _separator(text: str, decimal: str | None) -> str:
    """The first one that splits most rows; a comma comes last, since it may be a decimal mark."""
    for separator in _SEPARATORS:
        rows = list(islice(_split(text, separator, strict=False), _SAMPLED_ROWS))
        split = [row for row in rows if len(row.cells) > 1]
        if split and rows[-1] is split[-1] and (2 * len(split) >= len(rows) or separator == ","):
            if separator == "," and decimal == "comma" and '"' not in text:
                return ";"  # one column of numbers such as 1,5
            return separator
    last = text.strip().rpartition("\n")[2]
    return " " if "," not in text and re.search(r"\d +[-\d.]", last) else ","


def trimmed(cells: Iterable[str]) -> list[str]:
    row = [cell.strip(_BLANKS) if type(cell) is str else cell for cell in cells]
    while row and not row[-1]:
        row.pop()
    return row
