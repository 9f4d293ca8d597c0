"""From rows of rational costs to their maximin shares and a certificate."""

import math
import time
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from certificates import Unreadable

from ..core.allocation import Allocation, allocate
from ..core.certify import Certificate, accepted, as_lists, texts
from ..core.costs import Matrix, exact_costs, exact_row
from ..core.errors import InputError, whole
from ..core.rationals import rational
from .problem import Problem, Proof
from .solver import solve

MAX_AGENTS = 1_000_000
MAX_BITS = 2**31  # of all the costs in a row, once they have a common denominator


@dataclass(frozen=True)
class Share:
    """The MMS lies from `low` to `high`, which is the cost of the partition's dearest bundle."""

    low: Fraction
    high: Fraction
    partition: Allocation
    _unit: Fraction = field(repr=False, compare=False)
    _proofs: tuple[Proof, ...] = field(repr=False, compare=False)  # ever stronger

    @property
    def value(self) -> Fraction:
        """The MMS itself; raises TimeoutError if the time limit left only an interval."""
        if self.low != self.high:
            raise TimeoutError("the time limit left only an interval: see `low` and `high`")
        return self.high


def maximin_share(row: Iterable[Any], agents: int, time_limit: float = math.inf) -> Share:
    """The least possible cost of the dearest of `agents` bundles.

    >>> maximin_share([3, 3, 2, 2, 2], agents=2).value
    Fraction(6, 1)
    """
    agents = whole(agents, "agents", 1, MAX_AGENTS)
    costs, deadline = exact_row(row), time.monotonic() + time_limit
    scale = 1
    for denominator in {int(cost.q) for cost in costs}:
        scale = math.lcm(scale, denominator)
        if scale.bit_length() * len(costs) > MAX_BITS:
            raise InputError("these costs have too long a common denominator; round them")
    scaled = [int(cost.p) * (scale // int(cost.q)) for cost in costs]
    grain = math.gcd(*scaled) or 1
    chores_of_size = defaultdict(list)
    for chore, cost in enumerate(scaled):
        chores_of_size[cost // grain].append(chore)
    items = [cost // grain for cost in scaled if cost]
    problem = Problem(items, min(agents, len(items) + 1), deadline)
    solve(problem)
    held = [
        (j, chores_of_size[size].pop()) for j, sizes in enumerate(problem.best) for size in sizes
    ]
    partition = allocate(agents, len(costs), held + [(0, free) for free in chores_of_size[0]])
    unit = Fraction(grain, scale)
    return Share(problem.low * unit, problem.high * unit, partition, unit, tuple(problem.proofs))


def certify_mms(
    costs: Matrix, agents: int | None = None, time_limit: float = math.inf
) -> Certificate:
    """Each row's MMS; or an interval, where time or the checker's limits allow no more."""
    rows, deadline = exact_costs(costs), time.monotonic() + time_limit
    bundles = len(rows) if agents is None else whole(agents, "agents", 1, MAX_AGENTS)
    solved: dict[tuple[str, ...], Share] = {}
    spelled = list(map(tuple, texts(rows)))
    distinct = dict(zip(spelled, rows))
    # A second pass gives the hard rows whatever time the easy ones did not use.
    for last_pass in (False, True):
        waiting = [
            key for key in distinct if key not in solved or solved[key].low < solved[key].high
        ]
        for done, key in enumerate(waiting):
            parts = (len(waiting) - done) * (1 if last_pass or len(waiting) == 1 else 4)
            if key not in solved or time.monotonic() < deadline:
                solved[key] = maximin_share(
                    distinct[key], bundles, (deadline - time.monotonic()) / parts
                )
    shares = [solved[key] for key in spelled]

    def certificate(proofs: list[Proof]) -> Certificate:
        bounds = [bound_evidence(share, proof) for share, proof in zip(shares, proofs)]
        ends = [(bound["at_least"], str(rational(s.high))) for bound, s in zip(bounds, shares)]
        values = [high if low == high else [low, high] for low, high in ends]
        claim = {"agents": bundles, "mms": values, "costs": list(map(list, spelled))}
        evidence = {"partitions": [as_lists(s.partition) for s in shares], "bounds": bounds}
        return accepted("mms", claim, evidence)

    strongest = [share._proofs[-1] for share in shares]
    unsearched = [[proof for proof in s._proofs if not proof.searched][-1] for s in shares]
    for proofs in (strongest, unsearched):
        try:
            return certificate(proofs)
        except Unreadable:  # past the checker's limit on work
            continue
    return certificate([share._proofs[0] for share in shares])


def bound_evidence(share: Share, proof: Proof | None = None) -> dict[str, Any]:
    proof = proof or share._proofs[-1]
    spelled = [weight if weight < 2**53 else str(rational(weight)) for weight in proof.weights]
    return {"at_least": str(rational(proof.bound * share._unit)), "weights": spelled}
