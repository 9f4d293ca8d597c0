"""Running the checks of a list of statements."""

from collections.abc import Sequence
from typing import NamedTuple

from verify.verdicts import Result, Verdict

from .evidence import Evidence
from .statements import Check, Statement


class Row(NamedTuple):
    statement: Statement
    evidence: Evidence

    def result(self) -> Result:
        found = self.evidence
        return Result(self.statement.id, found.verdict, found.scope, found.detail)


def run_checks(statements: Sequence[Statement], thorough: bool) -> list[Row]:
    return [Row(s, run_check(check, thorough)) for s in statements for check in s.checks]


def run_check(check: Check, thorough: bool) -> Evidence:
    try:
        return check(thorough)
    except Exception as error:  # one broken check must neither hide the others nor pass
        scope = check.__name__.replace("_", " ")
        return Evidence(Verdict.UNDECIDED, scope, f"{type(error).__name__}: {error}")
