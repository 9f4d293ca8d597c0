"""`min` and `max` that fork less when the agents rank alike, and return what Python's would.

Python scans from the front. Looking for the least of falling costs, that forks on every tie along
the way, in 2^(k − 1) paths. From the back only the ties with the least one matter, in k paths.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from mechanisms.core.costs import SymbolicCost

_KEY = operator.itemgetter(0)


@dataclass(frozen=True)
class Extreme:
    builtin: Callable[..., Any]
    sign: int  # 1 for `min`, −1 for `max`

    def __call__(self, *given: Any, **named: Any) -> Any:
        if len(given) != 1 or named.keys() - {"key"}:
            return self.builtin(*given, **named)
        key, items, listed = named.get("key"), iter(given[0]), []
        for item in items:
            listed.append((item if key is None else key(item), item))
            if not _is_totally_ordered(listed[-1][0]):  # the order of the comparisons may matter
                best = self.builtin(listed, key=_KEY)
                for later in items:
                    best = self.builtin(
                        best, (later if key is None else key(later), later), key=_KEY
                    )
                return best[1]
        return self._among(listed)[1]

    def _among(self, listed: list[tuple[Any, Any]]) -> Any:
        if len(listed) < 3 or not self._is_at_the_back(listed[0][0], listed[-1][0]):
            return self.builtin(listed, key=_KEY)
        best, no_worse = listed.pop(), operator.le if self.sign > 0 else operator.ge
        for pair in reversed(listed):
            if no_worse(pair[0], best[0]):  # the first of equals wins, as in Python
                best = pair
        return best

    def _is_at_the_back(self, first: Any, last: Any) -> bool:
        """Only a guess: both scans give the same result."""
        if type(first) is type(last) is tuple and first and last:
            first, last = first[0], last[0]
        if not (isinstance(first, SymbolicCost) and isinstance(last, SymbolicCost)):
            return False
        gap: Any = (first - last) * self.sign  # type: ignore[operator]
        return bool(gap.path.is_expected_positive(gap.top))


def _is_totally_ordered(key: object) -> bool:
    parts = key if type(key) is tuple else (key,)
    return all(type(part) in (int, Fraction) or isinstance(part, SymbolicCost) for part in parts)
