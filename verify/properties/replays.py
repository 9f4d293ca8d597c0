"""Guards against a mechanism that is not a function of the costs alone."""

import random
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction

from verify.blame import defining_line

from .counterexamples import Case, Counterexample, Trial
from .outputs import Mechanism, Misbehaved, distribution, lottery_of
from .shrinking import shrunk

REPEATS = 40


class Inconsistent(Exception):
    """The mechanism differs on replay, so nothing can be concluded from its runs."""

    @staticmethod
    def of(mechanism: Mechanism, how: str) -> "Inconsistent":
        return Inconsistent(f"the function differs on replay: {how}{defining_line(mechanism)}")


def require_repeatable(
    mechanism: Mechanism, costs: Sequence[Sequence[Fraction]], times: int
) -> None:
    def result() -> object:
        try:
            return distribution(lottery_of(mechanism, costs))
        except Misbehaved:
            return None

    first = result()
    if any(result() != first for _ in range(times)):
        raise Inconsistent.of(mechanism, "the same costs gave two different results")


def confirmed(
    mechanism: Mechanism, claim: str, case: Case, ratio: Fraction | None
) -> Counterexample | None:
    """The case replayed on plain Fractions and shrunk, if it does break the claim."""
    found = Trial(mechanism, case, ratio).counterexample(claim)
    if found is None:
        return None
    found = shrunk(mechanism, found)
    for costs in {found.case.costs, found.case.reported()}:
        require_repeatable(mechanism, costs, 8)
    return found


@contextmanager
def no_hidden_dice(mechanism: Mechanism) -> Iterator[None]:
    """Replays miss a coin that rarely falls the other way; the generator's state does not."""
    before = _dice_states()
    yield
    if any(state != before.get(name, state) for name, state in _dice_states().items()):
        raise Inconsistent.of(
            mechanism, "it draws random numbers; return the whole lottery instead"
        )


def _dice_states() -> dict[str, object]:
    states: dict[str, object] = {"random": random.getstate()}
    if numpy_random := sys.modules.get("numpy.random"):
        _, key, position, *_ = numpy_random.get_state()
        states["numpy"] = key.tobytes(), position
    return states
