"""A paper: its statements, and what rests on what."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from graphlib import CycleError, TopologicalSorter

from mechanisms.core.errors import InputError, quoted
from verify.claims.statements import Statement
from verify.coq.sources import Sources


@dataclass(frozen=True)
class Paper:
    title: str
    authors: str
    statements: list[Statement]
    sources: Sources | None = None  # if it has statements in Coq

    def __post_init__(self) -> None:
        known: dict[str, Statement] = {}
        for statement in self.statements:
            if known.setdefault(statement.id, statement) is not statement:
                raise InputError(f"the id {statement.id} is declared twice{statement.place}")
        for statement in self.statements:
            if unknown := sorted(set(statement.rests_on) - known.keys()):
                fault = f"{quoted(unknown[0])}, which is no id{_hint(unknown[0], known)}"
                raise InputError(f"{statement.id} rests on {fault}{statement.place}")
            if statement.coq and not (self.sources and self.sources.statement(statement.coq)):
                raise InputError(
                    f"{statement.id}: Statements.v does not define {statement.coq}{statement.place}"
                )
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
                hint = _hint(wanted, known)
                raise InputError(f"no statement has the id {quoted(wanted)}{hint}; see --list")
        return [s for s in self.statements if ids is None or s.id in ids]


def _hint(wanted: str, known: Iterable[str]) -> str:
    return "".join(f" (did you mean {close}?)" for close in get_close_matches(wanted, known, n=1))
