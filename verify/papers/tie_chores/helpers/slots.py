"""Holding a mechanism that draws fractions and rounds them to the slots that it really built.

An outcome gives an agent at most one chore through each slot, so none costs her more than the sum
of each slot's dearest chore. That bounds a lottery far too long to list.
"""

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq

from mechanisms import Lottery
from mechanisms.core.allocation import Allocation
from mechanisms.core.rationals import rational
from mechanisms.parts.rounding import Rounding, Slot, roundings

from ..data.instances import Rows

Table = list[list[fmpq]]  # a fraction for each agent and chore
Cases = Iterator[tuple[str, bool]]
Seat = tuple[int, int]  # an agent, and one of her slots
MOST_SEEDS = 200


@dataclass(frozen=True)
class Branch:
    """One fractional allocation that the mechanism may draw, as its rounding sees it."""

    probability: fmpq
    rounding: Rounding

    @cached_property
    def slots(self) -> list[list[Slot]]:
        return self.rounding.slots()

    @cached_property
    def fractions(self) -> Table:
        amounts = [[0] * self.rounding.chores for _ in self.slots]
        for row, slots in zip(amounts, self.slots):
            for slot in slots:
                for chore, amount in slot.items():
                    row[chore] += amount
        return [[fmpq(amount, self.rounding.unit) for amount in row] for row in amounts]

    def worst_cost(self, row: Sequence[Any], agent: int) -> Any:
        return sum(max(row[chore] for chore in slot) for slot in self.slots[agent])

    def allows(self, allocation: Allocation) -> bool:
        """Every chore is given once, and each agent's come through different slots of hers."""
        given = sorted(chore for bundle in allocation for chore in bundle)
        return (
            len(allocation) == len(self.slots)
            and given == list(range(self.rounding.chores))
            and all(self._seated(b, [agent]) is not None for agent, b in enumerate(allocation))
        )

    def worst_outcome(self, row: Sequence[Any], agent: int) -> Allocation | None:
        """An allocation that gives her each slot's dearest chore, if the others' slots allow it."""
        hers = {max(slot, key=row.__getitem__) for slot in self.slots[agent]}
        everyone = range(len(self.slots))
        rest = [chore for chore in range(len(row)) if chore not in hers]
        seated = self._seated(rest, [other for other in everyone if other != agent])
        if seated is None:
            return None
        owners = dict.fromkeys(hers, agent) | {chore: seat[0] for seat, chore in seated.items()}
        return tuple(tuple(e for e in sorted(owners) if owners[e] == i) for i in everyone)

    @cached_property
    def _seats(self) -> dict[tuple[int, int], list[Seat]]:
        """Where each agent holds each chore."""
        seats: dict[tuple[int, int], list[Seat]] = {}
        for agent, slots in enumerate(self.slots):
            for place, slot in enumerate(slots):
                for chore in slot:
                    seats.setdefault((agent, chore), []).append((agent, place))
        return seats

    def _seated(self, chores: Iterable[int], agents: Sequence[int]) -> dict[Seat, int] | None:
        """A slot for each chore, by augmenting paths: the mechanism's matchings are under test."""
        seated: dict[Seat, int] = {}

        def find_seat(chore: int, tried: set[Seat]) -> bool:
            options = [seat for agent in agents for seat in self._seats.get((agent, chore), ())]
            for seat in sorted(options, key=seated.__contains__):
                if seat not in tried:
                    tried.add(seat)
                    if seat not in seated or find_seat(seated[seat], tried):
                        seated[seat] = chore
                        return True
            return False

        return seated if all(find_seat(chore, set()) for chore in chores) else None


