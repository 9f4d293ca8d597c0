"""Calling a mechanism, and making sure that what it returns is a lottery over allocations."""

import numbers
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq

from mechanisms.allocation import Allocation
from mechanisms.costs import SymbolicCost
from mechanisms.errors import InputError, quoted
from mechanisms.lottery import MAX_OUTCOMES, LotteryTooLarge
from mechanisms.rationals import advice_on_floats, rational
from verify.blame import is_library, raising_line

Mechanism = Callable[[Any], Any]
Outcomes = list[tuple[Fraction, Allocation]]
_SHAPE = "a list of (probability, allocation) pairs, or a Lottery"
_OURS = ("mechanisms.", "certificates.", "verify.")


class Misbehaved(Exception):
    """The mechanism raised an exception or returned something else than a lottery."""


class OurFault(Exception):
    """Code of this project failed during the call, which shows nothing about the mechanism."""


def lottery_of(mechanism: Mechanism, costs: Sequence[Sequence[Fraction]]) -> Outcomes:
    """Its outcomes of positive probability. It gets its own copy of the costs."""
    try:
        returned = mechanism([list(row) for row in costs])
        if isinstance(returned, str | Mapping) or not isinstance(returned, Iterable):
            raise Misbehaved(f"it returned a value of type {type(returned).__name__}, not {_SHAPE}")
        outcomes: Outcomes = []
        for index, entry in enumerate(returned):
            if index == MAX_OUTCOMES:
                raise LotteryTooLarge(
                    len(returned) if isinstance(returned, list) else index + 1, index
                )
            probability, allocation = _outcome(entry, index, len(costs), len(costs[0]))
            if probability:
                outcomes.append((probability, allocation))
    except (Misbehaved, LotteryTooLarge, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        failure = f"{type(error).__name__}: {error}"
        if not isinstance(error, InputError) and (ours := _our_raising_line(error)):
            raise OurFault(
                f"choreproof's own code raised {failure}{ours}; that is a fault in choreproof, "
                f"or else in the arguments that it was given{raising_line(error)}"
            ) from error
        raise Misbehaved(f"it raised {failure}{raising_line(error)}") from None
    total = sum(probability for probability, _ in outcomes)
    if total != 1:
        advice = advice_on_floats(p for p, _ in outcomes if type(p) is Fraction)
        raise Misbehaved(f"its probabilities sum to {_shown(total)}, not 1{advice}")
    return outcomes


def marginals_of(outcomes: Outcomes, chores: int) -> list[list[Fraction]]:
    table = [[Fraction(0)] * chores for _ in outcomes[0][1]]
    for probability, allocation in outcomes:
        for row, bundle in zip(table, allocation):
            for chore in bundle:
                row[chore] += probability
    return table


def expected_cost(row: Sequence[Fraction], chances: Sequence[Fraction]) -> Fraction:
    return sum((cost * chance for cost, chance in zip(row, chances)), Fraction(0))


def distribution(outcomes: Outcomes) -> dict[Allocation, Fraction]:
    merged: dict[Allocation, Fraction] = {}
    for probability, allocation in outcomes:
        merged[allocation] = (
            merged[allocation] + probability if allocation in merged else probability
        )
    return merged


def _outcome(entry: Any, index: int, agents: int, chores: int) -> tuple[Fraction, Allocation]:
    if not isinstance(entry, tuple | list) or len(entry) != 2:
        raise Misbehaved(f"entry {index} is not a pair; expected {_SHAPE}")
    probability, bundles = entry
    if not _is_exact(probability):
        if not isinstance(probability, numbers.Rational | fmpq):
            kind = type(probability).__name__
            raise Misbehaved(f"entry {index} has a {kind} for a probability; use a Fraction")
        probability = Fraction(int(probability.numerator), int(probability.denominator))
    if probability < 0:
        raise Misbehaved(f"entry {index} has the negative probability {_shown(probability)}")
    try:
        allocation = tuple(tuple(sorted(map(_chore, bundle))) for bundle in bundles)
    except TypeError:
        raise Misbehaved(f"entry {index} is not a list of chore numbers for each agent") from None
    if len(allocation) != agents:
        raise Misbehaved(f"entry {index} has {len(allocation)} bundles for {agents} agents")
    given = sorted(chore for bundle in allocation for chore in bundle)
    if given != list(range(chores)):
        wrong = next(e for e in [*given, *range(chores)] if given.count(e) != (0 <= e < chores))
        fate = "is given twice" if wrong in given else "is dropped"
        fate = fate if 0 <= wrong < chores else "does not exist"
        raise Misbehaved(f"chore {wrong} {fate} in entry {index}, {quoted(allocation)}")
    return probability, allocation


def _our_raising_line(error: BaseException) -> str:
    """Empty unless, of the user's code and ours, ours ran last."""
    _, *inside_the_call = traceback.walk_tb(error.__traceback__)
    for frame, line in reversed(inside_the_call):
        file = frame.f_code.co_filename
        if not is_library(file):
            break
        if str(frame.f_globals.get("__name__")).startswith(_OURS):
            return f", at {file}:{line}"
    return ""


def _is_exact(value: object) -> bool:
    """A Fraction keeps the NumPy integers that it was made of, and then overflows."""
    if type(value) is Fraction:
        return type(value.numerator) is int and type(value.denominator) is int
    return isinstance(value, SymbolicCost)


def _chore(value: object) -> int:
    if type(value) is int:
        return value
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError
    return int(value)


def _shown(value: object) -> str:
    """A symbolic value cannot be printed; the message is rebuilt on plain numbers anyway."""
    return str(rational(value)) if type(value) in (int, Fraction) else "another value"
