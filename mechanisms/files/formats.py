"""The field's own text formats: Spliddit's instances, PrefLib's files, and bin-packing lists."""

import re
from collections.abc import Sequence
from typing import Any

from ..core.errors import InputError
from .grids import Row
from .options import Reading

_SIZES = re.compile(r"\s*([0-9]{1,9})[ \t]+([0-9]{1,9})[ \t]*[\r\n]")
_PREFLIB_HEADER = re.compile(
    r"^#\s*(?:DATA TYPE:\s*(?:[st]o[ci]|cat|wmd)\b|NUMBER ALTERNATIVES:|ALTERNATIVE NAME \d)", re.M
)
_COUNTED_ORDER = re.compile(r"\d+: +[\d{][\d{} ]*,[\d{}, ]*|\d+:[\d{} ]*(?:,[\d{} ]*)+")


class Converted(dict[str, Any]):
    """Another format, in the shape of our JSON."""

    how = ""


def spliddit(text: str, suffix: str, reading: Reading) -> Converted | None:
    """A line "n m", a line of m values for each of n agents, and a line of each item's copies."""
    sizes = _SIZES.match(text)
    if not sizes or reading.skip_rows not in (None, 1) or reading.header or reading.names:
        return None
    agents, items = int(sizes[1]), int(sizes[2])
    lines = [line.split() for line in re.sub("\r+\n?", "\n", text.strip()).split("\n")]
    rows = [line for line in lines[1:] if line]
    fits = len(rows) - agents in (0, 1) and all(len(row) == items for row in rows)
    spaced = len(lines) > 3 and not lines[1] and not lines[-2] and all(lines[2:-2])
    if suffix == ".instance" and not fits and any(len(row) != 2 for row in rows):
        raise InputError(
            f"its first line announces {agents} agents and {items} items, so Spliddit's layout "
            f"needs {agents} lines of {items} values, and then one of copies"
        )
    # With two items, the sizes and the copies are as wide as a row of a plain table.
    if not fits or not agents or (items == 2 and not spaced and suffix != ".instance"):
        return None
    if reading.transpose:
        raise InputError("Spliddit's layout has a row for each agent; leave out --transpose")
    instance = Converted(costs=rows[:agents])
    instance.how = "Spliddit's layout: sizes, then values read as costs"
    if rows[agents:]:
        instance["quantities"] = rows[agents]
        instance.how += ", then copies"
    return instance


def refuse_preflib(text: str) -> None:
    lines = [line.strip() for line in text[:1_000_000].splitlines() if line.strip()]
    orders = [line for line in lines[:100] if not line.startswith("#")]
    counted = bool(orders) and all(map(_is_counted_order, orders))
    if _PREFLIB_HEADER.search("\n".join(lines[:100])) or counted or _has_old_header(lines):
        raise InputError(
            "this is a PrefLib file, and rankings are not costs: they do not say by how much one "
            "chore is worse than another. Write a table with each agent's cost for each chore"
        )


def _is_counted_order(line: str) -> bool:
    """Such as "5: 3,{1,2}", but not the time "9:30,1,2"."""
    return bool(_COUNTED_ORDER.fullmatch(line)) and not re.match(r"\d+:\d\d,", line)


def _has_old_header(lines: list[str]) -> bool:
    """The number of alternatives, "1,name" for each, and three counts of the votes."""
    if not lines or not re.fullmatch("[0-9]{1,6}", lines[0]):
        return False
    count = int(lines[0])
    numbered = all(re.match(rf"{k} *,", line) for k, line in enumerate(lines[1 : count + 1], 1))
    totals = "".join(lines[count + 1 : count + 2])
    return count > 0 and numbered and bool(re.fullmatch(r"\d+ *, *\d+ *, *\d+", totals))


def counted_list_hint(rows: Sequence[Row], reading: Reading) -> list[str]:
    """Bin-packing benchmarks put the number of items, and often a capacity, above the items."""
    if reading.skip_rows is not None or any(len(row.cells) > 1 for row in rows):
        return []
    for above, what in ((2, "a count and a capacity"), (1, "a count")):
        if len(rows) > above + 1 and rows[0].cells[0] == str(len(rows) - above):
            return [
                f"note: pass --transpose --skip-rows {rows[above - 1].number} "
                f"if this lists {len(rows) - above} chores below {what}"
            ]
    return []
