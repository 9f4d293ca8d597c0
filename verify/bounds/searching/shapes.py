"""The shape of an argument: which report tells which lie, at which profile."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from mechanisms.core.costs import listed
from mechanisms.core.errors import InputError, quoted, whole
from mechanisms.core.rationals import as_fraction, rational
from mechanisms.files import read_document
from mechanisms.files.options import Reading

from ..constraints import Constraint
from ..reports import Profile

MAX_AGENTS, MAX_LIES = 8, 40
BUILT_IN: dict[str, dict[str, Any]] = {
    "chain": {  # Sections 5.1 and 5.2
        "rest": "H",
        "lies": [
            {"truth": "L", "lie": "A"},
            {"truth": "H", "lie": "A", "others": ["L"]},
            {"truth": "A", "lie": "H"},
        ],
    },
    "deviation": {"rest": "plain", "lies": [{"truth": "plain", "lie": "inflated"}]},  # Section 5.3
}


class Shape(NamedTuple):
    """Scaling a report absorbs one weight, so weights matter only among lies with one truth."""

    name: str
    agents: int
    reports: tuple[str, ...]
    lies: tuple[tuple[Constraint, Fraction], ...]

    def profiles(self) -> list[Profile]:
        return sorted({profile for lie, _ in self.lies for profile in lie.profiles()})


def load_shape(name: str, agents: int) -> Shape:
    """A built-in shape, or the one in that JSON file."""
    whole(agents, "agents", 2, MAX_AGENTS)
    if name in BUILT_IN:
        return shape_from(name, BUILT_IN[name], agents)
    with read_document(name, Reading(), rational) as document:
        return shape_from(name, document, agents)


def shape_from(name: str, document: Any, agents: int) -> Shape:
    if not isinstance(document, Mapping) or "lies" not in document:
        raise InputError(
            'expected JSON such as {"rest": "H", "lies": [{"truth": "H", "lie": "A"}]}'
        )
    entries = listed(document["lies"], "lies")
    if not 1 <= len(entries) <= MAX_LIES:
        raise InputError(f"lies: expected 1 to {MAX_LIES} of them")
    numbers: dict[str, int] = {}

    def number(report: object, place: str) -> int:
        if not isinstance(report, str) or not report:
            raise InputError(f"{place}: expected a report's name, not {quoted(report)}")
        return numbers.setdefault(report, len(numbers))

    lies = []
    for index, entry in enumerate(entries):
        place = f"lies[{index}]"
        if not isinstance(entry, Mapping) or not entry.keys() <= {
            "truth",
            "lie",
            "others",
            "weight",
        }:
            raise InputError(
                f"{place}: expected the keys truth, lie, and perhaps others and weight"
            )
        truth, lie = (number(entry.get(key), f"{place}.{key}") for key in ("truth", "lie"))
        others = listed(entry.get("others", []), f"{place}.others")
        if len(others) >= agents:
            raise InputError(f"{place}.others: {agents} agents leave room for only {agents - 1}")
        profile = [truth, *(number(other, f"{place}.others") for other in others)]
        profile += [number(document.get("rest"), "rest") for _ in range(agents - len(profile))]
        weight = as_fraction(rational(entry.get("weight", 1)))
        if truth == lie or weight <= 0:
            raise InputError(
                f"{place}: the lie must differ from the truth, and its weight be positive"
            )
        lies.append((Constraint("tie", tuple(sorted(profile)), truth, lie), weight))
    return Shape(name, agents, tuple(numbers), tuple(lies))
