"""Known results on the maximin share (MMS) for chores with additive costs.

Aziz, Rauchecker, Schryen and Walsh, "Algorithms for Max-Min Share Fair Allocation of Indivisible
Chores", AAAI 2017.
Feige, Sapir and Tauber, "A Tight Negative Example for MMS Fair Allocations", WINE 2021.

The numbers and the wording of the statements are not the sources'.
"""

from itertools import product

import sympy
import z3

from verify.claims import (
    Identity,
    Implication,
    Statement,
    bounds_certified,
    joined,
    mms_certified,
    properties_proved,
    proved_by_sympy,
    proved_by_z3,
    without,
)

TITLE = "Known results on the maximin share for chores"


def round_robin(costs):
    remaining = list(range(len(costs[0])))
    bundles = [[] for _ in costs]
    for turn in range(len(remaining)):
        agent = turn % len(costs)
        cheapest = min(remaining, key=costs[agent].__getitem__)
        remaining.remove(cheapest)
        bundles[agent].append(cheapest)
    return bundles


def cut_and_choose(costs):
    cutter, chooser = costs
    chores = range(len(cutter))
    splits = [
        [[chore for chore in chores if sides[chore] == side] for side in (0, 1)]
        for sides in product((0, 1), repeat=len(chores))
    ]
    cut = min(splits, key=lambda split: max(cost(cutter, part) for part in split))
    return sorted(cut, key=lambda part: cost(chooser, part), reverse=True)


def cost(row, bundle):
    return sum(row[chore] for chore in bundle)


ratio = Statement(
    "round-robin",
    "Theorem 1",
    "If n agents take turns to pick their cheapest remaining chore, then however ties are broken, "
    "each pays at most 2 − 1/n times her MMS (Aziz, Rauchecker, Schryen and Walsh, 2017).",
    gap="a proof for every n and m",
    coq="round_robin_ratio",
    main=True,
)


@ratio.check
def round_robin_keeps_the_ratio():
    return properties_proved(round_robin, agents=3, chores=5, claims="mms", ratio="5/3")


@ratio.check
def the_bounds_add_up():
    n, share = sympy.symbols("n share", positive=True)
    # n times her cost is at most the total plus n − 1 times her last pick.
    paid = (n * share + (n - 1) * share) / n
    claim = Identity("the ratio", paid, (2 - 1 / n) * share, control=2 * share)
    return proved_by_sympy("the proof's last step, for all n", claim)


tightness = Statement(
    "round-robin-tight",
    "Theorem 2",
    "For every n there are costs on which round robin makes an agent pay exactly 2 − 1/n times "
    "her MMS, which is positive (Aziz, Rauchecker, Schryen and Walsh, 2017).",
    rests_on=["round-robin"],  # for the existence of an outcome
    gap="a proof for every n",
    coq="round_robin_tight",
    main=True,
)


@tightness.check
def two_agents_reach_the_ratio():
    return properties_proved(round_robin, agents=2, chores=3, claims="mms", ratio="3/2", tight=True)


@tightness.check
def three_agents_reach_the_ratio():
    # Seven chores have too many orders to follow; one order is enough to reach the ratio.
    return properties_proved(round_robin, 3, 7, "mms", "5/3", tight=True, domain="same-order")


NINE_CHORES = {
    "first": [6, 15, 22, 26, 10, 7, 12, 19, 12],
    "second": [6, 15, 23, 26, 10, 8, 11, 18, 12],
    "third": [6, 16, 22, 27, 10, 7, 11, 18, 12],
}
shares = Statement(
    "nine-chores",
    "Example 3",
    f"Three agents with costs {', '.join(map(str, NINE_CHORES.values()))} each have an MMS of 43.",
)


@shares.settled_by
def each_share_is_43():
    each = [mms_certified(name, row, agents=3, share=43) for name, row in NINE_CHORES.items()]
    return joined("the three agents", each)


no_mms_allocation = Statement(
    "no-mms-allocation",
    "Theorem 4",
    "In Example 3, every allocation makes some agent pay at least 44/43 times her MMS, so an MMS "
    "allocation need not exist (Feige, Sapir and Tauber, 2021).",
    rests_on=["nine-chores"],
    main=True,
)


@no_mms_allocation.settled_by
def no_smaller_ratio():
    # With no property required, the bound is on every allocation.
    table = {"agents": 3, "reports": NINE_CHORES, "profiles": [list(NINE_CHORES)], "require": []}
    return bounds_certified("all allocations of that instance", [(table, "44/43")])


cheaper_part = Statement(
    "cheaper-part",
    "Lemma 5",
    "If two parts together cost at most twice a share, the cheaper costs at most that share.",
)


@cheaper_part.settled_by
def for_all_costs():
    cheaper, dearer, share = z3.Reals("cheaper dearer share")
    given = {"order": cheaper <= dearer, "total": cheaper + dearer <= 2 * share}
    claim = Implication("cheaper part", given, cheaper <= share, control=without("order"))
    return proved_by_z3("all real costs", claim)


two_agents = Statement(
    "two-agents",
    "Proposition 6",
    "Two agents always have an MMS allocation.",
    rests_on=["cheaper-part"],
    gap="a proof for every m",
    coq="two_agents",
)


@two_agents.check
def cut_and_choose_gives_one():
    return properties_proved(cut_and_choose, agents=2, chores=4, claims="mms", ratio=1)
