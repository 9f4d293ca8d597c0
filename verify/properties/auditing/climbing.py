"""Climbing toward the worst MMS ratio, by small changes to the worst case so far."""

import random
from fractions import Fraction

from ..cases.counterexamples import Row, Trial
from .sampling import Report

_TURNS = (1, 3, 7, 9)  # of every ten cases
_EXACT_UP_TO = 16  # chores; beyond that the share is slow to find, and a bound on it is the guide


class Climber:
    def __init__(self) -> None:
        self._ratio = Fraction(0)
        self._costs: tuple[Row, ...] = ()

    def consider(self, trial: Trial) -> None:
        """Equally bad cases are taken too, since ratios have wide plateaus."""
        if len(trial.chores) <= _EXACT_UP_TO:
            nudge = Fraction(1, 10**9) if trial.goods else -Fraction(1, 10**9)
            bar = self._ratio + nudge if self._costs else None
            ratio = trial.worst_ratio(bar)
            if ratio == bar:
                return
        else:
            bounded = [(agent, bound) for agent, bound in enumerate(trial.bounds) if bound]
            ratio = trial.setting.worst(*(trial.worst_bundle(a) / bound for a, bound in bounded))
        if ratio is not None and (not self._costs or trial.worse(ratio, self._ratio) >= 0):
            self._ratio, self._costs = ratio, trial.case.costs

    def step(self, dice: random.Random, number: int) -> list[Report] | None:
        """The case of that number, if it is the climber's turn."""
        if not self._costs or number % 10 not in _TURNS:
            return None
        rows, agent = [list(row) for row in self._costs], dice.randrange(len(self._costs))
        alike = len(set(self._costs)) == 1
        row = _moved(dice, rows[agent])
        if dice.random() < (0.85 if alike else 0.2):
            return [list(row) for _ in rows]
        return [*rows[:agent], row, *rows[agent + 1 :]]


def _moved(dice: random.Random, row: Report) -> Report:
    if max(row) > 30 or any(cost.denominator > 1 for cost in row):
        top = dice.randint(3, 20)  # among small integers, a step of 1 matters
        row = [Fraction(round(cost * top / max(row))) for cost in row]
    elif max(row) < 8 and dice.random() < 0.2:
        row = [2 * cost for cost in row]
    row, step = list(row), dice.choice([-1, 1])
    one, other = dice.randrange(len(row)), dice.randrange(len(row))
    move = dice.randrange(6)
    if move == 0:
        row = [cost + step for cost in row]
    elif move == 1:
        row = [cost + step * (cost == row[one]) for cost in row]
    elif move == 2:
        row[one] = row[other]
    elif move == 3:
        row[one], row[other] = row[one] + step, row[other] - step
    else:
        row[one] += step
    return [max(cost, Fraction(0)) for cost in row]
