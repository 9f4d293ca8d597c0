"""Instances from JSON: ours, a bare matrix, and the shapes that fairpyx uses."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..costs import listed
from ..errors import InputError, quoted
from ..instance import MAX_CELLS, Instance
from ..rationals import rational
from .cells import converted
from .options import Reading
from .signs import nonnegative

MAX_NESTING = 100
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

    if text.count(",") > 2 * MAX_CELLS:
        raise InputError(f"it has more than the limit of {MAX_CELLS:,} costs")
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
    if not isinstance(document, list | Mapping) or not document:
        raise InputError(f"expected {_SHAPES}")
    data = document if isinstance(document, Mapping) else {}
    key = next((key for key in ("costs", "valuations") if key in data), None)
    if key is None and "reports" in data:
        raise InputError("this is a set of reports, for `choreproof bound`, not an instance")
    if key is None and data.keys() & {"agents", "chores", "quantities"}:
        raise InputError('expected the key "costs", with a row for each agent')
    table, extras = (data[key], data) if key else (document, {})
    agents, chores, rows = _rows(table, key or "costs")

    def place(i: int, e: int) -> str:
        named = f"[{quoted(agents[i]) if agents else i}][{quoted(chores[e]) if chores else e}]"
        return f"{key or 'costs'}{named} (row {i + 1}, column {e + 1})"

    values = nonnegative(converted(rows, rational, place), reading.negate, place)
    matrix: Any = values
    if reading.transpose:
        agents, chores, matrix = chores, agents, list(zip(*values))
    given = {name: listed(extras[name], name) for name in ("agents", "chores") if name in extras}
    for name, keys in (("agents", agents), ("chores", chores)):
        if keys and given.get(name, keys) != keys:
            raise InputError(
                f"{name}: these differ from the names in the costs, or from their order"
            )
    copies = whole_numbers(extras["quantities"], "quantities") if "quantities" in extras else None
    instance = Instance.of(
        matrix, agents or given.get("agents"), chores or given.get("chores"), copies
    )
    return replace(instance, reading="JSON" + f', from "{key}"' * (key == "valuations"))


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


def _rows(table: Any, key: str) -> tuple[list[str] | None, list[str] | None, list[list[Any]]]:
    """The agents' names, the chores' names, and a row for each agent in that order of chores."""
    agents = list(table) if isinstance(table, Mapping) else None
    given = listed(table.values() if isinstance(table, Mapping) else table, key)
    places = [f"{key}[{quoted(agents[i]) if agents else i}]" for i in range(len(given))]
    if not given:
        raise InputError(f"{key}: there must be at least one agent")
    if not isinstance(given[0], Mapping):
        rows = [listed(row, place) for row, place in zip(given, places)]
        for index, row in enumerate(rows):
            if len(row) != len(rows[0]):
                raise InputError(
                    f"{places[index]} (row {index + 1}) has {len(row)} costs, "
                    f"but {places[0]} has {len(rows[0])}"
                )
        return agents, None, rows
    for row, place in zip(given, places):
        if not isinstance(row, Mapping):
            raise InputError(f"{place}: expected costs by chore name, like {places[0]}")
        for chore in [*given[0], *row]:
            if chore not in row or chore not in given[0]:
                lacking = places[0] if chore in row else place
                raise InputError(f"{lacking} has no cost for the chore {quoted(chore)}")
    return agents, list(given[0]), [[row[chore] for chore in given[0]] for row in given]
