"""The ways in which a bound can go without an answer."""

import math
import time
from typing import NamedTuple


class Undecided(Exception):
    """No exact answer was reached; the message says why."""


class FloatsFailed(Exception):
    """HiGHS gave no usable guidance, so the exact method must take over."""


class Deadline(NamedTuple):
    moment: float = math.inf  # on the monotonic clock

    @property
    def left(self) -> float:
        return max(0, self.moment - time.monotonic())

    def check(self) -> None:
        if not self.left:
            raise Undecided("time ran out")
