"""Costs on which mechanisms tend to go wrong, drawn from a seed and from nothing else.

Hypothesis cannot draw them: it mixes in constants from whichever modules happen to be loaded.
"""

import math
import random
from collections.abc import Callable, Sequence
from fractions import Fraction

Report = list[Fraction]
_ENTRIES: list[Callable[[random.Random], Fraction]] = [
    lambda dice: Fraction(dice.randint(0, 1)),
    lambda dice: Fraction(dice.randint(0, 3)),
    lambda dice: Fraction(dice.randint(0, 1000)),
    lambda dice: Fraction(dice.randint(0, 30), dice.randint(1, 12)),
]


def sample(dice: random.Random, number: int, agents: int, chores: int) -> list[Report]:
    """The true costs of the case with that number."""
    tens, turn = divmod(number, 10)
    if number == 0:
        return [[Fraction(0)] * chores for _ in range(agents)]
    if turn == 0:  # so that new cases never run out, even with a single cost
        return [[Fraction(dice.getrandbits(40)) for _ in range(chores)] for _ in range(agents)]
    if turn in (2, 6):
        row = small_integers(2 * tens + (turn == 6), chores)
    elif turn == 8:
        row = _textbook(dice, tens, agents, chores)
    elif turn in (4, 9):
        return [dice.choice([_plain, shaped])(dice, agents, chores) for _ in range(agents)]
    else:
        return related(dice, agents, chores)
    return [list(map(Fraction, row)) for _ in range(agents)]


def lie_for(dice: random.Random, costs: Sequence[Sequence[Fraction]], liar: int) -> Report:
    lie = truth = list(costs[liar])
    while lie == truth:
        near = dice.random() < 0.5
        lie = changed(dice, truth, costs) if near else shaped(dice, len(costs), len(truth))
    return lie


def small_integers(rank: int, chores: int) -> list[int]:
    """Every non-increasing row of whole numbers in turn, those with the least maximum first.

    >>> [small_integers(rank, 2) for rank in range(6)]
    [[0, 0], [1, 0], [1, 1], [2, 0], [2, 1], [2, 2]]
    """
    row = []
    for left in range(chores, 0, -1):
        cost = 0
        while math.comb(cost + left, left) <= rank:  # the rows with nothing above that cost
            cost += 1
        rank -= math.comb(cost + left - 1, left)
        row.append(cost)
    return row


def _textbook(dice: random.Random, rank: int, agents: int, chores: int) -> list[int]:
    """Small integers in another order; or costs within a factor of two, where greedy rules fail."""
    if rank % 2:
        row = small_integers(rank // 2, chores)
        return row[::-1] if dice.random() < 0.5 else dice.sample(row, chores)
    least = dice.randint(2, agents + 1)
    costs = [max(least, dice.randint(least - 1, 2 * least - 1)) for _ in range(chores)]
    return sorted(costs, reverse=True)


def _plain(dice: random.Random, _agents: int, chores: int) -> Report:
    entry = dice.choice(_ENTRIES)
    return [entry(dice) for _ in range(chores)]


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


def shaped(dice: random.Random, agents: int, chores: int) -> Report:
    return _disguised(dice, dice.choice(_SHAPES)(dice, agents, chores), chores)


def _disguised(dice: random.Random, shape: list[int], chores: int) -> Report:
    row = [Fraction(cost) for cost in (shape + [0] * chores)[:chores]]
    if dice.random() < 0.3:  # ties become near-ties
        row = [cost + Fraction(dice.randint(0, 3), 1000) for cost in row]
    if dice.random() < 0.6:
        dice.shuffle(row)
    return row


def related(dice: random.Random, agents: int, chores: int) -> list[Report]:
    style = dice.randrange(4)
    if style == 0:
        return [shaped(dice, agents, chores) for _ in range(agents)]
    if style == 1:  # a few hard agents among easy ones
        hard = dice.sample(range(agents), min(agents, dice.choice([1, 1, 2, 3, 5])))
        shapes = [_hard(agents, chores) if i in hard else [1] * chores for i in range(agents)]
        return [_disguised(dice, shape, chores) for shape in shapes]
    row = shaped(dice, agents, chores)
    return [list(row) if style == 2 else dice.sample(row, chores) for _ in range(agents)]


def changed(dice: random.Random, row: Report, costs: Sequence[Sequence[Fraction]]) -> Report:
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
