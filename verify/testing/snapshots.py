"""Pinning a mechanism's exact lotteries on given instances."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from mechanisms import InputError, Instance
from mechanisms.core.costs import Matrix, exact_costs
from mechanisms.core.rationals import rational
from mechanisms.files.saving import save
from verify.display.text import table
from verify.properties.calling.outputs import (
    Inconclusive,
    Mechanism,
    Misbehaved,
    distribution,
    lottery_of,
)
from verify.properties.violations import fractions

FORMAT = "choreproof-snapshot/1"
UPDATE = "CHOREPROOF_UPDATE_SNAPSHOTS"
Pinned = dict[str, dict[str, str]]  # instance -> allocation -> probability, each as text


def assert_snapshot(
    mechanism: Mechanism, instances: Iterable[Matrix | Instance], path: str | os.PathLike[str]
) -> None:
    """Fail, showing each probability that changed, unless the lotteries are those stored at `path`.

    A missing file is written and the assertion fails, since nothing was compared. With the
    environment variable CHOREPROOF_UPDATE_SNAPSHOTS=1, the file is rewritten and it passes.
    """
    __tracebackhide__ = True
    current = dict(_pin(mechanism, instance) for instance in instances)
    if not current:
        raise InputError("a snapshot needs at least one instance")
    stored, updating = _read(Path(path)), os.environ.get(UPDATE) == "1"
    if stored is None or updating:
        save(path, json.dumps({"format": FORMAT, "lotteries": current}, indent=1) + "\n")
    if stored is None and not updating:
        raise AssertionError(
            f"there was no snapshot, so {path} was written: review it and run again"
        )
    if stored is not None and stored != current and not updating:
        changes = "\n".join(_changes(stored, current))
        raise AssertionError(f"the lotteries differ from {path}\n{changes}\nto accept: {UPDATE}=1")


def _pin(mechanism: Mechanism, instance: Matrix | Instance) -> tuple[str, dict[str, str]]:
    __tracebackhide__ = True
    rows = instance.costs if isinstance(instance, Instance) else exact_costs(instance)
    name = " | ".join(" ".join(map(str, row)) for row in rows)
    try:
        chances = distribution(lottery_of(mechanism, list(map(fractions, rows))))
    except Misbehaved as error:
        raise AssertionError(f"at costs {name} the mechanism is at fault: {error}") from None
    except Inconclusive as error:
        raise AssertionError(f"at costs {name} the lottery is not known: {error}") from None
    return name, {json.dumps(a): str(rational(p)) for a, p in sorted(chances.items())}


def _read(path: Path) -> Pinned | None:
    try:
        content = json.loads(path.read_bytes())
        if content["format"] == FORMAT:
            return {name: dict(lottery) for name, lottery in content["lotteries"].items()}
    except FileNotFoundError:
        return None
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        pass
    raise InputError(f"{path} is not a snapshot in the format {FORMAT}; it was left as it is")


def _changes(stored: Pinned, current: Mapping[str, dict[str, str]]) -> Iterator[str]:
    for name in {**stored, **current}:
        if name not in stored or name not in current:
            yield f"costs {name}: {'no longer given' if name in stored else 'not in the snapshot'}"
        elif stored[name] != current[name]:
            was, now = stored[name], current[name]
            rows = [(was.get(a, "0"), now.get(a, "0"), a) for a in sorted({**was, **now})]
            yield f"costs {name}:"
            changed = (row for row in rows if row[0] != row[1])
            yield from (f"  {line}" for line in table(["was", "now", "allocation"], changed))
