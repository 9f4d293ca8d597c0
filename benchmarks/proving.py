"""How far `prove` reaches, and CrossHair on one small ex-post claim."""

import json
from collections.abc import Iterator

from .measuring import choreproof, print_table, python

ROUND_ROBIN = "examples/round_robin.py:round_robin"


def proved(target: str, agents: int, chores: int, *flags: object) -> tuple[object, ...]:
    ran = choreproof("prove", target, "--agents", agents, "--chores", chores, "--json", *flags)
    claims = json.loads(ran.out)["claims"]
    verdicts = ", ".join(f"{claim['id']} {claim['verdict']}" for claim in claims)
    name = target.rpartition(":")[2]
    return f"{name}, n={agents}, m={chores}", verdicts, f"{claims[0]['count']:,}", ran


def rows() -> Iterator[tuple[object, ...]]:
    yield proved("two-agent", 2, 4)
    yield proved("two-agent", 2, 5)
    yield proved("nomination", 3, 4)
    yield proved("two-agent", 2, 6, "--time-limit", 180)
    yield proved(ROUND_ROBIN, 2, 3, "--claims", "mms", "--ratio", "3/2")
    flags = ("--report_all", "--per_condition_timeout", 120)
    peer = python("-m", "crosshair", "check", "benchmarks.crosshair_claim", *flags, limit=150)
    yield "the same with CrossHair, integer costs", peer.out.rpartition(": ")[2].strip(), "", peer


if __name__ == "__main__":
    print_table(["mechanism", "result", "paths", "time"], rows())
