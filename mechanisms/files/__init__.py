"""Instances from files as people save them: JSON, CSV, TSV, xlsx and Spliddit's.

A table goes from cells (grids, workbooks) through rows (layout) and columns to numbers (tables).
A step that cannot decide raises a Doubt, whose flags are suggested once they were tried (advice).
"""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ..core.errors import InputError
from ..core.instance import Instance
from ..core.rationals import rational
from .documents import instance_from, parse_json
from .formats import refuse_preflib, spliddit
from .grids import grid_from_text
from .options import Columns, Reading
from .signs import nonnegative
from .sources import STANDARD_INPUT, decoded, read_bytes
from .tables import Table, table_from
from .workbooks import grid_from_workbook

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_instance(
    path: str | os.PathLike[str],
    *,
    transpose: bool = False,
    negate: bool = False,
    header: bool | None = None,
    names: bool | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    skip_rows: int | None = None,
    columns: Columns | None = None,
    drop_columns: Columns | None = None,
    names_column: str | int | None = None,
    fill: object = None,
) -> Instance:
    """From a file, or from standard input for "-". The options are the flags of docs/inputs.md."""
    reading = Reading(transpose, negate, header, names, decimal, sheet, skip_rows)
    reading = reading._replace(
        columns=columns, drop_columns=drop_columns, names_column=names_column, fill=fill
    )
    with read_document(path, reading, rational) as document:
        if not isinstance(document, Table):
            return instance_from(document, reading)
        costs = nonnegative(document.values, negate, document.place)
        instance = Instance.of(costs, document.row_names, document.column_names)
        return replace(instance, reading=document.how)


@contextmanager
def read_document(
    path: str | os.PathLike[str], reading: Reading, number: Callable[[str], Any]
) -> Iterator[Any]:
    """A Table of numbers, or parsed JSON. Errors raised in the block also get the file's name."""
    content = read_bytes(path)
    try:
        if content.startswith(_OLD_EXCEL):
            raise InputError("this is an old or encrypted Excel file; save it as plain xlsx or CSV")
        if content.startswith(_ZIP):
            yield table_from(grid_from_workbook(content, reading.sheet), reading, number)
            return
        text, encoding = decoded(content)
        suffix = os.path.splitext(path)[1].lower()
        looks_like_json = text.lstrip()[:1] in ("{", "[") and suffix not in (".csv", ".tsv")
        if suffix == ".json" or looks_like_json:
            yield parse_json(text)
        elif instance := spliddit(text, suffix, reading):
            yield instance
        else:
            refuse_preflib(text)
            yield table_from(grid_from_text(text, encoding, reading.decimal), reading, number)
    except InputError as error:
        source = "standard input" if path == STANDARD_INPUT else path
        raise InputError(f"{source}: {error}") from None
