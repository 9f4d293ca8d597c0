"""A paper's statements, the checks attached to them, and their discovery in its folder."""

import importlib
import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from mechanisms.errors import InputError, quoted
from verify import papers

from .evidence import Evidence

Check = Callable[[bool], Evidence]  # is told whether the run is thorough


@dataclass(frozen=True, eq=False)
class Statement:
    id: str
    number: str  # as printed
    words: str  # ours, not the paper's
    checks: list[Check] = field(default_factory=list)

    def check(self, function: Check) -> Check:
        """Decorator: the function's evidence becomes one row of this statement."""
        self.checks.append(function)
        return function

    @property
    def is_finding(self) -> bool:
        return self.id.startswith("finding-")


@dataclass(frozen=True)
class Paper:
    title: str
    authors: str
    statements: list[Statement]

    def select(self, ids: Sequence[str] | None) -> list[Statement]:
        known = [statement.id for statement in self.statements]
        for wanted in ids or ():
            if wanted not in known:
                close = get_close_matches(wanted, known, n=1)
                hint = f"did you mean {close[0]}? " if close else ""
                raise InputError(f"no statement has the id {quoted(wanted)}; {hint}see --list")
        return [s for s in self.statements if ids is None or s.id in ids]


def load_paper(name: str) -> Paper:
    """Statements in the order of their modules' names, with findings last."""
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
    return Paper(folder.TITLE, folder.AUTHORS, sorted(found.values(), key=lambda s: s.is_finding))
