"""A paper's statements, and the checks attached to them."""

import re
import sys
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import KW_ONLY, dataclass, field
from enum import StrEnum
from typing import TypeVar

from mechanisms.core.errors import InputError, quoted
from verify.runtime.blame import blamed_line

from .evidence import Evidence

# It may take one argument, which says whether the run is thorough.
Check = Callable[[], Evidence] | Callable[[bool], Evidence]
C = TypeVar("C", bound=Check)
# While a paper is loaded: every statement made, so that none can be lost for want of a name.
DECLARED: ContextVar[list["Statement"]] = ContextVar("declared")


class Group(StrEnum):
    """In the order of a report."""

    MAIN = "Main results"
    OTHER = "Other statements"
    FINDINGS = "Findings"
    OURS = "Our results, beyond the paper"


@dataclass(frozen=True, eq=False)
class Statement:
    """Something that a paper says. It stands whole once a check settles it, and all it rests on."""

    id: str
    number: str  # as printed
    words: str  # ours, not the paper's
    checks: list[Check] = field(default_factory=list)
    _: KW_ONLY
    rests_on: Sequence[str] = ()  # ids
    gap: str = "a check that covers all of it"  # what is missing until one settles it
    coq: str = ""  # the name of its formal statement, whose proof settles it
    main: bool = False
    ours: bool = False  # not the paper's
    settling: list[Check] = field(default_factory=list)
    place: str = field(default="", repr=False)  # where it was declared, for messages

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not re.fullmatch(
            r"[A-Za-z0-9][\w.-]*", self.id, re.ASCII
        ):
            raise InputError(f"the id {quoted(self.id)} must be letters, digits, '.', '-' and '_'")
        for name in ("number", "words", "gap", "coq"):
            if not isinstance(getattr(self, name), str):
                raise InputError(f"{self.id}: `{name}` must be text")
        if not isinstance(self.checks, list) or not all(map(callable, self.checks)):
            raise InputError(f"{self.id}: after the id, number and words, name each argument")
        if isinstance(self.rests_on, str) or not all(isinstance(x, str) for x in self.rests_on):
            raise InputError(f'{self.id}: `rests_on` must be a list of ids, such as ["lemma-1"]')
        if not self.place:
            object.__setattr__(self, "place", blamed_line(sys._getframe()))
        DECLARED.get([]).append(self)

    def check(self, function: C) -> C:
        """Decorator: the function's evidence becomes one row of this statement."""
        if not callable(function):
            raise InputError(f"{self.id}: a check is a function that returns evidence")
        self.checks.append(function)
        return function

    def settled_by(self, function: C) -> C:
        """The same, for a check whose scope is all of the statement, given what it rests on."""
        self.settling.append(function)
        return self.check(function)

    @property
    def group(self) -> Group:
        if self.id.startswith("finding-"):
            return Group.FINDINGS
        if self.ours:
            return Group.OURS
        return Group.MAIN if self.main else Group.OTHER
