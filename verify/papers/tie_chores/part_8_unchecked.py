"""What the paper says that is not checked, and why."""

from verify.claims.evidence import Evidence
from verify.claims.statements import Statement
from verify.verdicts import Verdict

section_6 = Statement(
    "section-6",
    "Section 6, and elsewhere",
    "A refinement reaches 15/8; the mechanisms run in polynomial time; cited results.",
    gap="all of it (nothing here is attempted)",
)


@section_6.check
def refinement(thorough: bool) -> Evidence:
    return Evidence(Verdict.UNCHECKED, "the ratio 15/8", "the paper gives no construction")


@section_6.check
def running_times(thorough: bool) -> Evidence:
    return Evidence(
        Verdict.UNCHECKED, "polynomial running times", "timing a program proves no bound"
    )


@section_6.check
def cited_results(thorough: bool) -> Evidence:
    return Evidence(Verdict.UNCHECKED, "cited results", "their proofs are in other papers")
