"""The cells of a CSV, TSV or xlsx file, as text, with their rows' numbers."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from itertools import islice
from typing import Any, NamedTuple

from ..errors import InputError, quoted
from ..instance import MAX_CELLS
from .sources import MAX_BYTES

_SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma"}
_BLANKS = " \t\r\n\xa0\u2007\u202f\u200b\ufeff\u3000"
_SAMPLED_ROWS = 30
_FORMULA = "=(a formula with no saved value)"


class Row(NamedTuple):
    number: int  # as an editor or spreadsheet shows it
    cells: list[str]  # trimmed, without empty ones at the end


class Grid(NamedTuple):
    rows: list[Row]  # none is blank
    how: str
    separator: str = ""  # none in a workbook


class Exact(str):
    """A spreadsheet's number: whatever its owner's locale, it is spelled with a decimal point."""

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
            if row := _trimmed(cells):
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


def _trimmed(cells: Iterable[str]) -> list[str]:
    row = [cell if type(cell) is Exact else cell.strip(_BLANKS) for cell in cells]
    while row and not row[-1]:
        row.pop()
    return row


def grid_from_workbook(content: bytes, sheet: str | None) -> Grid:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
                raise InputError(f"it unpacks to more than the limit of {MAX_BYTES >> 20} MiB")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
                for data_only in (True, False)
            )
            pages = [page for page in values.worksheets if sheet in (page.title, None)]
            shown = [page for page in pages if sheet or page.sheet_state == "visible"]
            filled = {p.title: rows for p in shown if (rows := _rows(p, formulas[p.title]))}
    except InputError:
        raise
    except Exception as error:  # a damaged archive fails in whichever library meets it first
        raise InputError(
            f"it is not an xlsx workbook that can be read ({type(error).__name__})"
        ) from None
    if sheet is not None and not pages:
        raise InputError(f"there is no sheet {quoted(sheet)}, only {', '.join(values.sheetnames)}")
    numeric = [t for t, rows in filled.items() if any(Exact in map(type, r.cells) for r in rows)]
    titles = numeric or list(filled)
    if len(titles) > 1:
        raise InputError(f"several sheets hold data ({', '.join(titles)}); choose one with --sheet")
    return (
        Grid(filled[titles[0]], f"xlsx, sheet {quoted(titles[0])}") if titles else Grid([], "xlsx")
    )


def _rows(values: Any, formulas: Any) -> list[Row]:
    rows, cells = [], 0
    for page in (values, formulas):
        page.reset_dimensions()  # the stated ones may be wrong, or vast
    pairs = zip(values.iter_rows(values_only=True), formulas.iter_rows(values_only=True))
    for number, (row, written) in enumerate(pairs, start=1):
        cells += len(row) + 10
        if cells > MAX_CELLS:
            raise InputError(f"it has more than the limit of {MAX_CELLS:,} cells")
        if texts := _trimmed(map(_text, row, written)):
            rows.append(Row(number, texts))
    return rows


def _text(value: object, written: object) -> str:
    if value is None:
        return "" if written is None else _FORMULA
    if isinstance(value, float):
        shown = f"{value:.15g}"  # a formula's 0.30000000000000004 is shown, and meant, as 0.3
        return Exact(shown if shown == f"{value:.12g}" else repr(value))
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    return Exact(value) if type(value) is int else str(value)