class SlotRun:
    """What a mechanism's public function returned on one instance."""

    def __init__(self, rows: Rows, lottery: Lottery[Allocation]) -> None:
        self.rows, self.lottery = rows, lottery
        self.branches = [Branch(rational(p), rounding) for p, rounding in roundings(lottery)]
        self.bounds = [share_at_least(row, len(rows)) for row in rows]

    @cached_property
    def worst_ratio(self) -> Fraction:
        """No outcome exceeds this multiple of an agent's MMS."""
        return max(
            Fraction(branch.worst_cost(row, agent)) / (bound or 1)
            for branch in self.branches
            for agent, (row, bound) in enumerate(zip(self.rows, self.bounds))
        )

    def ratio_of(self, allocation: Allocation) -> Fraction:
        return max(
            Fraction(sum(row[chore] for chore in bundle)) / (bound or 1)
            for row, bundle, bound in zip(self.rows, allocation, self.bounds)
        )

    def marginals(self) -> Table:
        chances = [branch.probability for branch in self.branches]
        return [
            [sum((p * x for p, x in zip(chances, shares)), fmpq(0)) for shares in zip(*rows)]
            for rows in zip(*(branch.fractions for branch in self.branches))
        ]

    def has_equal_marginals(self) -> bool:
        agents, chores = len(self.rows), len(self.rows[0])
        return self.marginals() == [[fmpq(1, agents)] * chores] * agents

    @cached_property
    def seeds(self) -> dict[int, int]:
        """For each branch that a draw reaches, by its place, the first seed that does."""
        built, found = [branch.slots for branch in self.branches], dict[int, int]()
        for seed in range(MOST_SEEDS):
            slots = roundings(self.lottery).draw(random.Random(seed)).slots()
            found = {place: seed for place, own in enumerate(built) if own == slots} | found
            if len(found) == len(built):
                break
        return found

    @cached_property
    def draws(self) -> dict[int, Allocation]:
        return {place: self.lottery.draw(seed) for place, seed in self.seeds.items()}

    def held_to(self, ratio: Fraction) -> Cases:
        """The slots keep the ratio, and the public draw reaches each branch and keeps to them."""
        worst = self.worst_ratio
        yield f"its slots allow a ratio of {worst}, about {float(worst):.4f}", worst <= ratio
        yield "its branches' chances sum to 1", sum(b.probability for b in self.branches) == 1
        for place, branch in enumerate(self.branches):
            name, unit = f"branch {place + 1} of {len(self.branches)}", branch.rounding.unit
            filled = [sum(slot.values()) for slots in branch.slots for slot in slots]
            yield f"{name}: no slot holds more than 1", max(filled, default=0) <= unit
            yield f"{name}: a draw reaches it", place in self.seeds
            dice = random.Random(self.seeds[place])
            drawn = roundings(self.lottery).draw(dice).draw(dice)
            yield f"{name}: the public draw is its rounding's", self.draws[place] == drawn
            yield f"{name}: the draw keeps to its slots", branch.allows(self.draws[place])


def share_at_least(row: Sequence[int], agents: int) -> Fraction:
    """Lemma 2.4, and that two of the n + 1 dearest chores share a bundle."""
    ranked = sorted(row, reverse=True)
    pair = sum(ranked[agents - 1 : agents + 1])
    return max(Fraction(sum(row), agents), Fraction(max(sum(ranked[:1]), pair)))


def listed_whole(branch: Branch) -> Cases:
    """Every outcome of the rounding keeps to its slots, and together they give its fractions."""
    outcomes = branch.rounding.outcomes()
    averaged = [[fmpq(0)] * branch.rounding.chores for _ in branch.slots]
    for probability, allocation in outcomes:
        chance = rational(probability)
        for row, bundle in zip(averaged, allocation):
            for chore in bundle:
                row[chore] += chance
    yield "the outcomes' chances sum to 1", sum(p for p, _ in outcomes) == 1
    yield "the outcomes average to the slots' fractions", averaged == branch.fractions
    yield "every outcome keeps to the slots", all(branch.allows(a) for _, a in outcomes)


def draws_reach_the_listed(branch: Branch) -> bool:
    """Dice stuck on each number in turn draw all outcomes, if there is one layer of matchings."""
    drawn = {branch.rounding.draw(_StuckDice(number)) for number in range(branch.rounding.unit)}
    return drawn == {allocation for _, allocation in branch.rounding}


@dataclass
class _StuckDice:
    number: int

    def randrange(self, stop: int) -> int:
        return self.number % stop


def draws_as_listed(lottery: Lottery[Allocation]) -> bool:
    """`draw`, on every way that the dice can fall, gives exactly the listed distribution."""
    drawn: dict[Allocation, Fraction] = {}
    pending: list[list[int]] = [[]]
    while pending:
        dice = _LoadedDice(pending.pop(), pending)
        allocation = lottery.draw(dice)
        drawn[allocation] = drawn.get(allocation, Fraction(0)) + dice.chance
    return drawn == {allocation: chance for chance, allocation in lottery}


class _LoadedDice:
    """Gives the scripted answers and then zeros, leaving a script for each answer not given."""

    def __init__(self, script: list[int], pending: list[list[int]]) -> None:
        self.script, self.pending, self.asked, self.chance = script, pending, 0, Fraction(1)

    def randrange(self, stop: int) -> int:
        if self.asked == len(self.script):
            self.pending += ([*self.script, other] for other in range(1, stop))
            self.script.append(0)
        self.asked, self.chance = self.asked + 1, self.chance / stop
        return self.script[self.asked - 1]
