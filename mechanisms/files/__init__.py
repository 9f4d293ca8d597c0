"""Instances from JSON and CSV files."""

import csv
import io
import json
import os
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..instance import Instance
from ..rationals import rational


def read_instance(path: str | os.PathLike[str]) -> Instance:
    try:
        text = Path(path).read_bytes().decode("utf-8-sig")
        return _from_json(text) if text.lstrip().startswith("{") else _from_csv(text)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path}: {error}") from None


def _from_json(text: str) -> Instance:
    data: dict[str, Any] = json.loads(text, parse_float=str, parse_int=str)
    if "costs" not in data:
        raise InputError('expected the key "costs"')
    for key in ("agents", "chores", "quantities"):
        if not isinstance(data.get(key, []), list):
            raise InputError(f"{key}: expected a list")
    copies = [int(str(count)) for count in data["quantities"]] if "quantities" in data else None
    return Instance.of(data["costs"], data.get("agents"), data.get("chores"), copies)


def _from_csv(text: str) -> Instance:
    rows = [row for row in csv.reader(io.StringIO(text, newline="")) if row]
    header = rows.pop(0) if rows and not _is_number(rows[0][-1]) else None
    if rows and not _is_number(rows[0][0]):
        return Instance.of([r[1:] for r in rows], [r[0] for r in rows], header and header[1:])
    return Instance.of(rows, None, header)


def _is_number(cell: str) -> bool:
    try:
        rational(cell)
    except InputError:
        return False
    return True
