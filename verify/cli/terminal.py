"""What a command returns, and how it is laid out in a terminal."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from verify.display.text import plain, table
from verify.verdicts import Exit, Result, Verdict


class Output(NamedTuple):
    data: dict[str, object]
    lines: Callable[[], Iterable[str]]
    code: Exit = Exit.HOLDS


def note(message: str) -> None:
    print(plain(message), file=sys.stderr)


def verdict_table(results: Sequence[Result]) -> Iterator[str]:
    def explained(result: Result) -> str:
        return result.scope if result or not result.detail else f"{result.scope}: {result.detail}"

    return table(["id", "verdict", "scope"], [(r.id, r.verdict, explained(r)) for r in results])


def tally(verdicts: Iterable[Verdict]) -> str:
    counts = Counter(verdicts)
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict])
