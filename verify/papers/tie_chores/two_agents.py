"""Appendix B: the mechanism for two agents."""

from verify.claims.evidence import Evidence, certified
from verify.claims.statements import Statement

from .instances import certified_runs

theorem_b_4 = Statement(
    "theorem-B.4",
    "Theorem B.4",
    "Mechanism 3 is truthful in expectation and envy-free ex ante, and no outcome exceeds 4/3 "
    "of an agent's MMS.",
)

EVERY_BRANCH = {
    "light-top": [[3, 3, 2, 2, 2, 1], [4, 1, 3, 4, 2, 2]],
    "heavy-top": [[9, 3, 2, 2, 2, 1], [7, 1, 3, 4, 2, 2]],
    "mixed-top": [[9, 3, 2, 2, 2, 1], [4, 1, 3, 4, 2, 2]],
    "distinct-tops": [[9, 3, 2, 2, 2, 1], [1, 1, 3, 4, 2, 2]],
}


@theorem_b_4.check
def runs_of_mechanism_3(thorough: bool) -> Evidence:
    scope = "ratio and EF of the lottery, and a draw, on one instance for each of its four branches"
    return certified(scope, certified_runs("two-agent", EVERY_BRANCH))
