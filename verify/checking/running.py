"""Running the checks of a list of statements, on all cores."""

import inspect
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from mechanisms.core.errors import InputError
from verify.claims.evidence import Artifact, Evidence
from verify.claims.statements import Check, Statement
from verify.display.progress import progress_bar
from verify.runtime.blame import defining_line, raising_line
from verify.runtime.workers import Unfinished, pool_for
from verify.symbolic.queries import recording
from verify.verdicts import Result, Verdict


class Row(NamedTuple):
    statement: Statement
    evidence: Evidence
    settles: bool = False

    def result(self) -> Result:
        found = self.evidence
        return Result(self.statement.id, found.verdict, found.scope, found.detail)


def run_checks(
    statements: Sequence[Statement],
    thorough: bool = False,
    small_queries: bool = False,
    progress: bool = False,
) -> list[Row]:
    tasks = [(s, c) for s in statements for c in s.checks or [_nothing_attached] * (not s.coq)]
    found: dict[int, Evidence] = {}
    why = ""
    job = partial(_run_task, [check for _, check in tasks], thorough, small_queries)
    with pool_for(job) as pool, progress_bar(progress, "checks", len(tasks)) as bar:
        pool.submit(*range(len(tasks)))
        try:
            for index, evidence in pool.answers():
                found[index] = evidence
                bar.set_postfix_str(tasks[index][0].id, refresh=False)
                bar.update()
        except Unfinished as error:
            why = str(error)
    return [
        Row(
            statement,
            found.get(index) or Evidence(Verdict.UNDECIDED, _name(check), why),
            check in statement.settling,
        )
        for index, (statement, check) in enumerate(tasks)
    ]


def run_check(check: Check, thorough: bool, small_queries: bool = False) -> Evidence:
    try:
        with recording(small_queries) as record:
            found: object = check(*[thorough] * _asks_if_thorough(check))
    except (Exception, SystemExit) as error:  # a broken check must neither hide the rest nor pass
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        return Evidence(Verdict.UNDECIDED, _name(check), f"{cause}{raising_line(error)}")
    if not isinstance(found, Evidence) or not isinstance(found.verdict, Verdict):
        fault = f"it returned {type(found).__name__}, not evidence such as proved_by_z3 gives"
    elif not isinstance(found.scope, str):
        fault = "its scope, the first argument, must be text that says what was checked"
    elif found.verdict == Verdict.CERTIFIED and not any(a.requirement for a in found.artifacts):
        fault = "it says certified, but has no certificate"
    else:
        scripts = {"truthfulness.smt2": record.large, "paths.smt2": record.small}
        queries = [Artifact(name, "(reset)\n".join(s)) for name, s in scripts.items() if s]
        return replace(found, artifacts=(*found.artifacts, *queries))
    return Evidence(Verdict.UNDECIDED, _name(check), f"{fault}{defining_line(check)}")


def _asks_if_thorough(check: Check) -> bool:
    """An argument with a default, as in `lambda n=n: …`, keeps it."""
    first = next(iter(inspect.signature(check).parameters.values()), None)
    return first is not None and (first.default is first.empty or first.name == "thorough")


def _run_task(checks: list[Check], thorough: bool, small_queries: bool, index: int) -> Evidence:
    return run_check(checks[index], thorough, small_queries)


def _nothing_attached() -> Evidence:
    return Evidence(Verdict.UNCHECKED, "the whole statement", "no check is attached to it")


def _name(check: Check) -> str:
    return f"the check {getattr(check, '__name__', 'with no name')}"
