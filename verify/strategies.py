"""Hypothesis strategies for the costs on which mechanisms tend to go wrong.

They are rich in ties, zeros, near-ties, the paper's tight families and hard agents. Every cost is
a `fractions.Fraction`.
"""

import random
from collections.abc import Callable, Sequence
from fractions import Fraction

from hypothesis import strategies as st

__all__ = ["misreports", "profiles", "reports"]

Report = list[Fraction]
_DRAWN_ONE_BY_ONE = 200  # past this many costs, Hypothesis picks seeds instead of each cost
_seeded = st.integers(0, 2**32).map(random.Random)


def reports(agents: int, chores: int) -> st.SearchStrategy[Report]:
    """One agent's costs."""
    shaped = _seeded.map(lambda dice: _shaped(dice, agents, chores))
    if agents * chores > _DRAWN_ONE_BY_ONE:
        return shaped
    entries = (st.integers(0, 3), st.integers(0, 1000), st.fractions(0, 10, max_denominator=12))
    plain = (st.lists(entry.map(Fraction), min_size=chores, max_size=chores) for entry in entries)
    return st.one_of(*plain) | shaped


def profiles(agents: int, chores: int) -> st.SearchStrategy[list[Report]]:
    """A cost matrix, with a row for each agent."""
    related = _seeded.map(lambda dice: _related(dice, agents, chores))
    if agents * chores > _DRAWN_ONE_BY_ONE:
        return related
    return st.lists(reports(agents, chores), min_size=agents, max_size=agents) | related


@st.composite
def misreports(draw: st.DrawFn, costs: Sequence[Sequence[Fraction]]) -> tuple[int, Report]:
    """An agent and a lie for her: a change to her true costs, or another report altogether."""
    agent = draw(st.integers(0, len(costs) - 1))
    changed = _seeded.map(lambda dice: _changed(dice, list(costs[agent]), costs))
    return agent, draw(changed | _seeded.map(lambda dice: _shaped(dice, len(costs), len(costs[0]))))


def _tight(large: int, agents: int, chores: int) -> list[int]:
    """Large chores that each fill a bundle, and unit chores that fill the other bundles."""
    large = min(large, chores)
    size = max(2, -(-(chores - large) // max(1, agents - large)))
    return [size] * large + [1] * (chores - large)


def _hard(agents: int, chores: int) -> list[int]:
    """Hard from 11 agents and 2n − 1 chores on."""
    size = max(2, (chores - 1) // max(1, agents - 1))
    return [size] + [1] * (size * (agents - 1))


_SHAPES: list[Callable[[random.Random, int, int], list[int]]] = [
    lambda dice, n, m: [dice.randint(0, 3) for _ in range(m)],
    lambda dice, n, m: [dice.randint(1, 9) for _ in range(m)],
    lambda dice, n, m: [dice.randint(0, 100) for _ in range(m)],
    lambda dice, n, m: [dice.randint(1, 9) for _ in range(dice.randint(0, m))],
    lambda dice, n, m: [1] * m,
    lambda dice, n, m: [2 ** dice.randint(0, 8) for _ in range(m)],
    lambda dice, n, m: _tight(1, n, m),  # Table 1
    lambda dice, n, m: _tight(dice.randint(1, n), n, m),  # Lemma 3.6
    lambda dice, n, m: _hard(n, m),
    lambda dice, n, m: dice.choice([[0, 2, 1, 1], [2, 2, 1, 1], [3, 1, 1, 1]]),  # Table 3
    lambda dice, n, m: dice.choice([[2] + [1] * n, [1] + [2] * (n - 1) + [1]]),  # Table 7
]


def _shaped(dice: random.Random, agents: int, chores: int) -> Report:
    return _disguised(dice, dice.choice(_SHAPES)(dice, agents, chores), chores)


def _disguised(dice: random.Random, shape: list[int], chores: int) -> Report:
    row = [Fraction(cost) for cost in (shape + [0] * chores)[:chores]]
    if dice.random() < 0.3:  # ties become near-ties
        row = [cost + Fraction(dice.randint(0, 3), 1000) for cost in row]
    if dice.random() < 0.6:
        dice.shuffle(row)
    return row


def _related(dice: random.Random, agents: int, chores: int) -> list[Report]:
    style = dice.randrange(4)
    if style == 0:
        return [_shaped(dice, agents, chores) for _ in range(agents)]
    if style == 1:  # a few hard agents among easy ones
        hard = dice.sample(range(agents), min(agents, dice.choice([1, 1, 2, 3, 5])))
        shapes = [_hard(agents, chores) if i in hard else [1] * chores for i in range(agents)]
        return [_disguised(dice, shape, chores) for shape in shapes]
    row = _shaped(dice, agents, chores)
    return [list(row) if style == 2 else dice.sample(row, chores) for _ in range(agents)]


def _changed(dice: random.Random, row: Report, costs: Sequence[Sequence[Fraction]]) -> Report:
    if not row:
        return row
    one, other = dice.randrange(len(row)), dice.randrange(len(row))
    swapped = list(row)
    swapped[one], swapped[other] = row[other], row[one]
    value = dice.choice([Fraction(0), row[one] / 2, 2 * row[one], row[other], max(row) + 1])
    factor = dice.choice([Fraction(1, 10), Fraction(10)])
    return dice.choice(
        [
            swapped,
            [*row[:one], value, *row[one + 1 :]],
            dice.sample(row, len(row)),
            [max(row) - cost for cost in row],
            [cost * factor for cost in row],
            list(dice.choice(costs)),
        ]
    )
