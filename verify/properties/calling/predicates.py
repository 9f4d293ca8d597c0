"""Calling the user's own claims and domains."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy

from mechanisms.core.errors import InputError
from verify.runtime.blame import defining_line, raising_line


class BadPredicate(InputError):
    """It gave no answer, which shows nothing about the mechanism."""


@dataclass(frozen=True)
class Predicate:
    name: str
    function: Callable[..., Any]

    def __call__(self, costs: Sequence[Sequence[Fraction]], *rest: Sequence[Sequence[int]]) -> bool:
        """It gets copies. Only a bool counts: a forgotten `all` leaves something always true."""
        try:
            answer = self.function(*([list(row) for row in given] for given in (costs, *rest)))
        except MemoryError:
            raise
        except (Exception, SystemExit) as error:
            failure = f"raised {type(error).__name__}: {error}{raising_line(error)}"
        else:
            if isinstance(answer, bool | numpy.bool_):
                return bool(answer)
            kind = type(answer).__name__
            failure = f"returned a {kind}, not True or False{defining_line(self.function)}"
        plain = type(costs[0][0]) is Fraction
        rows = " ".join(f"[{', '.join(map(str, row))}]" for row in costs) if plain else "symbols"
        raise BadPredicate(f"on {rows if len(rows) < 200 else 'some costs'}, {self.name} {failure}")
