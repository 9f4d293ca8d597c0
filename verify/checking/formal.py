"""The rows of statements that have a formal counterpart in Coq."""

from collections.abc import Sequence
from typing import NamedTuple

from verify.claims.evidence import Evidence
from verify.claims.statements import Statement
from verify.coq.checking import WRITTEN_FOR, installed_version, objections
from verify.coq.sources import Sources
from verify.display.progress import progress_bar
from verify.verdicts import Verdict

from .running import Row

COQ = "Coq and our formal statement"
NOT_INSTALLED = f"install Coq {WRITTEN_FOR} (apt-get install coq)"
SKIPPED = "leave out --no-coq"


class CoqOptions(NamedTuple):
    wanted: bool = True
    time_limit: float = 900


def formal_rows(
    sources: Sources,
    statements: Sequence[Statement],
    options: CoqOptions,
    thorough: bool,
    progress: bool,
) -> tuple[list[Row], str | None]:
    """With the version of Coq, if it ran."""
    names = [statement.coq for statement in statements]
    version = installed_version() if options.wanted else None
    if version is None:
        why = NOT_INSTALLED if options.wanted else SKIPPED
        found = {
            name: Evidence(Verdict.UNCHECKED, _scope(name), f"to check it, {why}") for name in names
        }
    else:
        with progress_bar(progress, "Coq files") as bar:
            refused = objections(
                sources, names, options.time_limit, thorough, lambda _: bar.update()
            )
        found = {name: _evidence(name, refused[name], version, thorough) for name in names}
    return [Row(statement, found[statement.coq], settles=True) for statement in statements], version


def _scope(name: str) -> str:
    return f"the formal statement {name}, in Coq"


def _evidence(name: str, objection: str, version: str, thorough: bool) -> Evidence:
    if not objection:
        by = f"Coq {version}" + " and again by coqchk" * thorough
        detail = f"accepted by {by}, from the standard library's axioms alone"
        return Evidence(Verdict.PROVED, _scope(name), detail, (COQ,))
    if not version.startswith(f"{WRITTEN_FOR}.") and "time ran out" not in objection:
        cause = f"the sources are written for Coq {WRITTEN_FOR}, and this is Coq {version}"
        objection = f"{cause} (--no-coq skips it): {objection}"
    return Evidence(Verdict.UNDECIDED, _scope(name), objection)
