"""Sorted-slot rounding of a fractional allocation (Lemma 4.2)."""

from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq_mat

from .allocation import Allocation, allocate
from .costs import Matrix, Row, exact_costs
from .errors import InputError
from .lottery import Lottery
from .matchings import Edges, decompose
from .ranking import ranking

Slot = dict[int, int]  # chore -> how much of it lies in the slot


def round_by_slots(costs: Matrix, fractions: Matrix) -> Lottery[Allocation]:
    """A lottery that gives agent i chore e with probability `fractions[i][e]`.

    No outcome costs an agent more than her fractional cost plus her dearest chore of positive
    fraction, because she gets at most one chore through each of her slots.

    >>> lottery = round_by_slots([[2, 1], [1, 2]], [["1/3", "2/3"], ["2/3", "1/3"]])
    >>> [(str(probability), allocation) for probability, allocation in lottery]
    [('2/3', ((1,), (0,))), ('1/3', ((0,), (1,)))]
    """
    rows, shares = exact_costs(costs), exact_costs(fractions, "fractions")
    agents, chores = len(rows), len(rows[0])
    if (len(shares), len(shares[0])) != (agents, chores):
        raise InputError(f"fractions: expected {agents} rows of {chores}, like the costs")
    return round_ranked(list(map(ranking, rows)), shares)


def round_ranked(orders: Sequence[Sequence[int]], fractions: Sequence[Row]) -> Lottery[Allocation]:
    """The rounding needs only each agent's order of the chores."""
    agents, chores = len(orders), len(orders[0])
    numerators, denominator = fmpq_mat([list(row) for row in fractions]).numer_denom()
    unit, amounts = int(denominator), [list(map(int, row)) for row in numerators.tolist()]
    for chore, column in enumerate(zip(*amounts)):
        if sum(column) != unit:
            raise InputError(f"fractions: those of chore {chore} do not sum to 1")
    owners: list[int] = []
    poured: list[int] = []
    slot_numbers: list[int] = []
    weights: list[int] = []
    for agent, order in enumerate(orders):
        for slot in sorted_slots(order, amounts[agent], unit):
            poured += slot
            slot_numbers += [len(owners)] * len(slot)
            weights += slot.values()
            owners.append(agent)
    return decompose(Edges(poured, slot_numbers, weights), unit).map(
        lambda slots: allocate(agents, chores, ((owners[s], e) for e, s in enumerate(slots)))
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
