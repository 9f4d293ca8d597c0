"""Guards against a mechanism that is not a function of the costs alone."""

import gc
import random
from collections.abc import Callable
from typing import Any, TypeVar

import numpy.random

from verify.runtime.blame import defining_line

from ..calling.outputs import Mechanism, distribution, lottery_or_none
from ..calling.samplers import UNWALKED
from ..domains import Rows
from ..questions import Setting
from .counterexamples import Case, Counterexample, Trial
from .shrinking import shrunk

T = TypeVar("T")


class Inconsistent(Exception):
    """The mechanism differs on replay, so nothing can be concluded from its runs."""

    @staticmethod
    def of(mechanism: Mechanism, how: str) -> "Inconsistent":
        return Inconsistent(f"the function differs on replay: {how}{defining_line(mechanism)}")


class Watch:
    """Replays miss a coin that rarely falls the other way; the state of its generator does not."""

    def __init__(self, mechanism: Mechanism) -> None:
        self.mechanism = mechanism
        kinds = (random.Random, numpy.random.BitGenerator)
        found = (thing for thing in gc.get_objects() if issubclass(type(thing), kinds))
        self._generators = [g for g in found if not isinstance(g, random.SystemRandom)]
        self._last = self._states()

    def run(self, call: Callable[[], T]) -> T:
        """Raises Inconsistent if it draws random numbers that were not walked."""
        for _ in range(3):  # another thread may have drawn one, but not every time
            result = call()
            before, self._last = self._last, self._states()
            if self._last == before:
                return result
        raise Inconsistent.of(self.mechanism, UNWALKED)

    def _states(self) -> list[Any]:
        return [
            g.getstate() if isinstance(g, random.Random) else _frozen(g.state)
            for g in self._generators
        ]


def require_repeatable(mechanism: Mechanism, costs: Rows, times: int) -> None:
    results = (lottery_or_none(mechanism, costs, runs=1 + (turn == 0)) for turn in range(times + 1))
    first, *later = (outcomes and distribution(outcomes) for outcomes in results)
    if any(result != first for result in later):
        raise Inconsistent.of(mechanism, "the same costs gave two different results")


def confirmed(
    mechanism: Mechanism, claim: str, case: Case, setting: Setting
) -> Counterexample | None:
    """The case replayed on plain Fractions and shrunk, if it does break the claim."""
    found = Watch(mechanism).run(lambda: Trial(mechanism, case, setting).counterexample(claim))
    if found is None:
        return None
    found = shrunk(mechanism, found, setting)
    for costs in {found.case.costs, found.case.reported()}:
        require_repeatable(mechanism, costs, 20)
    return found


def _frozen(state: Any) -> Any:
    if isinstance(state, dict):
        return [_frozen(value) for value in state.values()]
    return state.tobytes() if isinstance(state, numpy.ndarray) else state
