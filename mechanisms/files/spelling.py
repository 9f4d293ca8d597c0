"""How a table spells its numbers: decimal marks, digit groups, and fractions that became dates."""

import re
from collections.abc import Callable, Iterable

from ..core.errors import InputError, quoted
from .advice import Doubt, Remedy
from .grids import Exact, Unusable

_MONTH = (
    r"(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sept?|o[ck]t|nov|de[cz])\.?"  # as abbreviated
)
_DATE = re.compile(
    rf"\d{{1,4}}([-/.])\d{{1,2}}\1\d{{1,4}}(?:[ T]\d+:.*)?|\d{{1,2}}\.?[-/ ]{_MONTH}(?:[-/ ]\d+)?"
    rf"|{_MONTH}[-/]\d+",
    re.IGNORECASE,
)
_GROUPED = {
    mark: re.compile(rf"[-+−]?[1-9]\d{{0,2}}(?:[{groups} \xa0\u202f'’]\d{{3}})+(?:[{sign}]\d*)?")
    for mark, sign, groups in (("point", ".", ","), ("comma", ",", "."))
}
_PLAIN = {
    mark: re.compile(rf"[-+−]?(?=[{sign}]?\d)\d*[{sign}]\d*(?:[eE][-+]?\d+)?")
    for mark, sign in (("point", "."), ("comma", ","))
}
# What shows that a cell was meant as a number, even if it is not a usable one.
_NUMERIC = re.compile(
    r"[-+−(]?[$€£]?(?:[.,]?\d[\d.,/ \xa0\u202f'’]*(?:[eE][-+]?\d+)?|nan|inf|infinity|∞)[%$€£)]?"
    r"|\d*[¼-¾⅐-⅞]|\d+(?::\d\d)+|[\d.,]+ ?(?:min|minutes?|h|hrs?|hours?)"
    r"|#[A-Z/0]+[!?]?|=.*|[-?–]+|n/a|null|true|false|wahr|falsch|vrai|faux"
    r"|\d+ days?,? \d+(?::\d\d)+|\d+ ?h(?:ours?|rs?)? ?\d+ ?(?:m|mins?|minutes?)?"
    r"|[\d.,]+ ?(?:mins|secs?|seconds?|days?)|(?-i:PT(?:\d+[HMS])+)",
    re.IGNORECASE,
)
_TIME_OF_DAY = re.compile(r"(?<![\d:])(?!0?0:00(?::00)?(?![\d:]))\d{1,2}:\d\d")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)|\d+[-/.]\d+[-/.]\d+")


def is_date(cell: str) -> bool:
    return _DATE.fullmatch(cell) is not None


def is_timestamp(cell: str) -> bool:
    """A date with a time of day, which a fraction that became a date never has."""
    return bool(_YEAR.search(cell) and _TIME_OF_DAY.search(cell.partition("+")[0]))


def looks_numeric(cell: str) -> bool:
    return type(cell) is Unusable or _NUMERIC.fullmatch(cell) is not None


def decimal_mark(cells: Iterable[str], separator: str, place: Callable[[str], str]) -> str:
    """The only mark that fits every cell. A cell such as 1,234 fits both, and settles nothing."""
    only: dict[str, str] = {}
    doubtful = None
    for cell in cells:
        if type(cell) is Exact or ("," not in cell and "." not in cell):
            continue
        fits = [m for m in _PLAIN if _PLAIN[m].fullmatch(cell) or _GROUPED[m].fullmatch(cell)]
        if len(fits) == 1 and not is_date(cell):
            only.setdefault(fits[0], cell)
        elif fits and ("," in cell or separator == ";"):
            doubtful = doubtful or cell
    if len(only) > 1:
        point, comma = only["point"], only["comma"]
        raise InputError(
            f"{place(point)} has a decimal point ({quoted(point)}), but {place(comma)} has a "
            f"decimal comma ({quoted(comma)}); use one of them throughout"
        )
    if doubtful and not only:
        raise Doubt(
            f"{place(doubtful)}: {quoted(doubtful)} is ambiguous, since that mark may separate "
            "decimals or thousands",
            *(Remedy("decimal", mark, f"if decimals follow a {mark}") for mark in _PLAIN),
            question=True,
        )
    return next(iter(only), "point")


def with_decimal_point(cell: str, mark: str) -> str:
    if type(cell) is Exact or cell.isdigit():
        return cell
    if type(cell) is Unusable:
        raise InputError(cell)
    if is_timestamp(cell):
        raise InputError(f"{quoted(cell)} is a timestamp, not a number")
    if is_date(cell):
        raise InputError(
            f"{quoted(cell)} is a date. A spreadsheet turns a fraction such as 3/2 into one; "
            "format the cell as text and type it again, or write a decimal"
        )
    if _GROUPED[mark].fullmatch(cell):
        cell = re.sub(r"[^-+−\d,]" if mark == "comma" else r"[^-+−\d.]", "", cell)
    elif mark == "comma" and "." in cell:
        raise InputError(f"{quoted(cell)} has a point, but the decimal mark is a comma")
    return cell.replace(",", ".") if mark == "comma" else cell
