"""Sets of reports from JSON and from tables."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from mechanisms.core.errors import InputError
from mechanisms.files import read_document
from mechanisms.files.documents import ignored_keys, instance_from, whole_number, whole_numbers
from mechanisms.files.options import Reading
from mechanisms.files.tables import Table

from .reports import Cost, ReportSet

_KEYS = ("agents", "reports", "quantities", "profiles", "require")


def read_reports(
    path: str | os.PathLike[str],
    agents: int | None = None,
    require: Sequence[str] | None = None,
    reading: Reading = Reading(),  # noqa: B008
) -> tuple[ReportSet, str]:
    """The set, and how the file was understood. `agents` and `require` override the file's."""
    given = {"agents": agents, "require": require}
    overrides = {key: value for key, value in given.items() if value is not None}
    with read_document(path, reading, Cost.of) as document:
        if not isinstance(document, Table):
            return _reports_and_reading(document, overrides, reading)
        if agents is None:
            raise InputError("a table of reports needs --agents, the number of agents")
        names = document.row_names or [f"r{index}" for index in range(len(document.values))]
        sign = -1 if reading.negate else 1
        rows = ([Cost(sign * base, sign * slope) for base, slope in row] for row in document.values)
        return reports_from({"reports": dict(zip(names, rows))}, overrides), document.how


def reports_from(
    document: Any,
    overrides: Mapping[str, Any] | None = None,
    reading: Reading = Reading(),  # noqa: B008
) -> ReportSet:
    """An instance, which has no `reports`, is the single profile of its rows."""
    return _reports_and_reading(document, overrides, reading)[0]


def _reports_and_reading(
    document: Any, overrides: Mapping[str, Any] | None, reading: Reading
) -> tuple[ReportSet, str]:
    data = dict(document) if isinstance(document, Mapping) else {}
    how = ", ".join(["JSON", *ignored_keys(data, _KEYS)])
    if "reports" not in data:
        instance = instance_from(document, reading)
        how = instance.reading
        rows = dict(zip(instance.agents, instance.costs))
        data = {
            "agents": len(rows),
            "reports": rows,
            "profiles": [list(rows)],
            "require": data.get("require", []),
        }
    elif reading.chooses_columns or reading.fill is not None:
        raise InputError('the flags for columns and gaps do not apply to JSON with "reports"')
    elif misspelt := [key for key in data if key not in _KEYS and _resembles_a_key(key)]:
        raise InputError(f"unknown key {misspelt[0]!r}; the keys are {', '.join(_KEYS)}")
    data |= overrides or {}
    if "agents" not in data:
        raise InputError('expected the key "agents", the number of agents')
    reports = ReportSet.of(
        whole_number(data["agents"], "agents"),
        data["reports"],
        whole_numbers(data["quantities"], "quantities") if "quantities" in data else None,
        data.get("profiles"),
        data.get("require", ["tie"]),
    )
    return reports, how


def _resembles_a_key(key: object) -> bool:
    """Other keys are ignored, but ignoring "requires" would answer a different question."""
    return any(str(key).lower().startswith(known[:5]) for known in _KEYS)
