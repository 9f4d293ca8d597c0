"""Instances from JSON: ours, a bare matrix, one agent's costs, and the shapes that fairpyx uses."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..core.costs import listed
from ..core.errors import InputError, quoted
from ..core.instance import MAX_CELLS, Instance
from ..core.rationals import rational
from .advice import FILL, Doubt, Remedy, advised, list_hint, some
from .cells import converted, without_gaps
from .formats import Converted
from .options import Reading
from .selection import choice, label
from .signs import nonnegative

MAX_NESTING = 100
_EXTRAS = ("agents", "chores", "quantities")
_SHAPES = '{"costs": [[…], …]}, a list of rows, or {"Ann": {"dishes": 3}, …}'


def parse_json(text: str) -> Any:
    """Numbers stay text, so that they are read exactly and within our own limits."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise InputError(f"the name {quoted(key)} is repeated")
            found[key] = value
        return found

    _require_few_cells(text.count(",") // 2)
    too_deep = InputError(f"it is nested deeper than the limit of {MAX_NESTING} levels")
    try:
        document = json.loads(
            text, object_pairs_hook=unique, parse_int=str, parse_float=str, parse_constant=str
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON ({error.msg})") from None
    except RecursionError:
        raise too_deep from None
    level = [document]
    for _ in range(MAX_NESTING + 1):
        inside = (x.values() if type(x) is dict else x for x in level if type(x) in (dict, list))
        level = [x for values in inside for x in values if type(x) is not str]
    if level:
        raise too_deep
    return document


def instance_from(document: Any, reading: Reading) -> Instance:
    return advised(lambda tried: _instance(document, tried), reading)


def _instance(document: Any, reading: Reading) -> Instance:
    if not isinstance(document, list | Mapping) or not document:
        raise InputError(f"expected {_SHAPES}")
    data = document if isinstance(document, Mapping) else {}
    key = next((key for key in ("costs", "valuations") if key in data), None)
    if key is None and "reports" in data:
        raise InputError("this is a set of reports, for `choreproof bound`, not an instance")
    if key is None and data.keys() & set(_EXTRAS):
        raise InputError('expected the key "costs", with a row for each agent')
    table, extras = (data[key], data) if key else (document, {})
    down, across, rows = _rows(table, key or "costs", reading)
    kinds = ("chores", "agents") if reading.transpose else ("agents", "chores")
    for kind, keys in zip(kinds, (down, across)):
        if keys and kind in extras and listed(extras[kind], kind) != keys:
            raise InputError(
                f"{kind}: these differ from the names in the costs, or from their order"
            )
    row_names, column_names = (
        listed(extras[kind], kind) if kind in extras else keys
        for kind, keys in zip(kinds, (down, across))
    )
    copies = whole_numbers(extras["quantities"], "quantities") if "quantities" in extras else None
    kept: Sequence[int] = range(len(rows[0]))
    notes = [document.how if isinstance(document, Converted) else "JSON"]
    notes += [f'from "{key}"'] * (key == "valuations")
    notes += ignored_keys(extras, (key, *_EXTRAS, "require"))
    if reading.chooses_columns:
        headings = dict(enumerate(column_names or [""] * len(kept), start=1))
        if len(headings) != len(kept) or (
            copies and not reading.transpose and len(copies) != len(kept)
        ):
            raise InputError(f"expected a name and a quantity for each of the {len(kept)} columns")
        chosen = choice(reading, headings)
        if chosen.names:
            row_names = [row[chosen.names - 1] for row in rows]
            notes.append(f"names in column {chosen.names}")
        kept = [e for e in kept if e + 1 not in chosen.left_out and e + 1 != chosen.names]
        if not kept:
            raise InputError("no column of costs is left")
        labels = [label(number, headings[number]) for number in sorted(chosen.left_out)]
        notes += [f"left out {some(labels)} as asked"] if labels else []
        rows = [[row[e] for e in kept] for row in rows]
        column_names = column_names and [column_names[e] for e in kept]
        copies = [copies[e] for e in kept] if copies and not reading.transpose else copies

    def place(i: int, index: int) -> str:
        e = kept[index]
        named = f"[{quoted(down[i]) if down else i}][{quoted(across[e]) if across else e}]"
        return f"{key or 'costs'}{named} (row {i + 1}, column {e + 1})"

    rows, filled = without_gaps(rows, reading, place)
    matrix: Any = nonnegative(converted(rows, rational, place), reading.negate, place)
    agents, chores = row_names, column_names
    if reading.transpose:
        agents, chores, matrix = chores, agents, list(zip(*matrix))
    instance = Instance.of(matrix, agents, chores, copies)
    notes += [*filled, *["transposed"] * reading.transpose]
    hints = list_hint(len(instance.agents), len(instance.chores), reading)
    return replace(instance, reading="; ".join([", ".join(notes), *hints]))


def ignored_keys(data: Mapping[str, Any], used: Collection[str | None]) -> list[str]:
    ignored = [quoted(key) for key in data if key not in used]
    limits = " (capacities are not applied)" * any("capacit" in key for key in ignored)
    return [f"left out the key{'s' * (len(ignored) > 1)} {some(ignored)}{limits}"] * bool(ignored)


def whole_number(value: object, place: str) -> int:
    try:
        number = rational(value)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    if number.q != 1 or number < 0:
        raise InputError(f"{place}: {quoted(value)} is not a whole number")
    return int(number.p)


def whole_numbers(values: object, place: str) -> list[int]:
    return [whole_number(x, f"{place}[{index}]") for index, x in enumerate(listed(values, place))]


def _rows(
    table: Any, key: str, reading: Reading
) -> tuple[list[str] | None, list[str] | None, list[list[Any]]]:
    """The names of the rows and columns, and rows of one length, with "" for a cost to fill."""
    agents = list(table) if isinstance(table, Mapping) else None
    given = listed(table.values() if isinstance(table, Mapping) else table, key)
    if not given:
        raise InputError(f"{key}: there must be at least one agent")
    if all(cell is None or isinstance(cell, str) for cell in given):  # one agent's costs
        return None, agents, [given]
    places = [f"{key}[{quoted(agents[i]) if agents else i}]" for i in range(len(given))]
    if not isinstance(given[0], Mapping):
        rows = [listed(row, place) for row, place in zip(given, places)]
        width = max(map(len, rows))
        for index, row in enumerate(rows):
            if len(row) != len(rows[0]) and reading.fill is None:
                raise Doubt(
                    f"{places[index]} (row {index + 1}) has {len(row)} costs, "
                    f"but {places[0]} has {len(rows[0])}",
                    Remedy("fill", "0", "if the short rows end in chores that cost nothing"),
                )
        _require_few_cells(len(rows) * width)
        return agents, None, [row + [""] * (width - len(row)) for row in rows]
    for row, place in zip(given, places):
        if not isinstance(row, Mapping):
            raise InputError(f"{place}: expected costs by chore name, like {places[0]}")
    chores = list(dict.fromkeys(chore for row in given for chore in row))
    _require_few_cells(len(given) * len(chores))
    if reading.fill is None and not reading.chooses_columns:
        for row, place in zip(given, places):
            if len(row) < len(chores):
                lacking = next(chore for chore in chores if chore not in row)
                raise Doubt(f"{place} has no cost for the chore {quoted(lacking)}", FILL)
    return agents, chores, [[row.get(chore, "") for chore in chores] for row in given]


def _require_few_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"it has more than the limit of {MAX_CELLS:,} costs")
