"""Walking every choice of a function that draws from `random`, which gives its exact lottery.

`choice`, `shuffle`, `sample`, `randrange` and `randint` all ask one shared generator for a whole
number below some bound. During a call, that generator answers from a script instead.
"""

import _random
import random
import sys
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NoReturn, TypeVar

from mechanisms.core.lottery import MAX_OUTCOMES
from verify.runtime.blame import blamed_line

T = TypeVar("T")
_SHARED = vars(random)["_inst"]
_TOO_MANY = f"its random choices can fall in more than {MAX_OUTCOMES:,} ways, too many to walk"
UNWALKED = (
    "it draws random numbers that cannot be walked; return the whole lottery, or draw only with "
    "random.choice, shuffle, sample, randrange and randint"
)


class Unwalkable(BaseException):
    """Not an Exception, so that most handlers let it by; the call also remembers it."""


@dataclass
class _Call:
    choices: list[list[int]]  # for each draw so far, the option taken and how many there are
    state: Any  # of the generator, as the call began
    made: int = 0
    ways: int = 1
    reset_by: str = ""
    obstacle: str = ""

    def choose(self, options: Sequence[int], count: int) -> int:
        if self.made == len(self.choices):
            self.choices.append([0, count])
        taken, expected = self.choices[self.made]
        self.made, self.ways = self.made + 1, self.ways * count
        if count != expected:
            self.give_up("the function differs on replay: it draws from other options")
        if self.ways > MAX_OUTCOMES:
            self.give_up(_TOO_MANY)
        return options[taken]

    def give_up(self, reason: str) -> NoReturn:
        self.obstacle = self.obstacle or f"{reason}{blamed_line(sys._getframe())}"
        raise Unwalkable(self.obstacle)


_call: ContextVar[_Call | None] = ContextVar("call", default=None)  # None in other threads


class _Resets(_random.Random):
    """Comes after `random.Random`, which passes each change of state on to it."""

    def seed(self, seed: object = None, /) -> None:
        _before_reset("seed" if seed is not None else "seed(None)")
        super().seed(seed)

    def setstate(self, state: Any, /) -> None:
        _before_reset("setstate")
        super().setstate(state)


class _Scripted(random.Random, _Resets):  # type: ignore[misc]
    def _randbelow(self, count: int) -> int:
        call, caller = _call.get(), sys._getframe(1)
        if call is None or call.reset_by == "seed":  # a seeded draw is no chance
            return int(super()._randbelow(count))  # type: ignore[misc]
        if call.reset_by:
            call.give_up(f"it draws after random.{call.reset_by}, which cannot be walked")
        if caller.f_code is random.Random.sample.__code__ and "selected" in caller.f_locals:
            # From a long list, `sample` draws again until it has something new.
            fresh = sorted(set(range(count)) - caller.f_locals["selected"])
            return call.choose(fresh, len(fresh))
        return call.choose(range(count), count)


def _before_reset(how: str) -> None:
    """It would hide a draw that was not walked."""
    if call := _call.get():
        if call.reset_by != "seed" and _state() != call.state:
            call.give_up(UNWALKED)
        call.reset_by = how


def _state() -> Any:
    return _random.Random.getstate(_SHARED)


def branches(function: Callable[[], T], runs: int = 1) -> Iterator[tuple[Fraction, T]]:
    """Its value for each way that its choices can fall, with the probability of that way.

    Several `runs` of each show whether one leaves something behind for the next.
    """
    choices: list[list[int]] = []
    for _ in range(MAX_OUTCOMES):
        value = _scripted(function, call := _Call(choices, _state()))
        if choices and any(
            _scripted(function, _Call(choices, _state())) != value for _ in range(1, runs)
        ):
            raise Unwalkable("the function differs on replay: the same choices gave two results")
        yield Fraction(1, call.ways), value
        while choices and choices[-1][0] + 1 == choices[-1][1]:
            choices.pop()
        if not choices:
            return
        choices[-1][0] += 1
    raise Unwalkable(_TOO_MANY)


def _scripted(function: Callable[[], T], call: _Call) -> T:
    kind, token = type(_SHARED), _call.set(call)
    _SHARED.__class__ = _Scripted
    try:
        value = function()
    finally:
        _SHARED.__class__ = kind
        _call.reset(token)
        if call.reset_by == "seed":  # or the next call could draw from that seed unseen
            _random.Random.setstate(_SHARED, call.state)
        if call.obstacle:
            raise Unwalkable(call.obstacle)
    if call.made < len(call.choices):
        raise Unwalkable("the function differs on replay: it draws less often")
    return value
