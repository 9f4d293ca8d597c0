"""Calling a mechanism, and making sure that what it returns is a lottery over allocations."""

import numbers
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any

from flint import fmpq

from mechanisms.core.allocation import Allocation
from mechanisms.core.costs import SymbolicCost
from mechanisms.core.errors import InputError, quoted
from mechanisms.core.lottery import MAX_OUTCOMES, LotteryTooLarge, RoundedFloats, from_floats
from mechanisms.core.rationals import advice_on_floats, as_fraction, rational
from verify.runtime.blame import defining_line, is_library, raising_line

from .samplers import Unwalkable, branches

Mechanism = Callable[[Any], Any]
Outcomes = list[tuple[Fraction, Allocation]]
_SHAPE = "an allocation, a list of (probability, allocation) pairs, or a Lottery"
_FORMAT = "a matter of format, not a counterexample"
_OURS = ("mechanisms.", "certificates.", "verify.")


class Misbehaved(Exception):
    """The mechanism raised an exception or returned something else than a lottery."""


class Inconclusive(Exception):
    """The call shows nothing about the mechanism: our code failed, or its lottery is not known."""


def lottery_of(
    mechanism: Mechanism,
    costs: Sequence[Sequence[Fraction]],
    runs: int = 1,
    between: Callable[[], None] = lambda: None,
) -> Outcomes:
    """Its outcomes of positive probability. It gets its own copy of the costs.

    Each branch of a sampler is run `runs` times, and followed by a call of `between`.
    """
    try:
        merged: Outcomes = []
        for chance, outcomes in branches(partial(_call, mechanism, costs), runs):
            if chance == 1:
                return outcomes
            between()
            merged += [(chance * probability, allocation) for probability, allocation in outcomes]
            if len(merged) > MAX_OUTCOMES:
                raise LotteryTooLarge(len(merged), MAX_OUTCOMES)
        return [(probability, given) for given, probability in distribution(merged).items()]
    except (Misbehaved, LotteryTooLarge, MemoryError):
        raise
    except Unwalkable as error:
        raise Inconclusive(str(error)) from None
    except RoundedFloats as error:
        place = raising_line(error) or defining_line(mechanism)
        raise Inconclusive(f"{_FORMAT}: {error}{place}") from None
    except (Exception, SystemExit) as error:
        failure = f"{type(error).__name__}: {error}"
        if isinstance(error, TypeError) and "Fraction.__format__" in failure:
            advice = "in this Python a Fraction takes no format, so format float(cost)"
            raise Inconclusive(f"{_FORMAT}: {advice}{raising_line(error)}") from None
        if not isinstance(error, InputError) and (ours := _our_raising_line(error)):
            raise Inconclusive(
                f"choreproof's own code raised {failure}{ours}; that is a fault in choreproof, "
                f"or else in the arguments that it was given{raising_line(error)}"
            ) from error
        raise Misbehaved(f"it raised {failure}{raising_line(error)}") from None


def lottery_or_none(
    mechanism: Mechanism, costs: Sequence[Sequence[Fraction]], runs: int = 1
) -> Outcomes | None:
    try:
        return lottery_of(mechanism, costs, runs)
    except Misbehaved:
        return None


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


def _call(mechanism: Mechanism, costs: Sequence[Sequence[Fraction]]) -> Outcomes:
    return _outcomes(mechanism([list(row) for row in costs]), len(costs), len(costs[0]))


def _outcomes(returned: Any, agents: int, chores: int) -> Outcomes:
    if isinstance(returned, str) or not isinstance(returned, Iterable):
        raise Misbehaved(f"it returned a value of type {type(returned).__name__}, not {_SHAPE}")
    if isinstance(returned, Mapping):
        if not isinstance(next(iter(returned), None), tuple):
            return [(Fraction(1), _allocation(returned, "its result", agents, chores))]
        returned = [(probability, allocation) for allocation, probability in returned.items()]
    entries = list(islice(returned, MAX_OUTCOMES + 1))
    if len(entries) > MAX_OUTCOMES:
        size = len(returned if isinstance(returned, list) else entries)
        raise LotteryTooLarge(size, MAX_OUTCOMES)
    if entries and not (_is_pair(entries[0]) and any(isinstance(x, Iterable) for x in entries[0])):
        return [(Fraction(1), _allocation(entries, "its result", agents, chores))]
    for index, entry in enumerate(entries):
        if not _is_pair(entry):
            raise Misbehaved(f"entry {index} is not a pair; expected {_SHAPE}")
    probabilities = _probabilities([probability for probability, _ in entries])
    given = [_allocation(x, f"entry {i}", agents, chores) for i, (_, x) in enumerate(entries)]
    if (total := sum(probabilities)) != 1:
        advice = advice_on_floats(p for p in probabilities if type(p) is Fraction)
        raise Misbehaved(f"its probabilities sum to {_shown(total)}, not 1{advice}")
    return [outcome for outcome in zip(probabilities, given) if outcome[0]]


def _is_pair(entry: object) -> bool:
    return isinstance(entry, tuple | list) and len(entry) == 2


def _probabilities(given: list[Any]) -> list[Fraction]:
    if not all(map(_is_exact, given)):
        for index, p in enumerate(given):
            if not isinstance(p, numbers.Real | fmpq | Decimal):
                raise Misbehaved(f"entry {index} has a {type(p).__name__} for a probability")
        given = [int(p) if isinstance(p, bool) else p for p in given]
        if not any(isinstance(p, SymbolicCost) for p in given):
            given = from_floats(given)
        given = [p if _is_exact(p) else as_fraction(rational(p)) for p in given]
    for index, probability in enumerate(given):
        if probability < 0:
            raise Misbehaved(f"entry {index} has the negative probability {_shown(probability)}")
    return given


def _allocation(bundles: Any, where: str, agents: int, chores: int) -> Allocation:
    if isinstance(bundles, Mapping):
        for key in bundles:
            if key not in range(agents):
                raise Misbehaved(f"{where} has the key {quoted(key)}, which is no agent's number")
        bundles = [bundles.get(agent, ()) for agent in range(agents)]
    try:
        allocation = tuple(tuple(sorted(map(_chore, bundle))) for bundle in bundles)
    except TypeError:
        raise Misbehaved(f"{where} is not a list of chore numbers for each agent") from None
    if len(allocation) != agents:
        raise Misbehaved(f"{where} has {len(allocation)} bundles for {agents} agents")
    given = sorted(chore for bundle in allocation for chore in bundle)
    if given != list(range(chores)):
        wrong = next(e for e in [*given, *range(chores)] if given.count(e) != (0 <= e < chores))
        fate = "is given twice" if wrong in given else "is dropped"
        fate = fate if 0 <= wrong < chores else "does not exist"
        raise Misbehaved(f"chore {wrong} {fate} in {where}, whose bundles are {quoted(allocation)}")
    return allocation


def _our_raising_line(error: BaseException) -> str:
    """Empty unless, of the user's code and ours, ours ran last."""
    for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
        file = frame.f_code.co_filename
        if not is_library(file) or frame.f_code is _call.__code__:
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
