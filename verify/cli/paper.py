"""`choreproof paper`: where each statement stands, and the bundle that backs it."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from mechanisms import InputError
from verify.bundle.contents import bundle_files
from verify.bundle.folder import require_usable, write_bundle
from verify.checking.formal import NOT_INSTALLED, SKIPPED, CoqOptions
from verify.checking.loading import load_paper
from verify.checking.report import Entry, Report, check_paper
from verify.claims.statements import Group, Statement
from verify.display.text import table
from verify.recheck.report import PAGE
from verify.recheck.standing import Standing
from verify.verdicts import Verdict, exit_code

from .terminal import Output, tally, verdict_table

_FAILED = (Verdict.REFUTED, Verdict.UNDECIDED)


def execute(options: Namespace) -> Output:
    paper = load_paper(options.paper)
    statements = paper.select(options.only)
    if options.list:
        return _listing(statements)
    if options.out is not None:
        require_usable(Path(options.out))
    elif options.all_queries:
        raise InputError("--all-queries needs --out, the folder to write them to")
    coq = CoqOptions(options.coq, options.coq_time_limit)
    report = check_paper(paper, statements, options.thorough, options.all_queries, True, coq)
    if options.out is not None:
        write_bundle(Path(options.out), bundle_files(report))
    asked = [entry for entry in report.entries if entry.statement in statements]
    beneath = [entry for entry in report.entries if entry.statement not in statements]
    failures = [row.evidence.verdict for row in report.rows if row.evidence.verdict in _FAILED]
    return Output(
        {**_as_json(asked), "beneath": _as_json(beneath)},
        lambda: _lines(report, asked, options),
        exit_code([*failures, *(row.evidence.verdict for entry in asked for row in entry.rows)]),
    )


def _as_json(entries: Sequence[Entry]) -> dict[str, object]:
    return {
        "statements": [entry.to_json() for entry in entries],
        "claims": [row.result().to_json() for entry in entries for row in entry.rows],
    }


def _listing(statements: Sequence[Statement]) -> Output:
    entries = [{"id": s.id, "number": s.number, "statement": s.words} for s in statements]
    rows = [(s.id, s.words) for s in statements]
    return Output({"claims": entries}, lambda: table(["id", "statement"], rows))


def _lines(report: Report, asked: Sequence[Entry], options: Namespace) -> Iterator[str]:
    cells = [(entry.statement.id, entry.standing, entry.remark) for entry in asked]
    _, *lines = table(["", "", ""], cells, wrap=False)
    for group in Group:
        if members := [line for line, entry in zip(lines, asked) if entry.statement.group == group]:
            yield from (group, *members, "")
    shown = [row.result() for entry in asked for row in entry.rows if options.checks]
    failed = [row.result() for row in report.rows if row.evidence.verdict in _FAILED]
    if shown := shown + [result for result in failed if result not in shown]:
        yield from verdict_table(shown)
        yield from (f"checks: {tally(result.verdict for result in shown)}", "")
    if not report.coq_version and any(entry.statement.coq for entry in asked):
        yield f"To check the proofs for all sizes too, {NOT_INSTALLED if options.coq else SKIPPED}."
    counts = Counter(entry.standing for entry in asked)
    yield ", ".join(f"{counts[standing]} {standing}" for standing in Standing if counts[standing])
    if options.out is not None:
        yield f"evidence written; open {Path(options.out, PAGE)}"
