"""Our 11/6 mechanism, partner nomination, held to the slots that its public function builds."""

import math
import random
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from mechanisms import guarantee, partner_nomination
from mechanisms.catalog import best_of
from mechanisms.core.lottery import Chained
from mechanisms.partner_nomination import Pairs, pairings
from mechanisms.parts.rounding import roundings
from verify.claims import Backed, Curve, Evidence, Statement, certified, enumerated
from verify.properties.cases.schedules import round_robin, with_pairings

from .data.instances import (
    Rows,
    certified_draw,
    certified_runs,
    random_costs,
    tight_for_plain_rounding,
)
from .helpers.slots import Branch, Cases, SlotRun, Table, draws_as_listed
from .section_1_results import IN_THE_PAPER

RATIO = Fraction(11, 6)

eleven_sixths = Statement(
    "eleven-sixths",
    "An 11/6 mechanism",
    "For every n ≥ 2 some mechanism is truthful in expectation and envy-free ex ante, and no "
    "outcome exceeds 11/6 times an agent's MMS. From n=10 it is partner nomination, and below that "
    "one of the paper's. The paper has 1.97, and announces 15/8.",
    rests_on=["lemma-2.4", "lemma-4.2", "theorem-3.5", "theorem-B.4"],
    gap="a proof for every n, m (single instances hold)",
    coq="eleven_sixths",
    ours=True,
)


