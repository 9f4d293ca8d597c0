"""Places for the graph of what rests on what: columns from left to right, bases first."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

BOX_HEIGHT, _ROW, _GAP, _LETTER, _LOOSE_PER_ROW = 24, 36, 44, 7, 5


class Graph(NamedTuple):
    width: int
    height: int
    box_width: int
    boxes: dict[str, tuple[int, int]]  # top left corners
    arrows: list[str]  # SVG paths


def laid_out(rests_on: Mapping[str, Sequence[str]]) -> Graph:
    """An arrow that others imply is left out. Statements with no arrow go underneath."""

    @cache
    def beneath(name: str) -> frozenset[str]:
        return frozenset(rests_on[name]).union(*map(beneath, rests_on[name]))

    @cache
    def column(name: str) -> int:
        return max((1 + column(base) for base in rests_on[name]), default=0)

    edges = [
        (base, name)
        for name, bases in rests_on.items()
        for base in bases
        if not any(base in beneath(other) for other in bases)
    ]
    linked = [name for name in rests_on if any(name in edge for edge in edges)]
    columns: list[list[str]] = [[] for _ in range(1 + max(map(column, linked), default=-1))]
    for name in linked:
        columns[column(name)].append(name)
    # A long arrow gets a place of its own in each column that it crosses, so it hits no box.
    routes = []
    for base, name in edges:
        stops = {c: f"{base} {name} {c}" for c in range(column(base) + 1, column(name))}
        for crossed, stop in stops.items():
            columns[crossed].append(stop)
        routes.append([base, *stops.values(), name])
    rows = _untangled(columns, [step for route in routes for step in pairwise(route)])

    width = _LETTER * max(map(len, rests_on)) + 8
    places = {
        name: (c * (width + _GAP), round(rows[name] * _ROW))
        for c, names in enumerate(columns)
        for name in names
    }
    arrows = [_path([places[stop] for stop in route], width) for route in routes]
    top = _ROW * max(map(len, columns), default=0) + _ROW // 2 * bool(columns)
    boxes = {name: places[name] for name in linked}
    for index, name in enumerate(name for name in rests_on if name not in linked):
        down, across = divmod(index, _LOOSE_PER_ROW)
        boxes[name] = across * (width + _GAP), top + down * _ROW
    right, bottom = (max(ends) for ends in zip(*boxes.values()))
    return Graph(right + width, max(bottom + BOX_HEIGHT, top), width, boxes, arrows)


def _untangled(columns: list[list[str]], steps: list[tuple[str, str]]) -> dict[str, float]:
    """Each name's row, after sorting the columns by their neighbours' mean row a few times."""
    tallest, rows = max(map(len, columns), default=0), {}

    def place(names: list[str]) -> None:
        rows.update({name: (tallest - len(names)) / 2 + row for row, name in enumerate(names)})

    def pull(name: str, side: int) -> float:
        return fmean([rows[s[side]] for s in steps if s[1 - side] == name] or [rows[name]])

    for names in columns:
        place(names)
    for side in (0, 1, 0, 1, 0):
        for names in columns[:: -1 if side else 1]:
            place([name for *_, name in sorted((pull(n, side), rows[n], n) for n in names)])
    return rows


def _path(corners: list[tuple[int, int]], width: int) -> str:
    middles = [(x, y + BOX_HEIGHT // 2) for x, y in corners]
    path = f"M{middles[0][0] + width} {middles[0][1]}"
    for (_, start), (x, y) in pairwise(middles):
        path += f"H{x - _GAP}C{x - _GAP // 2} {start} {x - _GAP // 2} {y} {x} {y}"
    return path
