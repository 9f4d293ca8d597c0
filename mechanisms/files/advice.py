"""Advice about flags. An error suggests one only after the file was read with it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from ..core.errors import InputError
from .options import Reading

_Read = TypeVar("_Read")
_MOST_STEPS = 4  # flags that one file may need, each suggested by the error before
_MOST_LISTED = 12


class Remedy(NamedTuple):
    option: str  # a field of Reading
    value: Any
    condition: str  # what the user knows, and the file does not say

    def __str__(self) -> str:
        flag = self.option.replace("_", "-")
        if isinstance(self.value, bool):
            return f"--{'' if self.value else 'no-'}{flag} {self.condition}"
        return f"--{flag} {self.value} {self.condition}"


FILL = Remedy("fill", "0", "if a gap means that the chore costs nothing")


class Doubt(InputError):
    """A fault that a flag may mend; or a question, to which its remedies are all the answers."""

    def __init__(self, message: str, *remedies: Remedy, question: bool = False) -> None:
        super().__init__(message)
        self.remedies, self.question = remedies, question


def advised(read: Callable[[Reading], _Read], reading: Reading) -> _Read:
    try:
        return read(reading)
    except Doubt as doubt:
        faults = [_fault(read, reading, remedy, _MOST_STEPS) for remedy in doubt.remedies]
        working = [str(remedy) for remedy, fault in zip(doubt.remedies, faults) if not fault]
        if working:
            raise InputError(f"{doubt}; pass {', or '.join(working)}") from None
        besides = f"; besides, {faults[0]}" if doubt.question else ""
        raise InputError(f"{doubt}{besides}") from None


def _fault(read: Callable[[Reading], object], reading: Reading, remedy: Remedy, steps: int) -> str:
    """What still stops the file from being read after this remedy and those that follow it."""
    value = remedy.value
    if remedy.option == "drop_columns" and (before := reading.drop_columns) is not None:
        value = [*([before] if isinstance(before, str | int) else before), value]
    tried = reading._replace(**{remedy.option: value})
    try:
        read(tried)
    except Doubt as doubt:
        further = doubt.remedies if steps > 1 else ()
        if all(_fault(read, tried, following, steps - 1) for following in further):
            return str(doubt)
    except InputError as error:
        return str(error)
    return ""


def list_hint(agents: int, chores: int, reading: Reading) -> list[str]:
    """Many agents and one chore can be meant, so it is a note and no error."""
    if agents < 2 or chores != 1:
        return []
    verb = "leave out" if reading.transpose else "pass"
    return [f"note: there is only one chore; {verb} --transpose if this lists {agents} chores"]


def some(items: Sequence[str]) -> str:
    more = len(items) - _MOST_LISTED
    return ", ".join(items[:_MOST_LISTED]) + f" and {more:,} more" * (more > 0)