class Kind(NamedTuple):
    """A report that totals n times `size`: large chores, chores of half that, and then ones."""

    size: int
    large: int
    halves: int = 0
    free: bool = False  # whether chore n costs her 0, so that she leaves it to her partner

    def row(self, agents: int) -> list[int]:
        row = [self.size] * self.large + [self.size // 2] * self.halves
        row += [1] * (agents * self.size - sum(row))
        return row[:agents] + [0] * self.free + row[agents:]


# n, the kinds of the heavy, the light and the spare agents, and the ratio that the slots reach.
NEAR_TIGHT = {
    "n10-heavy": (10, [Kind(6, 1, 10), Kind(7, 6, free=True)], "5/3"),
    "n10-light": (10, [Kind(2, 6), Kind(8, 6, 5)], "7/4"),
    "n11-light": (11, [Kind(8, 1, free=True), Kind(23, 6), Kind(2, 1, 11, True)], "42/23"),
    "n11-spare": (11, [Kind(2, 6), Kind(11, 6, 6, True), Kind(21, 6, 6)], "37/21"),
    "n13-light": (13, [Kind(8, 5), Kind(17, 7), Kind(11, 1, 13, True)], "31/17"),
    "n15-spare": (15, [Kind(5, 8, 8), Kind(12, 8, 8, True), Kind(14, 8, 8)], "25/14"),
    "n15-heavy": (15, [Kind(7, 1, 15), Kind(14, 13, 3, True), Kind(3, 8, 8, True)], "12/7"),
}


def of_kinds(agents: int, kinds: list[Kind]) -> Rows:
    """The first two kinds in turn, and the third for an odd agent out."""
    rows = [kind.row(agents) for kind in kinds[:2] * (agents // 2) + kinds[2:]]
    return [row + [0] * (max(map(len, rows)) - len(row)) for row in rows]


def tight_for_the_paper() -> dict[str, Rows]:
    """Plain rounding's slots reach 2 − 1/n, and nomination's blocks 2 − 1/(n − k)."""
    instances = {}
    for levels in ((6, 3, 2), (9, 6, 2)):
        n, row = sum(levels) + 1, tight_for_plain_rounding(levels)
        instances[f"n{n}-plain"] = [row[agent:] + row[:agent] for agent in range(n)]
    for n in (12, 13, 15):
        k = (n - 1) // 2
        instances[f"n{n}-nomination"] = [Kind(n - k, k + 1).row(n)] * n
    return instances


def nomination_marginals(rows: Rows) -> Table:
    """Those of Theorem 3.5, with k = ⌊n/2⌋."""
    n, chores = len(rows), range(len(rows[0]))
    nominated = [sorted(chores, key=lambda e: (-row[e], e))[: n // 2] for row in rows]
    votes = Counter(chore for own in nominated for chore in own)
    return [
        [fmpq(e not in own, n) + fmpq(votes[e] - (e in own), n * (n - 1)) for e in chores]
        for own in nominated
    ]


def keeps_eleven_sixths(rows: Rows, reaches: str = "0") -> Cases:
    lottery, n = partner_nomination(rows), len(rows)
    run = SlotRun(rows, with_pairings(lottery, round_robin(n)))
    yield "the slots have nomination's marginals", run.marginals() == nomination_marginals(rows)
    neighbours = tuple((agent, agent + 1) for agent in range(0, n - 1, 2))
    worst = max(run.worst_ratio, SlotRun(rows, with_pairings(lottery, [neighbours])).worst_ratio)
    yield f"its slots allow a ratio of {worst}", Fraction(reaches) <= worst <= RATIO
    drawn = Branch(fmpq(1), roundings(lottery).draw(random.Random(0)))
    yield "a draw keeps to its slots", drawn.allows(lottery.draw(0))
    yield "the ratio promised to users", guarantee("partner-nomination", n) == RATIO


def _held(scope: str, instances: Iterable[tuple[str, Rows, str]]) -> Evidence:
    held, draws = [], dict[str, Backed]()
    for name, rows, reaches in instances:
        held += [(f"{name}: {case}", holds) for case, holds in keeps_eleven_sixths(rows, reaches)]
        if not (found := enumerated(scope, held)).verdict.holds:
            return found
        draws[f"{name}-draw"] = certified_draw(rows, partner_nomination(rows).draw(0), RATIO)
    return certified(scope, draws, claiming=held)


@eleven_sixths.check
def partners_near_their_bound(thorough: bool) -> Evidence:
    scope = (
        "on a round robin of the pairings, the code's slots have nomination's marginals and allow "
        "at most 11/6; seven instances hard on a heavy, a light or the spare agent, up to 42/23, "
        "n=10, 11, 13, 15. The certificates are of one draw each"
    )
    instances = ((name, of_kinds(n, kinds), at) for name, (n, kinds, at) in NEAR_TIGHT.items())
    return _held(scope, instances)


@eleven_sixths.check
def partners_where_the_paper_is_tight(thorough: bool) -> Evidence:
    scope = "the same on five instances tight for plain rounding or nomination, n=12, 13, 15, 18"
    return _held(scope, ((name, rows, "0") for name, rows in tight_for_the_paper().items()))


@eleven_sixths.check
def partners_with_few_chores(thorough: bool) -> Evidence:
    instances = {f"n{n}-m{m}": random_costs(n, m, 0) for n, m in ((10, 10), (11, 7))}
    cases = (case for rows in instances.values() for case in keeps_eleven_sixths(rows))
    scope = "the whole lottery: EF and 11/6 on two instances with m ≤ n, n=10, 11"
    return certified(scope, certified_runs(partner_nomination, instances, RATIO), claiming=cases)


@eleven_sixths.check
def the_best_guarantee(thorough: bool) -> Evidence:
    ratios = {n: guarantee("auto", n) for n in range(2, 81)}
    cases = (
        (
            f"n={n}",
            ratio == min(RATIO, best_of(IN_THE_PAPER, n).ratio) and (n < 12 or ratio == RATIO),
        )
        for n, ratio in ratios.items()
    )
    found = enumerated("`auto` promises the better of 11/6 and Figure 1, n=2…80", cases)
    better = {n: ratio for n, ratio in ratios.items() if ratio == RATIO}
    return found.with_curves(Curve("11/6", upper=True, ratios=better))


def _is_uniform(outcomes: list[tuple[Fraction, Pairs]], n: int) -> bool:
    """There are n!/k! sets of k disjoint ordered pairs."""
    count = math.factorial(n) // math.factorial(n // 2)
    return len({frozenset(pairs) for _, pairs in outcomes}) == count and all(
        chance == Fraction(1, count) and len(set(sum(pairs, ()))) == 2 * len(pairs) == n - n % 2
        for chance, pairs in outcomes
    )


def _is_balanced(schedule: list[Pairs], n: int) -> bool:
    """Each has each other as her light partner, and as the spare, with chance k/(n(n − 1))."""
    partners = Counter(pair for pairs in schedule for pair in pairs)
    spares = Counter(
        (heavy, spare)
        for pairs in schedule
        for spare in set(range(n)).difference(*pairs)
        for heavy, _ in pairs
    )
    times = Fraction(len(schedule) * (n // 2), n * (n - 1))
    wanted = {(i, j): times for i in range(n) for j in range(n) if i != j}
    return dict(partners) == wanted and dict(spares) == (wanted if n % 2 else {})


@eleven_sixths.check
def pairings_are_uniform(thorough: bool) -> Evidence:
    def cases() -> Cases:
        public = partner_nomination(random_costs(10, 11, 0))
        yield "n=10: uniform", isinstance(public, Chained) and _is_uniform(list(public.first), 10)
        for n in range(2, 8):
            yield f"n={n}: uniform", _is_uniform(list(pairings(n)), n)
            yield f"n={n}: drawn as listed", draws_as_listed(pairings(n).map(tuple))
        for n in range(10, 21):
            yield f"n={n}: the round robin is balanced", _is_balanced(round_robin(n), n)

    scope = (
        "the code lists the pairings uniformly at n=10, and draws them so on every fall of the "
        "dice for n ≤ 7; a round robin gives partners and spares the same chances, n from 10 to 20"
    )
    return enumerated(scope, cases())
