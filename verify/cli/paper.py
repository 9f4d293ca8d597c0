"""`choreproof paper`: a verdict for each statement."""

from argparse import Namespace
from pathlib import Path

from mechanisms.saving import save
from verify.claims.running import run_checks
from verify.claims.statements import load_paper
from verify.verdicts import exit_code

from .terminal import Output, tally, verdict_table


def execute(options: Namespace) -> Output:
    paper = load_paper("verify.papers.tie_chores")
    rows = run_checks(paper.select(options.only), options.thorough)
    if options.out:
        for statement, evidence in rows:
            for artifact in evidence.artifacts:
                save(Path(options.out, statement.id, artifact.name), artifact.text)
    results = [row.result() for row in rows]
    verdicts = [result.verdict for result in results]
    return Output(
        {"claims": [result.to_json() for result in results]},
        lambda: [*verdict_table(results), "", tally(verdicts)],
        exit_code(verdicts),
    )
