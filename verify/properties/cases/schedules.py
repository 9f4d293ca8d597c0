"""Auditing partner nomination, whose n!/k! pairings are too many to list, on a round robin.

The fractions are a sum of terms: one for each pair, and one for each heavy agent with the spare.
A round robin gives each term the chance that a uniform pairing does, so it has exactly the
mechanism's marginals. Its outcomes are outcomes of the mechanism, but not all of them.
"""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property

from flint import fmpq_mat, fmpz_mat

from mechanisms import Lottery, auto, partner_nomination
from mechanisms.catalog import choose
from mechanisms.core.allocation import Allocation
from mechanisms.core.costs import Costs, Matrix, exact_costs
from mechanisms.core.lottery import Chained
from mechanisms.core.rationals import rational
from mechanisms.partner_nomination import FEWEST_AGENTS, Pairs
from mechanisms.parts.rounding import Rounding, roundings

from ..calling.outputs import Mechanism
from .counterexamples import Counterexample, Trial


def round_robin(agents: int) -> list[Pairs]:
    """Each ordered pair meets once; for odd n, each agent is heavy once with each other as spare.

    >>> round_robin(3)[:2]
    [((1, 2),), ((2, 1),)]
    """
    circle, schedule = agents - 1 + agents % 2, list[Pairs]()
    for turn in range(circle):
        pairs = [((turn + d) % circle, (turn - d) % circle) for d in range(1, circle // 2 + 1)]
        if circle < agents:
            pairs.append((turn, circle))
        schedule += [tuple(pairs), tuple((light, heavy) for heavy, light in pairs)]
    return schedule


def with_pairings(lottery: Lottery[Allocation], chosen: Sequence[Pairs]) -> Lottery[Allocation]:
    """What `partner_nomination` returned, if it drew from these pairings instead."""
    return Lottery.uniform(chosen).then(lottery.second) if isinstance(lottery, Chained) else lottery


def scheduled(costs: Matrix) -> Lottery[Allocation]:
    rows = exact_costs(costs)
    return with_pairings(partner_nomination(rows), round_robin(len(rows)))


def listable(mechanism: Mechanism, agents: int, chores: int) -> Mechanism:
    """`scheduled` in the place of a mechanism that draws pairs, and any other as it is."""
    chosen = choose("auto", agents).run if mechanism is auto else mechanism
    draws_pairs = chosen is partner_nomination and FEWEST_AGENTS <= agents < chores
    return scheduled if draws_pairs else mechanism


def scope_note(mechanism: Mechanism, agents: int, chores: int) -> str:
    replaced = listable(mechanism, agents, chores) is scheduled
    return ", on a round robin of its pairings" if replaced else ""


class SlotTrial(Trial):
    """Passes a case on its roundings' slots. Only a case that they do not clear is listed.

    It is for chores alone.
    """

    def counterexample(self, claim: str) -> Counterexample | None:
        with suppress(Exception):  # listing raises it again, and says whose fault it is
            if self._slots_clear(claim):
                return None
        return super().counterexample(claim)

    def worst_ratio(self, so_far: Fraction | None) -> Fraction | None:
        for _, rounding in self._roundings:
            if so_far is None or not self._within(rounding, so_far):
                so_far = self._listed(rounding).worst_ratio(so_far)
        return so_far

    def _listed(self, rounding: Rounding) -> Trial:
        return Trial(lambda _: rounding, self.case, self.setting)

    def _slots_clear(self, claim: str) -> bool:
        if claim == "mms":
            limit = self.setting.ratio
            return all(limit is None or self._within(r, limit) for _, r in self._roundings)
        if claim == "equal-marginal":
            return all(chance * len(self.agents) == 1 for chance in self._chances.entries())
        costs = fmpq_mat([list(row) for row in self._costs])
        expected = (costs * self._chances.transpose()).tolist()  # of each agent, for each bundle
        if claim == "ef":
            return all(row[agent] == min(row) for agent, row in enumerate(expected))
        if claim == "tie" and (liar := self.case.liar) is not None:
            lying = slot_marginals(roundings(self.mechanism(self.case.reported())).outcomes())
            return bool(expected[liar][liar] <= (costs * lying.transpose())[liar, liar])
        return False

    def _within(self, rounding: Rounding, ratio: Fraction) -> bool:
        """She gets at most one chore through each slot."""
        return all(
            sum(max(map(row.__getitem__, slot)) for slot in slots) <= rational(ratio * bound)
            for row, bound, slots in zip(self._costs, self.bounds, rounding.slots())
        )

    @cached_property
    def _costs(self) -> Costs:
        return exact_costs(self.case.costs)

    @cached_property
    def _roundings(self) -> list[tuple[Fraction, Rounding]]:
        return roundings(self.mechanism(self._costs)).outcomes()

    @cached_property
    def _chances(self) -> fmpq_mat:
        return slot_marginals(self._roundings)


def slot_marginals(branches: Sequence[tuple[Fraction, Rounding]]) -> fmpq_mat:
    """How much of each chore lies in each agent's slots, on average."""
    total = fmpq_mat(branches[0][1].agents, branches[0][1].chores)
    for probability, rounding in branches:
        amounts = [[0] * rounding.chores for _ in range(rounding.agents)]
        for row, slots in zip(amounts, rounding.slots()):
            for slot in slots:
                for chore, amount in slot.items():
                    row[chore] += amount
        total += fmpq_mat(fmpz_mat(amounts)) * (rational(probability) / rounding.unit)
    return total
