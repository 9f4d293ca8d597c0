"""Replace these statements with your own. Every Python file in this folder is read."""

from fractions import Fraction

import z3

from verify.claims import (
    Evidence,
    Implication,
    Statement,
    mms_certified,
    properties_proved,
    proved_by_z3,
    without,
)

TITLE = "My paper"
AUTHORS = ""

example = Statement("example-1", "Example 1", "Costs of 3, 3, 2, 2 and 2 have an MMS of 6 for two.")


@example.settled_by  # this check covers all of the statement
def the_share() -> Evidence:
    return mms_certified("that instance", [3, 3, 2, 2, 2], agents=2, share=6)


lemma = Statement("lemma-2", "Lemma 2", "The dearer of two bundles costs at least their mean.")


@lemma.settled_by
def the_inequality() -> Evidence:
    x, y = z3.Reals("x y")
    # The control is a false variant, which must be refuted: it shows that the check can fail.
    claim = Implication("mean", {"x ≥ y": x >= y}, x >= (x + y) / 2, control=without("x ≥ y"))
    return proved_by_z3("all real costs", claim)


theorem = Statement(
    "theorem-3",
    "Theorem 3",
    "Giving all chores to a random agent is truthful in expectation and envy-free ex ante.",
    gap="a proof for every n and m",  # what the report says is missing without Coq
    coq="theorem_3",  # stated in coq/Statements.v, and proved in coq/Proofs.v
    main=True,
)


def random_dictatorship(costs: list[list[Fraction]]) -> list[tuple[Fraction, list[list[int]]]]:
    agents, chores = range(len(costs)), list(range(len(costs[0])))
    return [(Fraction(1, len(costs)), [chores * (i == j) for i in agents]) for j in agents]


@theorem.check  # this one covers only a part
def the_code() -> Evidence:
    return properties_proved(random_dictatorship, agents=3, chores=4, claims="tie,ef")
