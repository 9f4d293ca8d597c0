"""A paper's checks as tests, one for each statement."""

from collections.abc import Callable
from os import PathLike
from typing import Any, cast


def paper_tests(
    path: str | PathLike[str], *, whole: bool = False, thorough: bool = False, coq: bool = True
) -> Callable[..., None]:
    """Assign it in a test file: `test_statement = paper_tests(Path(__file__).parent)`.

    A test fails if a check of its statement, or of one beneath it, is refuted or undecided, or if
    nothing was checked; with `whole`, also if it stands only in part. It is skipped if its only
    check needs Coq, and Coq is not there.
    """
    import pytest

    from verify.checking.formal import CoqOptions
    from verify.checking.loading import load_paper
    from verify.checking.report import Entry, check_paper
    from verify.recheck.standing import Standing
    from verify.verdicts import Verdict

    paper = load_paper(path)
    entries: dict[str, Entry] = {}

    @pytest.mark.parametrize("statement", paper.statements, ids=lambda statement: statement.id)
    def test_statement(statement: Any, request: pytest.FixtureRequest) -> None:
        __tracebackhide__ = True
        if not entries:  # one run for all that were selected, so that Coq compiles once
            ours = (
                x for x in request.session.items if getattr(x, "function", 0) is request.function
            )
            selected = [item.callspec.params["statement"] for item in ours]  # type: ignore[attr-defined]
            report = check_paper(paper, selected, thorough, coq=CoqOptions(coq))
            entries.update((entry.statement.id, entry) for entry in report.entries)
        entry = entries[statement.id]
        for each in (statement, *paper.beneath([statement])):
            for found in (row.evidence for row in entries[each.id].rows):
                if found.verdict in (Verdict.REFUTED, Verdict.UNDECIDED):
                    pytest.fail(
                        f"{each.id} is {found.verdict}: {found.scope}: {found.detail}", False
                    )
        if entry.standing == Standing.OPEN and statement.coq and not whole:
            pytest.skip(entry.rows[-1].evidence.detail)
        if entry.standing == Standing.OPEN or (whole and entry.standing != Standing.WHOLE):
            pytest.fail(f"{statement.id} stands {entry.standing}; {entry.remark}", False)

    return cast(Callable[..., None], test_statement)
