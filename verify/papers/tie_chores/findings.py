"""What checking the paper turned up. Each is a claim of ours, and must itself hold."""

from fractions import Fraction
from itertools import product

import z3

from mechanisms import nomination, ranking, rebalancing
from verify.bounds.reports import ReportSet
from verify.claims import (
    Evidence,
    Implication,
    Statement,
    bounds_certified,
    bounds_proved,
    enumerated,
    instead,
    proved_by_z3,
    proved_for_sums,
    real,
    without,
)
from verify.properties.calling.outputs import marginals_of
from verify.smt import descending, total

from . import section_3_2_nomination as safe
from . import section_4_5_one_hard_agent as trade
from .helpers import hard_agents as hard
from .helpers.bundles import bundle_within
from .section_4_6_theorem import runs_certified

matching = Statement(
    "finding-matching",
    "Lemma 3.2's sketch",
    "The induction fails: removing an arbitrary saturating matching can leave a graph with none, "
    "though the same graph decomposes once it is padded to a regular one.",
)


@matching.settled_by
def greedy_removal_gets_stuck(thorough: bool) -> Evidence:
    blocks = [ranking(row)[1:] for row in ([3, 2, 1], [2, 3, 1])]
    removed = (1, 0)
    left = [[e for e in block if e != gone] for block, gone in zip(blocks, removed)]
    cases = {
        "it is a saturating matching": all(e in b for e, b in zip(removed, blocks))
        and len(set(removed)) == 2,
        "no other is left": all(first == second for first, second in product(*left)),
        "the padded graph decomposes": safe.decomposes(blocks),
    }
    detail = "with costs (3,2,1) and (2,3,1), removing {e₂, e₁} leaves both blocks needing e₃"
    return enumerated("a counterexample to the sketch, n=3, k=1", cases.items(), detail)


zero_report = Statement(
    "finding-zero-report",
    "Section 2's shortcut",
    "Giving every chore to an agent whose costs are all zero breaks the equal marginals of "
    "Theorem 4.4 and the formula of Lemma 3.4, on instances where both hold without it.",
)


@zero_report.settled_by
def shortcut_changes_marginals(thorough: bool) -> Evidence:
    many, few = [[0] * 37, [2] + [1] * 36] + [[1] * 37] * 17, [[0, 0, 0], [1, 3, 2], [1, 2, 3]]
    equal = [Fraction(1, 19)] * 37
    formula = [safe.marginal_formula(3, 1, chore == 0) for chore in range(3)]
    cases = {
        "rebalancing keeps them": marginals_of(rebalancing(many).outcomes(), 37) == [equal] * 19,
        "nomination keeps it": marginals_of(nomination(few).outcomes(), 3)[0] == formula,
    }
    detail = (
        f"her chances are {equal[0]} at n=19, beside a hard agent, and "
        f"{', '.join(map(str, formula))} against reports (1,3,2) and (1,2,3); the shortcut would "
        "make each of them 1"
    )
    scope = "both hold without the shortcut, on one instance each with an all-zero report"
    return enumerated(scope, cases.items(), detail)


figure_3 = Statement(
    "finding-figure-3",
    "Section 4.2's use of Figure 3(b)",
    "The figure is cited as lowering the fractional cost, but it never does: the change is the "
    "mean of the 10 dearest chores less the mean of the other 60.",
)


@figure_3.settled_by
def change_is_never_negative(thorough: bool) -> Evidence:
    c = z3.RealVector("c", 70)
    top, rest = total(c[:10]), total(c[10:])
    change = top / 5 + rest / 12 - total(c) / 10
    claim = Implication(
        "the change",
        given={"costs are ranked": descending(c)},
        then=z3.And(change == top / 10 - rest / 60, change >= 0),
        control=instead("it is never positive", change <= 0),
    )
    return proved_by_z3("all costs of the 70 chores", claim)


all_n = Statement(
    "finding-all-n",
    "Theorem 4.4 below n=19",
    "The argument for 1.97 needs no bound on n. No agent is hard below n=11, and from there the "
    "one step that uses n ≥ 19 can be replaced.",
    rests_on=["theorem-4.4"],
    gap="the argument that joins its steps",
    coq="finding_all_n",
)


