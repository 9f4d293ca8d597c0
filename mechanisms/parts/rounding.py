"""Sorted-slot rounding of a fractional allocation (Lemma 4.2)."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq, fmpq_mat

from ..core.allocation import Allocation, allocate
from ..core.costs import Matrix, Row, exact_costs, listed
from ..core.errors import InputError
from ..core.lottery import Chained, Dice, Lottery
from ..core.ranking import ranking
from ..core.rationals import advice_on_floats
from .matchings import Edges, decompose
from .matchings.weights import Weights

Slot = dict[int, int]  # chore -> how much of it lies in the slot


@dataclass(frozen=True, eq=False, repr=False)
class Rounding(Lottery[Allocation]):
    """A rounding's outcomes, with the graph of chores and slots that they are matchings of."""

    agents: int
    chores: int
    unit: int  # what a full slot holds
    owners: list[int]  # of each slot
    edges: Edges  # from a chore to a slot
    allocations: Lottery[Allocation]

    def slots(self) -> list[list[Slot]]:
        """Each agent's slots. No outcome gives her two chores through one of them."""
        numbered: list[Slot] = [{} for _ in self.owners]
        chores, numbers, amounts = self.edges
        for chore, number, amount in zip(chores.tolist(), numbers.tolist(), amounts.each()):
            numbered[number][chore] = amount
        owned: list[list[Slot]] = [[] for _ in range(self.agents)]
        for owner, slot in zip(self.owners, numbered):
            owned[owner].append(slot)
        return owned

    def _draw(self, dice: Dice) -> Allocation:
        return self.allocations._draw(dice)

    def _paths(self) -> Iterator[tuple[fmpq, Allocation, int]]:
        return self.allocations._paths()


def roundings(lottery: Lottery[Allocation]) -> Lottery[Rounding]:
    """Which rounding a mechanism ends in, if it is made of `then` and `round_ranked` alone.

    Its guarantee can then be checked on the slots, however many outcomes there are.

    >>> halves = round_by_slots([[1, 2, 3]] * 2, [["1/2"] * 3] * 2)
    >>> [rounding.slots()[0] for _, rounding in roundings(halves)]
    [[{2: 1, 1: 1}, {0: 1}]]
    """
    if isinstance(lottery, Rounding):
        return Lottery.certain(lottery)
    if isinstance(lottery, Chained):
        return lottery.first.then(lambda value: roundings(lottery.second(value)))
    raise TypeError("the lottery does not end in a rounding by slots")


def round_by_slots(costs: Matrix, fractions: Matrix) -> Lottery[Allocation]:
    """A lottery that gives agent i chore e with probability `fractions[i][e]`.

    No outcome costs an agent more than her fractional cost plus her dearest chore of positive
    fraction, because she gets at most one chore through each of her slots.

    >>> lottery = round_by_slots([[2, 1], [1, 2]], [["1/3", "2/3"], ["2/3", "1/3"]])
    >>> [(str(probability), allocation) for probability, allocation in lottery]
    [('2/3', ((1,), (0,))), ('1/3', ((0,), (1,)))]
    """
    rows = exact_costs(costs)
    given = [listed(row, f"fractions[{i}]") for i, row in enumerate(listed(fractions, "fractions"))]
    shares = exact_costs(given, "fractions")
    agents, chores = len(rows), len(rows[0])
    if (len(shares), len(shares[0])) != (agents, chores):
        raise InputError(f"fractions: expected {agents} rows of {chores}, like the costs")
    try:
        return round_ranked(list(map(ranking, rows)), shares)
    except InputError as error:
        advice = advice_on_floats(part for row in given for part in row)
        raise InputError(f"{error}{advice}") from None


def round_ranked(orders: Sequence[Sequence[int]], fractions: Sequence[Row]) -> Rounding:
    """The rounding needs only each agent's order of the chores.

    Each agent pours in her own unit. The common one can be as long as all of theirs together, so
    only her distinct amounts are converted to it.
    """
    agents, chores = len(orders), len(orders[0])
    rows = list(map(_in_own_unit, fractions))
    unit = math.lcm(*(own for _, own in rows))
    owners: list[int] = []
    sizes: list[int] = []
    deficits: list[int] = []
    poured: list[int] = []
    kinds: list[int] = []
    values: list[int] = []
    for agent, (order, (amounts, own)) in enumerate(zip(orders, rows)):
        scale, parts = unit // own, list[int]()
        for slot in sorted_slots(order, amounts, own):
            owners.append(agent)
            sizes.append(len(slot))
            deficits.append((own - sum(slot.values())) * scale)
            poured += slot
            parts += slot.values()
        kind_of = {part: kind for kind, part in enumerate(set(parts), start=len(values))}
        kinds += map(kind_of.__getitem__, parts)
        values += (part * scale for part in kind_of)
    slot_numbers = np.arange(len(owners)).repeat(sizes)
    edges = Edges(np.array(poured, dtype=np.int64), slot_numbers, Weights.of(values, kinds))
    _require_whole_chores(edges, chores, unit)
    allocations = decompose(edges, unit, deficits).map(
        lambda slots: allocate(agents, chores, ((owners[s], e) for e, s in enumerate(slots)))
    )
    return Rounding(agents, chores, unit, owners, edges, allocations)


def _in_own_unit(row: Row) -> tuple[list[int], int]:
    cells = list(row)  # equal fractions are usually one object, and converting is slow
    distinct = dict(zip(map(id, cells), cells))
    numerators, denominator = fmpq_mat([list(distinct.values())]).numer_denom()
    amounts = dict(zip(distinct, map(int, numerators.entries())))
    return list(map(amounts.__getitem__, map(id, cells))), int(denominator)


def _require_whole_chores(edges: Edges, chores: int, unit: int) -> None:
    totals = np.zeros(chores, dtype=object)
    np.add.at(totals, edges.full, edges.weights.each())
    for chore, total in enumerate(totals):
        if total != unit:
            raise InputError(
                f"fractions: those of chore {chore} do not sum to 1 but to {fmpq(total, unit)}"
            )


def sorted_slots(order: Iterable[int], amounts: Sequence[int], unit: int) -> Iterator[Slot]:
    """Pour the amounts, in that order, into slots that hold one unit each."""
    slot: Slot = {}
    room = unit
    for chore in order:
        amount = amounts[chore]
        if amount >= room:
            slot[chore] = room
            yield slot
            slot, amount, room = {}, amount - room, unit
        if amount:
            slot[chore] = amount
            room -= amount
    if slot:
        yield slot
