"""Plain-text tables, and numbers as people read them."""

import decimal
import re
import shutil
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

_FRACTION = re.compile(r"(?<![^\s(])(-?[0-9]+)/([1-9][0-9]*)(?![^\s,;:)])")
_SHORT = len("11/10")


def plain(text: str) -> str:
    """Names come from files, and must not move the cursor, reorder or colour anything."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in "\u200c\u200d" else ascii(c)[1:-1] for c in text)


def readable(value: object) -> str:
    """A number or a sentence, with a rounded decimal beside each long fraction. Not for names.

    >>> readable("from 4/3 to 1060127/694400")
    'from 4/3 to 1060127/694400 (≈1.527)'
    """
    return _FRACTION.sub(_with_decimal, str(value))


def _with_decimal(fraction: re.Match[str]) -> str:
    if len(fraction[0]) <= _SHORT:
        return fraction[0]
    with decimal.localcontext(decimal.Context(40, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)):
        value = decimal.Decimal(fraction[1]) / decimal.Decimal(fraction[2])
        rounded = f"{value:.3f}" if 0 <= value.adjusted() < 12 else f"{value:.4g}"
    return f"{fraction[0]} (≈{rounded})"


def table(
    header: Sequence[str], rows: Iterable[Sequence[object]], wrap: bool = True
) -> Iterator[str]:
    """Aligned columns; the last one wraps to the terminal's width."""
    cells = [list(header), *([plain(str(cell)) for cell in row] for row in rows)]
    widths = [min(40, max(map(_width, column))) for column in zip(*cells)][:-1]
    room = max(30, shutil.get_terminal_size((100, 24)).columns - sum(widths) - 2 * len(widths))
    for *leading, last in cells:
        width = room if wrap else 1 + len(last)
        wrapped = textwrap.wrap(last, width, break_long_words=False, break_on_hyphens=False)
        first = "".join(c + " " * (max(0, w - _width(c)) + 2) for c, w in zip(leading, widths))
        indent = " " * (sum(widths) + 2 * len(widths))
        for start, text in zip_longest([first], wrapped or [""], fillvalue=indent):
            yield (start + text).rstrip()


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    letters = (c for c in text if not unicodedata.combining(c))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in letters)
