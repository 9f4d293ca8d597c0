"""The cells of an xlsx workbook, and what its owner sees differently from what it stores."""

import datetime
import io
import re
import warnings
import zipfile
from typing import Any
from xml.parsers import expat

from ..core.errors import InputError, quoted
from ..core.instance import MAX_CELLS
from .advice import some
from .grids import Exact, Grid, Row, Unusable, trimmed
from .sources import MAX_BYTES

_LAST_COLUMN = 16_384
_RECALCULATE = "open the workbook in a spreadsheet, recalculate it and save it"
_UNSAVED = Unusable(f"a formula with no saved value; {_RECALCULATE}")
_PLACEHOLDER = Unusable(
    "a formula that was never calculated: the workbook sets fullCalcOnLoad, so its 0 is a "
    f"placeholder; {_RECALCULATE}"
)


def grid_from_workbook(content: bytes, sheet: str | None) -> Grid:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            return _grid(content, sheet)
    except InputError:
        raise
    except Exception as error:  # a damaged archive fails in whichever library meets it first
        raise InputError(
            f"it is not an xlsx workbook that can be read ({type(error).__name__})"
        ) from None


def _grid(content: bytes, sheet: str | None) -> Grid:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
            raise InputError(f"it unpacks to more than the limit of {MAX_BYTES >> 20} MiB")
        # openpyxl reports this setting as true where the file leaves it out.
        parts = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
        stale = any(re.search(rb"""fullCalcOnLoad=["'](?:1|true)""", part) for part in parts)
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
        for data_only in (True, False)
    )
    pages = [page for page in values.worksheets if sheet in (page.title, None)]
    if sheet is not None and not pages:
        raise InputError(f"there is no sheet {quoted(sheet)}, only {', '.join(values.sheetnames)}")
    shown = [page for page in pages if sheet or page.sheet_state == "visible"]
    filled = {p.title: rows for p in shown if (rows := _rows(p, formulas[p.title], stale))}
    numeric = [t for t, rows in filled.items() if any(Exact in map(type, r.cells) for r in rows)]
    titles = numeric or list(filled)
    if len(titles) > 1:
        raise InputError(f"several sheets hold data ({', '.join(titles)}); choose one with --sheet")
    if not titles:
        return Grid([], "xlsx")
    others = [quoted(p.title) for p in pages if p.title in filled or p not in shown]
    others = [title for title in others if title != quoted(titles[0])]
    how = f"xlsx, sheet {quoted(titles[0])}" + f" and not {some(others)}" * bool(others)
    return Grid(filled[titles[0]], how, "", *_hidden(values[titles[0]]))


def _rows(values: Any, formulas: Any, stale: bool) -> list[Row]:
    rows, cells = [], 0
    for page in (values, formulas):
        page.reset_dimensions()  # the stated ones may be wrong, or vast
    pairs = zip(values.iter_rows(values_only=True), formulas.iter_rows(values_only=True))
    for number, (row, written) in enumerate(pairs, start=1):
        cells += len(row) + 10
        if cells > MAX_CELLS:
            raise InputError(f"it has more than the limit of {MAX_CELLS:,} cells")
        if texts := trimmed(_text(*cell, stale) for cell in zip(row, written)):
            rows.append(Row(number, texts))
    return rows


def _text(value: object, written: object, stale: bool) -> str:
    if value is None:
        return "" if written is None else _UNSAVED
    if stale and value == 0 and written != value:
        return _PLACEHOLDER
    if isinstance(value, bool):
        return Unusable(f"{str(value).upper()} is a boolean, not a number")
    if isinstance(value, datetime.timedelta | datetime.time):
        return Unusable(f"'{value}' is a duration or a time; write it as a number, such as minutes")
    if isinstance(value, float):
        shown = f"{value:.15g}"  # a formula's 0.30000000000000004 is shown, and meant, as 0.3
        return Exact(shown if shown == f"{value:.12g}" else repr(value))
    if isinstance(value, datetime.date):
        return str(value).removesuffix(" 00:00:00")
    return Exact(value) if type(value) is int else _unescaped(str(value))


def _unescaped(text: str) -> str:
    """Excel stores a carriage return as _x000D_, and may store an emoji as two such halves."""
    from openpyxl.utils.escape import unescape

    return str(unescape(text)).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _hidden(page: Any) -> tuple[frozenset[int], frozenset[int]]:
    """Rows and columns, from the sheet's XML: openpyxl's read-only mode does not keep them."""
    rows: set[int] = set()
    spans: set[tuple[int, int]] = set()
    row = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row
        name, hidden = tag.rpartition(":")[2], attributes.get("hidden") in ("1", "true")
        if name == "row":
            row = int(float(attributes.get("r", row + 1)))
            rows.update([row] * hidden)
        elif name == "col" and hidden and len(spans) < _LAST_COLUMN:
            spans.add((max(int(attributes["min"]), 1), min(int(attributes["max"]), _LAST_COLUMN)))

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    with page._get_source() as source:
        parser.ParseFile(source)
    return frozenset(rows), frozenset(k for low, high in spans for k in range(low, high + 1))
