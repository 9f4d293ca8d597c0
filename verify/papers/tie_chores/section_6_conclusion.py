"""What the paper says that is not checked, and why."""

from verify.claims import Evidence, Statement
from verify.verdicts import Verdict

section_6 = Statement(
    "section-6",
    "Section 6, and elsewhere",
    "The mechanisms run in polynomial time, and cited results hold. The 15/8 that Section 6 "
    "announces with no construction is our statement fifteen-eighths.",
    gap="running times and cited results, which are not attempted",
)


@section_6.check
def running_times(thorough: bool) -> Evidence:
    return Evidence(
        Verdict.UNCHECKED, "polynomial running times", "timing a program proves no bound"
    )


@section_6.check
def cited_results(thorough: bool) -> Evidence:
    return Evidence(Verdict.UNCHECKED, "cited results", "their proofs are in other papers")
