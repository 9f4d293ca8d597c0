"""The six verdicts, a result that carries one, and what they mean for the exit code."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum, StrEnum


class Verdict(StrEnum):
    CERTIFIED = "certified"
    PROVED = "proved"
    TESTED = "tested"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    UNCHECKED = "unchecked"

    @property
    def holds(self) -> bool:
        return self in (Verdict.CERTIFIED, Verdict.PROVED, Verdict.TESTED)


class Exit(IntEnum):
    HOLDS = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3


@dataclass(frozen=True)
class Result:
    id: str
    verdict: Verdict
    scope: str
    detail: str = ""

    def __bool__(self) -> bool:
        """So that `assert result` cannot pass on a refuted or undecided claim."""
        return self.verdict.holds

    def to_json(self) -> dict[str, object]:
        return {
            "id": self.id,
            "verdict": self.verdict.value,
            "scope": self.scope,
            "detail": self.detail,
        }


def exit_code(verdicts: Iterable[Verdict]) -> Exit:
    seen = set(verdicts)
    if Verdict.REFUTED in seen:
        return Exit.REFUTED
    if Verdict.UNDECIDED in seen or not any(verdict.holds for verdict in seen):
        return Exit.UNDECIDED
    return Exit.HOLDS
