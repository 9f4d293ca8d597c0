"""Section 4.6: the 1.97 mechanism as a whole."""

from mechanisms.certify import Certificate
from mechanisms.costs import exact_costs
from mechanisms.rebalancing import describe
from verify.claims.evidence import Evidence, certified
from verify.claims.statements import Statement

from .instances import certified_runs, uneven_hard_agents, with_hard_agents

theorem_4_4 = Statement(
    "theorem-4.4",
    "Theorem 4.4",
    "For n ≥ 19 the rebalancing mechanism has equal marginals, so it is truthful in expectation "
    "and envy-free ex ante, and no outcome exceeds 1.97 times an agent's MMS.",
)


def runs_certified(scope: str, sizes: list[tuple[int, int]]) -> Evidence:
    """For each (n, hard agents): the instance has that many, and its lottery has marginals 1/n."""
    found: dict[str, Certificate] = {}
    cases = []
    for n, hard in sizes:
        name = f"n{n}-hard{hard}"
        rows = (uneven_hard_agents if n > 11 else with_hard_agents)(n, hard, 1)
        found |= certified_runs("rebalancing", {name: rows})
        stated = {x for row in found[f"{name}-lottery"]["claim"]["marginals"] for x in row}
        reached = sum(describe(row, n).is_hard for row in exact_costs(rows))
        cases += [(f"{name}: marginals", stated == {f"1/{n}"}), (f"{name}: count", reached == hard)]
    return certified(scope, found, claiming=cases)


@theorem_4_4.check
def runs_of_every_branch(thorough: bool) -> Evidence:
    sizes = (19, 26, 40) if thorough else (19,)
    return runs_certified(
        f"marginals of 1/n, EF and 1.97 on one instance each with 0, 1, 2, 3 and 5 hard agents, "
        f"n={', '.join(map(str, sizes))}. For all n, its steps are checked one by one (lemma-4.2, "
        "section-4.2 to 4.5) and joined only by the paper's argument",
        [(n, hard) for n in sizes for hard in (0, 1, 2, 3, 5)],
    )
