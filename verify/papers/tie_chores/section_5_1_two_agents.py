"""Section 5.1: 4/3 for two agents."""

from fractions import Fraction
from functools import reduce
from itertools import product

import z3

from verify.bounds.encoding import terms_of
from verify.claims import (
    Control,
    Evidence,
    Implication,
    Statement,
    bounds_certified,
    bounds_proved,
    instead,
    proved_by_z3,
    real,
    without,
)
from verify.smt import Formula, Term, every, larger, smaller, total

from .data.tables import TABLE_3, table_3

theorem_5_2 = Statement(
    "theorem-5.2",
    "Theorem 5.2",
    "No mechanism for two agents that is truthful in expectation has an ex-post ratio below 4/3.",
    main=True,
    coq="theorem_5_2",
)


@theorem_5_2.settled_by
def two_agents_certified(thorough: bool) -> Evidence:
    return bounds_certified(
        "n=2, every ratio below 4/3, ε symbolic", [(table_3(), Fraction(4, 3))], against="tie"
    )


@theorem_5_2.check
def two_agents_by_z3(thorough: bool) -> Evidence:
    return bounds_proved(
        "n=2, every ratio below 4/3, by Z3, ε symbolic", [(table_3(), Fraction(4, 3))]
    )


eps, alpha = z3.Reals("eps alpha")
COSTS = {name: terms_of(row, eps) for name, row in TABLE_3.items()}
PRINTED_MMS = {"L": 2 + eps, "A": 3 + eps, "H": real(3)}
CAPS = {"L": 3, "A": 4, "H": 4}
SMALL = {"0 < ε < 1": z3.And(eps > 0, eps < 1)}
OWNERS = list(product((0, 1), repeat=4))  # an allocation names each chore's agent


def bundle_cost(report: str, owners: tuple[int, ...], agent: int) -> Term:
    return total([cost for cost, owner in zip(COSTS[report], owners) if owner == agent])


@theorem_5_2.check
def shares_and_caps(thorough: bool) -> Evidence:
    shares = {
        name: reduce(smaller, (larger(*(bundle_cost(name, o, i) for i in (0, 1))) for o in OWNERS))
        for name in COSTS
    }
    return proved_by_z3(
        "Table 3's MMS column and the caps that follow, ε and α symbolic",
        Implication(
            "the MMS column",
            given=SMALL,
            then=every([shares[name] == PRINTED_MMS[name] for name in COSTS]),
            control=instead("A's MMS is 3", shares["A"] == 3),
        ),
        Implication(
            "the caps",
            given={
                **SMALL,
                "1 ≤ α < 4/3": z3.And(alpha >= 1, alpha < real("4/3")),
                "ε ≤ (4 − 3α)/2": 2 * eps <= 4 - 3 * alpha,
            },
            then=every([alpha * PRINTED_MMS[name] < cap for name, cap in CAPS.items()]),
            control=without("ε ≤ (4 − 3α)/2"),
        ),
    )


def lottery(profile: str) -> Formula:
    """Over all 16 allocations, with no symmetry assumed; those past a cap have probability 0."""
    chances = z3.RealVector(f"p{profile}", len(OWNERS))
    rules = [total(chances) == 1, *(chance >= 0 for chance in chances)]
    for chance, owners in zip(chances, OWNERS):
        within = [bundle_cost(name, owners, i) < CAPS[name] for i, name in enumerate(profile)]
        rules.append(z3.Implies(chance > 0, every(within)))
    for chore in range(4):
        first = [chance for chance, owners in zip(chances, OWNERS) if owners[chore] == 0]
        rules.append(z3.Real(f"x{profile}{chore}") == total(first))
    return every(rules)


def expected(truth: str, agent: int, profile: str) -> Term:
    firsts = [z3.Real(f"x{profile}{chore}") for chore in range(4)]
    return total([c * (1 - x if agent else x) for c, x in zip(COSTS[truth], firsts)])


def truthful(agent: int, profile: str, lying: str) -> dict[str, Formula]:
    honest, dishonest = (expected(profile[agent], agent, p) for p in (profile, lying))
    return {**SMALL, profile: lottery(profile), lying: lottery(lying), "TIE": honest <= dishonest}


@theorem_5_2.check
def three_steps(thorough: bool) -> Evidence:
    claims = []
    for i, order in enumerate((1, -1)):
        low, auxiliary, middle = "LH"[::order], "LA"[::order], "AH"[::order]
        results = [
            expected("L", i, low) >= 1 + eps,
            expected("A", i, middle) >= 3 + eps,
            expected("A", i, "HH") >= 3 + eps,
        ]
        givens = [
            truthful(1 - i, low, auxiliary),
            {**truthful(i, low, middle), "step 1": results[0]},
            {**truthful(i, middle, "HH"), "step 2": results[1]},
        ]
        for step, (given, then) in enumerate(zip(givens, results), start=1):
            claims.append(Implication(f"step {step}, agent {i + 1}", given, then, without("TIE")))
    both = z3.And([expected("A", i, "HH") >= 3 + eps for i in (0, 1)])
    at_zero = Control("at ε=0", replaced={"0 < ε < 1": eps == 0})
    end = Implication("not for both", {**SMALL, "HH": lottery("HH")}, z3.Not(both), at_zero)
    scope = "steps 1 to 3 for each agent and the contradiction, with no symmetry assumed; 0 < ε < 1"
    return proved_by_z3(scope, *claims, end)
