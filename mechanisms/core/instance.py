"""An instance: costs, with the names of its agents and chores."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import mul

from flint import fmpq

from .costs import Costs, Matrix, exact_costs
from .errors import InputError, quoted

MAX_CHORES = 1_000_000
MAX_CELLS = 20_000_000
MAX_TOTAL_DIGITS = 100_000_000
MAX_DENOMINATOR_DIGITS = 40_000  # of one agent's costs together
_BITS_PER_DIGIT = 3.33


@dataclass(frozen=True)
class Instance:
    """`costs[i][e]` is a python-flint rational. Each copy of a chore has its own column."""

    costs: Costs
    agents: tuple[str, ...]
    chores: tuple[str, ...]
    reading: str = ""  # how its file was understood

    @staticmethod
    def of(
        costs: Matrix,
        agents: Iterable[str] | None = None,
        chores: Iterable[str] | None = None,
        quantities: Sequence[int] | None = None,
    ) -> "Instance":
        """From any matrix of numbers; `quantities` says how many copies of each chore there are."""
        rows = exact_costs(costs)
        agent_names = _names(agents, len(rows), "agent")
        chore_names = _names(chores, len(rows[0]), "chore")
        if quantities is not None:
            check_quantities(quantities, len(chore_names), len(rows))
        _require_short(rows, agent_names, quantities or [1] * len(chore_names))
        if quantities is None:
            return Instance(rows, agent_names, chore_names)
        columns = [e for e, copies in enumerate(quantities) for _ in range(copies)]
        copy_names = tuple(
            name if copies == 1 else f"{name} #{copy + 1}"
            for name, copies in zip(chore_names, quantities)
            for copy in range(copies)
        )
        expanded = Costs(tuple(row[e] for e in columns) for row in rows)
        return Instance(expanded, agent_names, copy_names)


def check_quantities(quantities: Sequence[int], chores: int, rows: int) -> None:
    if len(quantities) != chores:
        raise InputError(
            f"quantities: expected {chores}, one for each chore, not {len(quantities)}"
        )
    for chore, copies in enumerate(quantities):
        if isinstance(copies, bool) or not hasattr(copies, "__index__") or copies < 0:
            raise InputError(f"quantities[{chore}]: {quoted(copies)} is not a whole number ≥ 0")
    total = sum(map(int, quantities))
    if total > MAX_CHORES or total * rows > MAX_CELLS:
        raise InputError(
            f"quantities: past the limit of {MAX_CHORES:,} chores or {MAX_CELLS:,} costs in all"
        )


def require_few_digits(bits: int) -> None:
    if bits > MAX_TOTAL_DIGITS * _BITS_PER_DIGIT:
        raise InputError(
            f"the costs have more than the limit of {MAX_TOTAL_DIGITS:,} digits in all"
        )


def _require_short(rows: Costs, agents: Sequence[str], quantities: Sequence[int]) -> None:
    copies, bits = list(map(int, quantities)), 0
    for name, row in zip(agents, rows):
        common = 1
        for denominator in {int(cost.q) for cost in row}:
            common = math.lcm(common, denominator)
            if common.bit_length() > MAX_DENOMINATOR_DIGITS * _BITS_PER_DIGIT:
                raise InputError(
                    f"the costs of {quoted(name)} have a common denominator past the limit of "
                    f"{MAX_DENOMINATOR_DIGITS:,} digits; round them"
                )
        bits += sum(map(mul, map(fmpq.height_bits, row), copies))
        require_few_digits(bits := bits + (common.bit_length() - 1) * sum(copies))


def _names(given: Iterable[str] | None, count: int, kind: str) -> tuple[str, ...]:
    if given is None:
        return tuple(f"{kind} {index}" for index in range(count))
    names = tuple(given)
    if len(names) != count:
        raise InputError(f"{kind}s: {len(names)} names for the {count} {kind}s in the costs")
    seen: set[str] = set()
    for index, name in enumerate(names):
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"{kind}s[{index}]: {quoted(name)} is not a name")
        if name in seen:
            raise InputError(f"{kind}s[{index}]: the name {quoted(name)} is repeated")
        seen.add(name)
    return names
