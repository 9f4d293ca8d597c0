"""Certificates for what a mechanism gave. Each is returned only after the checker accepts it."""

import json
from collections.abc import Iterable, Sequence
from operator import index
from typing import Any

from flint import fmpq

from certificates import FORMAT, check

from .costs import ZERO, Costs, Matrix, Row, cost_of, exact_costs
from .lottery import MAX_OUTCOMES, Lottery
from .ranking import ranking
from .rationals import rational

Certificate = dict[str, Any]
Bundles = Iterable[Iterable[int]]
MAX_LISTED_CELLS = 2_000_000


def certify_realization(costs: Matrix, allocation: Bundles, ratio: object) -> Certificate:
    """That the allocation is within `ratio` of each MMS; certificates.Invalid if not shown."""
    rows = exact_costs(costs)
    claim = {
        "ratio": str(rational(ratio)),
        "allocation": as_lists(allocation),
        "costs": texts(rows),
    }
    return accepted("realization", claim, _elementary_evidence(rows))


def certify_lottery(
    costs: Matrix, lottery: Iterable[tuple[Any, Bundles]], ratio: object
) -> Certificate:
    """The same for every outcome, with the lottery's marginals and its ex-ante envy-freeness."""
    rows = exact_costs(costs)
    if isinstance(lottery, Lottery):
        lottery = lottery.outcomes(
            min(MAX_OUTCOMES, MAX_LISTED_CELLS // (len(rows) + len(rows[0])))
        )
    outcomes = [
        (rational(probability), as_lists(allocation)) for probability, allocation in lottery
    ]
    claim = {
        "ratio": str(rational(ratio)),
        "lottery": lottery_entries(outcomes),
        "marginals": texts(marginals(outcomes, len(rows), len(rows[0]))),
        "costs": texts(rows),
    }
    return accepted("lottery", claim, _elementary_evidence(rows))


def marginals(
    outcomes: Iterable[tuple[Any, Bundles]], agents: int, chores: int
) -> list[list[fmpq]]:
    """The chance that each agent gets each chore. Stray indices are the checker's to refuse."""
    table = [[ZERO] * chores for _ in range(agents)]
    for probability, allocation in outcomes:
        exact = rational(probability)
        for row, bundle in zip(table, allocation):
            for chore in bundle:
                if 0 <= chore < chores:
                    row[chore] += exact
    return table


def elementary_bound(row: Row, agents: int) -> fmpq:
    """max(c(M)/n, c₍₁₎, c₍ₙ₎ + c₍ₙ₊₁₎): at most the MMS, and all that the guarantees use."""
    order = ranking(row)
    pair = cost_of(row, order[agents - 1 : agents + 1])
    return max(sum(row, ZERO) / agents, cost_of(row, order[:1]), pair)


def accepted(kind: str, claim: dict[str, Any], evidence: dict[str, Any]) -> Certificate:
    certificate = {"format": FORMAT, "kind": kind, "claim": claim, "evidence": evidence}
    check(certificate)
    return certificate


def to_json(certificate: Certificate) -> str:
    """The same bytes for the same certificate, with a line for each field."""

    def field(key: str, value: object, indent: str) -> str:
        if isinstance(value, dict) and len(indent) < 4:
            inner = ",\n".join(field(k, v, indent + "  ") for k, v in value.items())
            return f'{indent}"{key}": {{\n{inner}\n{indent}}}'
        return f'{indent}"{key}": {json.dumps(value, separators=(",", ":"))}'

    return "{\n" + ",\n".join(field(k, v, "  ") for k, v in certificate.items()) + "\n}\n"


def lottery_entries(outcomes: Iterable[tuple[Any, Bundles]]) -> list[dict[str, Any]]:
    return [{"probability": str(rational(p)), "allocation": as_lists(a)} for p, a in outcomes]


def as_lists(allocation: Bundles) -> list[list[int]]:
    return [list(map(index, bundle)) for bundle in allocation]


def texts(rows: Iterable[Sequence[fmpq]]) -> list[list[str]]:
    spelled = []
    for row in rows:  # equal costs are usually one object, and printing is slow
        by_object = {key: str(x) for key, x in dict(zip(map(id, row), row)).items()}
        spelled.append([by_object[key] for key in map(id, row)])
    return spelled


def _elementary_evidence(rows: Costs) -> dict[str, Any]:
    return {"bounds": [{"at_least": str(elementary_bound(row, len(rows)))} for row in rows]}
