"""Whether a statement is true as printed, from its checks and from what it rests on."""

from collections.abc import Iterable
from enum import StrEnum


class Standing(StrEnum):
    WHOLE = "whole"
    PART = "part"
    OPEN = "open"
    FALSE = "false"


def standing_of(verdicts: Iterable[str], settling: Iterable[str], bases: Iterable[str]) -> Standing:
    """From the verdicts of all its checks, those of the checks that cover all of it, and the
    standings of the statements that it rests on."""
    found = set(verdicts)
    if "refuted" in found:
        return Standing.FALSE
    if not found & {"certified", "proved", "tested"}:
        return Standing.OPEN
    settled = {"certified", "proved"} & set(settling) and "undecided" not in found
    return Standing.WHOLE if settled and set(bases) <= {Standing.WHOLE} else Standing.PART
