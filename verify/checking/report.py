"""A run of a paper's checks, and where it leaves each statement."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from verify.claims.evidence import Evidence
from verify.claims.statements import Group, Statement
from verify.recheck.standing import Standing, standing_of
from verify.verdicts import Verdict

from .formal import CoqOptions, formal_rows
from .paper import Paper
from .running import Row, run_checks


class Entry(NamedTuple):
    statement: Statement
    rows: list[Row]
    standing: Standing
    missing: str  # empty if it is whole

    @property
    def trusts(self) -> tuple[str, ...]:
        """Of the best check that settles it."""
        settling = [row.evidence for row in self.rows if row.settles and row.evidence.verdict.holds]
        return (
            min(settling, key=lambda e: e.verdict != Verdict.CERTIFIED).trusts if settling else ()
        )

    @property
    def remark(self) -> str:
        """What a reader needs beside the standing."""
        if self.standing == Standing.WHOLE:
            return f"trusts {' and '.join(self.trusts)}"
        return self.missing if self.standing == Standing.FALSE else f"missing: {self.missing}"

    def to_json(self) -> dict[str, object]:
        return {
            "id": self.statement.id,
            "standing": self.standing.value,
            "missing": self.missing,
            "rests_on": list(self.statement.rests_on),
        }


@dataclass(frozen=True)
class Report:
    paper: Paper
    entries: list[Entry]  # in the paper's order
    thorough: bool = False
    coq_version: str | None = None  # if it ran

    @staticmethod
    def of(paper: Paper, rows: Sequence[Row], thorough: bool = False) -> "Report":
        entries: dict[str, Entry] = {}
        for statement in paper.bases_first():
            if own := [row for row in rows if row.statement.id == statement.id]:
                bases = {b: entries[b].standing for b in statement.rests_on}
                entries[statement.id] = _entry(statement, own, bases)
        return Report(paper, [entries[s.id] for s in paper.statements if s.id in entries], thorough)

    @property
    def rows(self) -> list[Row]:
        return [row for entry in self.entries for row in entry.rows]

    @property
    def counts(self) -> Counter[Standing]:
        return Counter(entry.standing for entry in self.entries)

    def groups(self) -> dict[Group, list[Entry]]:
        found = {g: [e for e in self.entries if e.statement.group == g] for g in Group}
        return {group: entries for group, entries in found.items() if entries}


def check_paper(
    paper: Paper,
    asked: Sequence[Statement],
    thorough: bool = False,
    small_queries: bool = False,
    progress: bool = False,
    coq: CoqOptions = CoqOptions(),  # noqa: B008
) -> Report:
    """Of the statements beneath those asked for, only the checks that can settle them are run."""
    beneath = [
        replace(s, checks=s.settling or [_not_asked] * (not s.coq)) for s in paper.beneath(asked)
    ]
    statements, rows, version = [*asked, *beneath], list[Row](), None
    if paper.sources and (formal := [statement for statement in statements if statement.coq]):
        rows, version = formal_rows(paper.sources, formal, coq, thorough, progress)
    rows = [*run_checks(statements, thorough, small_queries, progress), *rows]
    return replace(Report.of(paper, rows, thorough), coq_version=version)


def _not_asked() -> Evidence:
    return Evidence(Verdict.UNCHECKED, "its checks", "not asked for, and none covers all of it")


def _entry(statement: Statement, rows: list[Row], bases: dict[str, Standing]) -> Entry:
    verdicts = [row.evidence.verdict for row in rows]
    settling = [row.evidence.verdict for row in rows if row.settles]
    standing = standing_of(verdicts, settling, bases.values())
    scopes = {row.evidence.verdict: row.evidence.scope for row in reversed(rows)}
    if standing == Standing.FALSE:
        missing = f"refuted: {scopes[Verdict.REFUTED]}"
    elif Verdict.UNDECIDED in verdicts:
        missing = f"an answer for: {scopes[Verdict.UNDECIDED]}"
    elif standing_of(verdicts, settling, []) != Standing.WHOLE:
        missing = statement.gap
    else:
        weak = [
            name + " (false)" * (base == Standing.FALSE)
            for name, base in bases.items()
            if base != Standing.WHOLE
        ]
        missing = f"{', '.join(weak)}, which it rests on" if weak else ""
    return Entry(statement, rows, standing, missing)