@all_n.check
def no_hard_agent_below_11(thorough: bool) -> Evidence:
    n, gamma = hard.n, hard.dearest + (hard.total - hard.excess) / hard.n
    claim = Implication(
        "Γ ≤ 2 − 1/(2n)",
        given={**hard.SCALED, "E covers her dearest": hard.excess >= hard.dearest - hard.outside},
        then=z3.And(gamma <= 2 - 1 / (2 * n), z3.Implies(n <= 10, gamma <= real("1.95"))),
        control=instead("none is hard at n=11", z3.Implies(n == 11, gamma <= real("1.95"))),
    )
    runs = [run.values(i) for run in hard.runs_with(1, (11, 14)) for i in range(len(run.agents))]
    return proved_for_sums("no agent is hard for n ≤ 10", runs, claim)


@all_n.check
def one_hard_agent_from_11(thorough: bool) -> Evidence:
    n, b = hard.n, trade.b
    c, y, rest = z3.Reals("easy_dearest easy_outside easy_rest")
    bound = c + y + rest / n + b * rest / (n * (n - 1))
    replacement = Implication(
        "the easy agents' cost in the first allocation",
        given={
            "L = 1": z3.And(y >= 0, y <= c, y <= real("0.5"), c <= 1, rest >= 0),
            "her total": c + (n - 1) * y + rest <= n,
            "she is easy": c + y + rest / n <= real("1.95"),
            "0 < b < 0.35": z3.And(b > 0, b < real("0.35")),
            "n ≥ 11": n >= 11,
            "Lemma 4.2": trade.easy_1 <= bound,
        },
        then=z3.And(bound < real("1.97"), trade.easy_1 < real("1.97")),
        control=without("her total"),
    )
    scope = "each step of Section 4.5 on its own, all n ≥ 11, joined by the paper's argument"
    return proved_for_sums(
        scope, trade.measured_trades((11, 14, 18)), *trade.steps(11), replacement
    )


@all_n.check
def runs_below_19(thorough: bool) -> Evidence:
    sizes = [(n, 0) for n in (2, 5, 10)] + list(product((11, 15, 18), (1, 2, 3)))
    scope = (
        "marginals of 1/n, EF and 1.97 on one instance each at n=2, 5, 10, and with 1 to 3 hard "
        "agents at n=11, 15, 18"
    )
    return runs_certified(scope, sizes)


seven_chores = Statement(
    "finding-seven-chores",
    "Section 5.2 at n=3",
    "The bound 8/7 for three agents needs only seven chores, where the paper uses nine.",
)


def seven_chore_bound() -> list[tuple[ReportSet, Fraction]]:
    reports: dict[str, list[object]] = {
        "L": ["eps", 6, 6, 2, 2, 1, 1],
        "A": ["4+eps", 4, 4, 2, 2, 1, 1],
        "H": [7, 4, 4, 2, 2, 1, 1],
    }
    return [(ReportSet.of(3, reports), Fraction(8, 7))]


@seven_chores.settled_by
def seven_certified(thorough: bool) -> Evidence:
    return bounds_certified(
        "n=3, m=7, every ratio below 8/7, ε symbolic", seven_chore_bound(), against="tie", chores=7
    )


@seven_chores.check
def seven_by_z3(thorough: bool) -> Evidence:
    return bounds_proved(
        "the same, by Z3 on lotteries over allowed allocations", seven_chore_bound()
    )


large_k = Statement(
    "finding-large-k",
    "Section 3.3 for k ≥ n/2",
    "The limit n/(n − k) is also a guarantee: for k ≥ n/2, no outcome of Mechanism 2 exceeds it.",
    rests_on=["lemma-2.4", "lemma-3.4"],
    gap="a proof for every n, m (small sizes hold)",
    coq="finding_large_k",
)


@large_k.check
def limit_is_a_guarantee(thorough: bool) -> Evidence:
    sizes = [(n, k) for n in range(2, 6) for k in range((n + 1) // 2, n)]
    return proved_by_z3(
        "any safe bundle against the true MMS; all costs, n=2…5, every such k, m ≤ 8",
        *(bundle_within(n, 8, k, Fraction(n, n - k)) for n, k in sizes),
    )
