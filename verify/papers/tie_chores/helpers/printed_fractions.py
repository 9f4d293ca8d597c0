"""The constants and fraction tables of Section 4 as printed. Nothing here comes from the mechanism.

Costs are divided by the agent's L. Where the paper leaves the grouping free, hard agents are paired
in the order of their numbers, and the last three form the triple.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from flint import fmpq

from ..data.instances import Rows
from .slots import SlotRun, Table

RATIO = Fraction(197, 100)
HARD_ABOVE, LARGE_ABOVE, SHIFT = fmpq(195, 100), fmpq(94, 100), fmpq(3, 100)


class Agent:
    """For a row of more than n chores."""

    def __init__(self, row: Sequence[int], n: int) -> None:
        self.order = sorted(range(len(row)), key=lambda chore: (-row[chore], chore))
        ranked = [row[chore] for chore in self.order]
        unit = max(fmpq(sum(row), n), fmpq(ranked[0]), fmpq(2 * ranked[n])) or fmpq(1)  # L
        self.costs = [cost / unit for cost in row]
        self.gamma = (ranked[0] + ranked[n] + fmpq(sum(ranked[n:]), n)) / unit
        self.top = set(self.order[: n // 4])  # H

    def cost_of(self, chores: Iterable[int]) -> fmpq:
        return sum((self.costs[chore] for chore in chores), fmpq(0))


class Trade(NamedTuple):
    """Section 4.5, for each easy agent j."""

    large: set[int]  # H₁,[h]
    traded: dict[int, set[int]]  # Hⱼ,[n] without them
    untouched: dict[int, set[int]]  # every other chore
    a: dict[int, fmpq]
    b: fmpq


def agents_of(rows: Rows) -> list[Agent]:
    return [Agent(row, len(rows)) for row in rows]


def hard_among(agents: Sequence[Agent]) -> list[int]:
    return [index for index, agent in enumerate(agents) if agent.gamma > HARD_ABOVE]


def group_table(in_top: Sequence[bool], selected: int) -> list[fmpq]:
    """n times each member's fraction of a chore, from whose H it is in (Sections 4.3 and 4.4)."""
    in_union = [in_top[selected] or own for own in in_top]
    shares = [fmpq(0) if inside else fmpq(3, 2) for inside in in_union]
    if len(in_top) == 2:
        shares[selected] = fmpq(2) if any(in_top) else fmpq(1, 2)
    else:
        shares[selected] = fmpq(3, 2) * sum(in_union[j] for j in range(3) if j != selected)
    return shares


def trade_of(agents: Sequence[Agent], hard: int) -> Trade:
    n, her = len(agents), agents[hard]
    large = {chore for chore, cost in enumerate(her.costs) if cost > LARGE_ABOVE}
    tops = {j: set(agent.order[:n]) for j, agent in enumerate(agents) if j != hard}
    traded = {j: top - large for j, top in tops.items()}
    untouched = {j: set(her.order) - top - large for j, top in tops.items()}
    a = {j: fmpq(len(top & large), n - len(top & large)) for j, top in tops.items()}
    gained = sum(her.cost_of(large) - a[j] * her.cost_of(traded[j]) + SHIFT * n for j in tops)
    available = sum(map(her.cost_of, untouched.values()), fmpq(0))
    return Trade(large, traded, untouched, a, gained / available)


def intermediate_tables(agents: Sequence[Agent]) -> list[Table]:
    """The equally likely fractional allocations."""
    hard = hard_among(agents)
    if len(hard) == 1:
        trade = trade_of(agents, hard[0])
        return [_traded(agents, hard[0], trade, sign) for sign in (1, -1)]
    in_pairs = len(hard) - 3 * (len(hard) % 2)
    groups = [hard[i : i + 2] for i in range(0, in_pairs, 2)] + [hard[in_pairs:]] * (len(hard) % 2)
    sizes = sorted({len(group) for group in groups})
    turns = product(*map(range, sizes))
    return [_grouped(agents, groups, dict(zip(sizes, turn))) for turn in turns]


def is_as_printed(run: SlotRun) -> bool:
    """The slots hold exactly the printed intermediate allocations, each as likely as the others."""
    tables = intermediate_tables(agents_of(run.rows))
    built = [(branch.probability, branch.fractions) for branch in run.branches]
    return sorted(built) == sorted((fmpq(1, len(tables)), table) for table in tables)


def _uniform(agents: Sequence[Agent]) -> Table:
    return [[fmpq(1, len(agents))] * len(agent.costs) for agent in agents]


def _grouped(agents: Sequence[Agent], groups: list[list[int]], selected: dict[int, int]) -> Table:
    table = _uniform(agents)
    for group, chore in product(groups, range(len(table[0]))):
        in_top = [chore in agents[member].top for member in group]
        for member, share in zip(group, group_table(in_top, selected[len(group)])):
            table[member][chore] = share / len(agents)
    return table


def _traded(agents: Sequence[Agent], hard: int, trade: Trade, sign: int) -> Table:
    table, step = _uniform(agents), fmpq(sign, len(agents) * (len(agents) - 1))
    for j, a in trade.a.items():
        for chores, change in (
            (trade.large, step),
            (trade.traded[j], -a * step),
            (trade.untouched[j], -trade.b * step),
        ):
            for chore in chores:
                table[hard][chore] += change
                table[j][chore] -= change
    return table
