"""From a row of rational costs to its MMS and certificate."""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..allocation import Allocation, allocate
from ..certify import Certificate, accepted, as_lists, texts
from ..costs import Matrix, exact_costs, exact_row
from ..errors import InputError
from ..rationals import rational


@dataclass(frozen=True)
class Share:
    value: Fraction
    partition: Allocation
    weights: tuple[int, ...]


def maximin_share(row: Iterable[Any], agents: int, time_limit: float = math.inf) -> Share:
    """By branch and bound. Raises TimeoutError at the time limit."""
    if agents < 1:
        raise InputError("there must be at least one agent")
    costs, deadline = exact_row(row), time.monotonic() + time_limit
    scale = math.lcm(*(int(cost.q) for cost in costs))
    sizes = sorted(((int((cost * scale).p), e) for e, cost in enumerate(costs)), reverse=True)
    best, partition = sum(size for size, _ in sizes) + 1, allocate(agents, 0, [])
    stack: list[tuple[tuple[int, ...], tuple[int, ...]]] = [((0,) * agents, ())]
    while stack:
        if time.monotonic() > deadline:
            raise TimeoutError
        loads, owners = stack.pop()
        if max(loads) >= best or sum(size for size, _ in sizes) > agents * (best - 1) > 0:
            continue
        if len(owners) == len(sizes):
            best = max(loads)
            partition = allocate(agents, len(costs), zip(owners, (e for _, e in sizes)))
            continue
        for load in sorted(set(loads), reverse=True):
            j = loads.index(load)
            grown = (*loads[:j], load + sizes[len(owners)][0], *loads[j + 1 :])
            stack.append((grown, (*owners, j)))
    return Share(Fraction(best, scale), partition, (0,) * len({cost for cost in costs if cost}))


def certify_mms(
    costs: Matrix, agents: int | None = None, time_limit: float = math.inf
) -> Certificate:
    rows = exact_costs(costs)
    bundles = len(rows) if agents is None else agents
    shares = [maximin_share(row, bundles, time_limit / len(rows)) for row in rows]
    values = [str(rational(share.value)) for share in shares]
    evidence = {
        "partitions": [as_lists(share.partition) for share in shares],
        "bounds": list(map(bound_evidence, shares)),
    }
    return accepted("mms", {"agents": bundles, "mms": values, "costs": texts(rows)}, evidence)


def bound_evidence(share: Share) -> dict[str, Any]:
    return {"at_least": str(rational(share.value)), "weights": list(share.weights)}
