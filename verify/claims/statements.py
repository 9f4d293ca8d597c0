"""A paper's statements, the checks attached to them, and their discovery in its folder."""

import importlib
import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from difflib import get_close_matches
from enum import StrEnum
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from mechanisms.errors import InputError, quoted
from verify import papers
from verify.coq.sources import Sources

from .evidence import Evidence

Check = Callable[[bool], Evidence]  # is told whether the run is thorough


class Group(StrEnum):
    """In the order of a report."""

    MAIN = "Main results"
    OTHER = "Other statements"
    FINDINGS = "Findings"
    OURS = "Our results, beyond the paper"


@dataclass(frozen=True, eq=False)
class Statement:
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

    def check(self, function: Check) -> Check:
        """Decorator: the function's evidence becomes one row of this statement."""
        self.checks.append(function)
        return function

    def settled_by(self, function: Check) -> Check:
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


@dataclass(frozen=True)
class Paper:
    title: str
    authors: str
    statements: list[Statement]
    sources: Sources | None = None  # if it has statements in Coq

    def __post_init__(self) -> None:
        known = {statement.id for statement in self.statements}
        for statement in self.statements:
            if unknown := sorted(set(statement.rests_on) - known):
                raise InputError(f"{statement.id} rests on {quoted(unknown[0])}, which is no id")
            if statement.coq and not (self.sources and self.sources.statement(statement.coq)):
                raise InputError(f"{statement.id}: Statements.v does not define {statement.coq}")
        try:
            self.bases_first()
        except CycleError as error:
            raise InputError(
                f"statements rest on each other: {' → '.join(error.args[1])}"
            ) from None

    def bases_first(self) -> list[Statement]:
        by_id = {statement.id: statement for statement in self.statements}
        order = TopologicalSorter({s.id: s.rests_on for s in self.statements}).static_order()
        return [by_id[name] for name in order]

    def beneath(self, statements: Sequence[Statement]) -> list[Statement]:
        """The other statements that these rest on, directly or not."""
        needed = {statement.id for statement in statements}
        for statement in reversed(self.bases_first()):
            needed.update(statement.rests_on if statement.id in needed else ())
        return [s for s in self.statements if s.id in needed and s not in statements]

    def select(self, ids: Sequence[str] | None) -> list[Statement]:
        known = [statement.id for statement in self.statements]
        for wanted in ids or ():
            if wanted not in known:
                close = get_close_matches(wanted, known, n=1)
                hint = f"did you mean {close[0]}? " if close else ""
                raise InputError(f"no statement has the id {quoted(wanted)}; {hint}see --list")
        return [s for s in self.statements if ids is None or s.id in ids]


def load_paper(name: str) -> Paper:
    """Statements in the order of their modules' names, group by group."""
    known = [info.name for info in pkgutil.iter_modules(papers.__path__) if info.ispkg]
    if name not in known:
        raise InputError(f"there is no paper {quoted(name)}; choose from {', '.join(known)}")
    package = f"{papers.__name__}.{name}"
    folder = importlib.import_module(package)
    found: dict[str, Statement] = {}
    for module in sorted(info.name for info in pkgutil.iter_modules(folder.__path__)):
        for value in vars(importlib.import_module(f"{package}.{module}")).values():
            if isinstance(value, Statement) and found.setdefault(value.id, value) is not value:
                raise InputError(f"{package}.{module}: the id {value.id} is declared twice")
    ordered = sorted(found.values(), key=lambda statement: list(Group).index(statement.group))
    sources = Sources.of(Path(folder.__path__[0], "coq")) if any(s.coq for s in ordered) else None
    return Paper(folder.TITLE, folder.AUTHORS, ordered, sources)
