"""Our 15/8 mechanism, pairing, held to the slots that its public function builds."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from mechanisms import guarantee, pairing
from verify.claims import Backed, Curve, Evidence, Statement, certified, enumerated

from .data.instances import (
    Rows,
    certified_draw,
    certified_runs,
    random_costs,
    tight_for_plain_rounding,
    with_hard_agents,
)
from .helpers.slots import Cases, SlotRun

RATIO = Fraction(15, 8)
DEAREST = 200

fifteen_eighths = Statement(
    "fifteen-eighths",
    "A 15/8 mechanism with equal marginals",
    "For n ≥ 16 some mechanism (pairing) has equal marginals, so it is truthful in expectation and "
    "envy-free ex ante, and no outcome exceeds 15/8 times an agent's MMS. For smaller n ≥ 2 the "
    "paper's mechanisms keep that ratio, without equal marginals. The paper announces 15/8, and "
    "gives no construction.",
    rests_on=["lemma-2.4", "lemma-4.2", "theorem-3.5", "theorem-B.4"],
    gap="a proof for every n, m (single instances hold)",
    coq="fifteen_eighths",
    ours=True,
)


class Report(NamedTuple):
    """From chore `start` on: one of cost 200, some (cost, copies), and small ones up to 200n."""

    start: int
    levels: list[tuple[int, int]]
    small: int

    def row(self, agents: int, chores: int) -> list[int]:
        row = [DEAREST] + [cost for cost, copies in self.levels for _ in range(copies)]
        row += [self.small] * ((agents * DEAREST - sum(row)) // self.small) + [0] * chores
        return [row[(chore - self.start) % chores] for chore in range(chores)]


def profile(agents: int, chores: int, first: Report, second: Report, rest: Report) -> Rows:
    return [report.row(agents, chores) for report in [first, second] + [rest] * (agents - 2)]


# Found by hill climbing on the cost of an agent in the named role: n, and three reports.
NEAR_TIGHT = {
    "case-a": (
        16,
        Report(40, [(48, 15), (1, 14)], 46),
        Report(52, [(23, 8), (65, 40)], 14),
        Report(51, [(200, 10), (130, 1)], 34),
    ),
    "case-b": (
        16,
        Report(64, [(102, 22)], 38),
        Report(106, [(159, 4), (81, 15)], 40),
        Report(99, [(149, 15), (145, 41)], 52),
    ),
    "case-c": (
        16,
        Report(66, [(89, 35)], 35),
        Report(25, [(100, 5), (62, 34)], 26),
        Report(62, [(1, 9), (200, 11)], 78),
    ),
    "case-a-after-spread": (
        17,
        Report(31, [(114, 4), (59, 16)], 20),
        Report(44, [(122, 8), (95, 24)], 36),
        Report(3, [(5, 4), (2, 8)], 77),
    ),
    "case-b-after-spread": (
        17,
        Report(33, [(97, 4), (69, 30)], 18),
        Report(8, [(123, 4), (101, 17)], 53),
        Report(29, [(31, 9)], 38),
    ),
    "case-c-after-spread": (
        17,
        Report(0, [(154, 3), (101, 19)], 15),
        Report(34, [(95, 4), (92, 23)], 17),
        Report(6, [(61, 2), (78, 18)], 49),
    ),
    "spread-in-part": (
        16,
        Report(38, [(80, 1), (42, 19)], 31),
        Report(0, [(83, 9), (43, 9)], 26),
        Report(21, [(140, 16), (24, 17)], 31),
    ),
    "spread-in-full": (
        16,
        Report(0, [(155, 1), (63, 22)], 26),
        Report(100, [(68, 8), (62, 25)], 4),
        Report(0, [(162, 3)], 30),
    ),
    "carrier": (
        16,
        Report(21, [(108, 5), (34, 11)], 23),
        Report(92, [(78, 15), (80, 7)], 25),
        Report(13, [(25, 10)], 72),
    ),
}
NEAR = Fraction(185, 100)


def near_tight() -> dict[str, Rows]:
    return {name: profile(n, 120, *reports) for name, (n, *reports) in NEAR_TIGHT.items()}


def needing_case_c() -> Rows:
    """The trade of case (b) would cost the heavy member of the first pair more than 15/8."""
    first = Report(9, [(146, 4), (100, 12)], 5)
    second = Report(0, [(146, 8), (0, 5), (100, 8)], 5)
    return profile(16, 304, first, second, Report(0, [], DEAREST))


def at_the_thresholds(*ones: int) -> Rows:
    """n=16. With 42 chores of cost 1 an agent is tight, and with 45 hard; the last have 41."""
    counts = [*ones] + [41] * (16 - len(ones))
    rows = [[8] + [4] * 16 + [1] * count + [0] * (45 - count) for count in counts]
    return [row[3 * agent :] + row[: 3 * agent] for agent, row in enumerate(rows)]


def tight_for_the_paper() -> dict[str, Rows]:
    """Plain rounding's slots reach 2 − 1/n, and nomination's blocks 2 − 1/(n − k)."""
    instances = {}
    for levels in ((5, 5, 5), (9, 6, 2), (6, 6, 6)):
        n, row = sum(levels) + 1, tight_for_plain_rounding(levels)
        instances[f"n{n}-plain"] = [row[agent:] + row[:agent] for agent in range(n)]
    for n in (16, 17):
        k = (n - 1) // 2
        instances[f"n{n}-nomination"] = [[n - k] * (k + 1) + [1] * (n - k - 1) * (n - k)] * n
    return instances


def keeps_fifteen_eighths(run: SlotRun) -> Cases:
    yield "the slots' marginals are 1/n", run.has_equal_marginals()
    yield from run.held_to(RATIO)
    yield "the ratio promised to users", guarantee("pairing", len(run.rows)) == RATIO


def _held(scope: str, instances: Mapping[str, Rows], reaching: Fraction = Fraction(0)) -> Evidence:
    held, draws, worst = [], dict[str, Backed](), Fraction(0)
    for name, rows in instances.items():
        run = SlotRun(rows, pairing(rows))
        held.append((f"{name}: its slots reach {reaching}", run.worst_ratio >= reaching))
        for case, holds in keeps_fifteen_eighths(run):
            held.append((f"{name}: {case}", holds))
            if not holds:
                return enumerated(scope, held)
        dearest = max(run.draws.values(), key=run.ratio_of)
        draws[f"{name}-draw"] = certified_draw(rows, dearest, RATIO)
        worst = max(worst, run.worst_ratio)
    return certified(scope, draws, f"the slots allow at most {worst}", claiming=held)


@fifteen_eighths.check
def pairs_near_their_bound(thorough: bool) -> Evidence:
    scope = (
        "the code's slots have marginals of 1/n and allow at most 15/8, and a draw from each "
        "branch keeps to them; nine instances that reach 1.85 or more, for each case of a pair "
        "and for an odd agent out, n=16, 17. The certificates are of one draw each"
    )
    ratios = {n: guarantee("pairing", n) for n in range(16, 81)}
    curve = Curve("15/8, equal marginals", upper=True, ratios=ratios)
    return _held(scope, near_tight(), NEAR).with_curves(curve)


@fifteen_eighths.check
def pairs_at_their_edges(thorough: bool) -> Evidence:
    instances = {
        "none-hard": at_the_thresholds(44, 44),
        "none-only-tight": at_the_thresholds(45),
        "one-added": at_the_thresholds(45, 41, 42, 44),
        "needs-case-c": needing_case_c(),
    }
    scope = (
        "the same on three instances at the thresholds of hard and tight agents, and on one that "
        "needs the third case of a pair, n=16"
    )
    return _held(scope, instances)


@fifteen_eighths.check
def pairs_where_the_paper_is_tight(thorough: bool) -> Evidence:
    scope = "the same on five instances tight for plain rounding or nomination, n from 16 to 19"
    return _held(scope, tight_for_the_paper())


@fifteen_eighths.check
def whole_lotteries_of_pairs(thorough: bool) -> Evidence:
    instances = {f"hard{hard}": with_hard_agents(16, hard, 1) for hard in (1, 2, 3)}
    instances["few-chores"] = random_costs(16, 16, 0)
    scope = (
        "the whole lottery: marginals of 1/n, EF and 15/8 on one instance each with 1, 2 and 3 "
        "hard agents and with m=n, n=16"
    )
    return certified(scope, certified_runs(pairing, instances, RATIO, equal=True))
