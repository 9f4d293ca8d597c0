"""`choreproof paper`: a verdict for each statement, and the bundle that backs them."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path

from mechanisms import InputError
from verify.bundle.contents import PAGE, bundle_files
from verify.bundle.folder import require_usable, write_bundle
from verify.claims.running import Row, run_checks
from verify.claims.statements import Statement, load_paper
from verify.text import table
from verify.verdicts import exit_code

from .terminal import Output, tally, verdict_table


def execute(options: Namespace) -> Output:
    paper = load_paper(options.paper)
    statements = paper.select(options.only)
    if options.list:
        return _listing(statements)
    if options.out is not None:
        require_usable(Path(options.out))
    elif options.all_queries:
        raise InputError("--all-queries needs --out, the folder to write them to")
    rows = run_checks(statements, options.thorough, options.all_queries, progress=True)
    if options.out is not None:
        write_bundle(Path(options.out), bundle_files(paper, rows, options.thorough))
    return Output(
        {"claims": [row.result().to_json() for row in rows]},
        lambda: _lines(rows, options.out),
        exit_code(row.evidence.verdict for row in rows),
    )


def _listing(statements: Sequence[Statement]) -> Output:
    entries = [{"id": s.id, "number": s.number, "statement": s.words} for s in statements]
    rows = [(s.id, s.words) for s in statements]
    return Output({"claims": entries}, lambda: table(["id", "statement"], rows))


def _lines(rows: Sequence[Row], folder: str | None) -> Iterator[str]:
    if printed := [row.result() for row in rows if not row.statement.is_finding]:
        yield from verdict_table(printed)
        yield ""
    if findings := [row for row in rows if row.statement.is_finding]:
        yield "Findings (a verdict that holds confirms the finding)"
        yield ""
        yield from table(
            ["id", "finding"], {r.statement.id: r.statement.words for r in findings}.items()
        )
        yield ""
        yield from verdict_table([row.result() for row in findings])
        yield ""
    yield tally(row.evidence.verdict for row in rows)
    if folder is not None:
        yield f"evidence written; open {Path(folder, PAGE)}"
