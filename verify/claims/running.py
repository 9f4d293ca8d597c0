"""Running the checks of a list of statements, on all cores."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from verify.progress import progress_bar
from verify.symbolic.queries import recording
from verify.verdicts import Result, Verdict
from verify.workers import Unfinished, pool_for

from .evidence import Artifact, Evidence
from .statements import Check, Statement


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
            found = check(thorough)
        scripts = {"truthfulness.smt2": record.large, "paths.smt2": record.small}
        queries = [Artifact(name, "(reset)\n".join(s)) for name, s in scripts.items() if s]
        return replace(found, artifacts=(*found.artifacts, *queries))
    except Exception as error:  # one broken check must neither hide the others nor pass
        return Evidence(Verdict.UNDECIDED, _name(check), f"{type(error).__name__}: {error}")


def _run_task(checks: list[Check], thorough: bool, small_queries: bool, index: int) -> Evidence:
    return run_check(checks[index], thorough, small_queries)


def _nothing_attached(thorough: bool) -> Evidence:
    return Evidence(Verdict.UNCHECKED, "the whole statement", "no check is attached to it")


def _name(check: Check) -> str:
    return check.__name__.replace("_", " ")
