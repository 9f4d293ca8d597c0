"""Section 4: the 1.97 mechanism."""

from verify.claims.evidence import Evidence, certified
from verify.claims.statements import Statement

from .instances import certified_runs, with_hard_agents

theorem_4_4 = Statement(
    "theorem-4.4",
    "Theorem 4.4",
    "For n ≥ 19 the rebalancing mechanism has equal marginals, so it is truthful in expectation "
    "and envy-free ex ante, and no outcome exceeds 1.97 times an agent's MMS.",
)


@theorem_4_4.check
def runs_of_every_branch(thorough: bool) -> Evidence:
    instances = {f"hard{hard}": with_hard_agents(19, hard, 0) for hard in (0, 1, 2, 3, 5)}
    return certified(
        "ratio and EF of the lottery, and a draw, at n=19 with 0, 1, 2, 3 and 5 hard agents",
        certified_runs("rebalancing", instances),
    )
