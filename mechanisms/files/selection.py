"""The columns that a user names in flags."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from itertools import groupby
from numbers import Integral
from typing import NamedTuple

from ..core.errors import InputError, quoted
from .advice import some
from .options import Reading


class Choice(NamedTuple):
    """Columns by their numbers in the file."""

    costs: set[int]  # empty if they are to be worked out
    names: int | None
    dropped: set[int]
    left_out: set[int]  # those dropped, and those that --columns passes over


def choice(reading: Reading, headings: Mapping[int, str]) -> Choice:
    costs = _found(reading.columns, headings, "--columns")
    dropped = _found(reading.drop_columns, headings, "--drop-columns")
    named = _found(reading.names_column, headings, "--names-column")
    if len(named) > 1:
        raise InputError("--names-column: expected one column")
    if named and reading.names is False:
        raise InputError("--names-column contradicts --no-names")
    if reading.columns is not None and not costs:
        raise InputError("--columns: expected at least one column")
    if both := named & dropped:
        raise InputError(f"column {min(both)} cannot both hold the names and be dropped")
    passed_over = headings.keys() - costs - named if costs else set()
    return Choice(costs - dropped, min(named, default=None), dropped, dropped | passed_over)


def _found(given: object, headings: Mapping[int, str], flag: str) -> set[int]:
    if given is None:
        return set()
    if isinstance(given, Iterable) and not isinstance(given, str):
        return {number for part in given for number in _found(part, headings, flag)}
    if isinstance(given, bool) or not isinstance(given, str | Integral):
        raise InputError(f"{flag}: {quoted(given)} is neither a heading nor a column's number")
    text = tidy(given) if isinstance(given, str) else quoted(int(given))
    if ends := re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", text):
        first, last = int(ends[1]), int(ends[2] or ends[1])
        if first <= last and first in headings and last in headings:
            return set(range(first, last + 1))
    for fold in (str, str.casefold):
        matches = [n for n, h in headings.items() if text and fold(tidy(str(h))) == fold(text)]
        if len(matches) > 1:
            raise InputError(f"{flag}: several columns are headed {quoted(text)}; give a number")
        if matches:
            return set(matches)
    if "," in text:
        return _found(text.split(","), headings, flag)
    known = some([label(*column).removeprefix("column ") for column in headings.items()])
    raise InputError(f"{flag}: there is no column {quoted(given)}, only {known}")


def tidy(name: str) -> str:
    return unicodedata.normalize("NFC", " ".join(name.split()))


def label(number: int, heading: str) -> str:
    return f"column {number} {quoted(heading)}" if heading else f"column {number}"


def ranges(numbers: Iterable[int]) -> str:
    """
    >>> ranges([1, 3, 4, 5])
    '1,3-5'
    """
    grouped = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    runs = [[number for _, number in run] for _, run in grouped]
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
