"""How far `prove` reaches, beside commit c8c4cc2, and CrossHair on one small ex-post claim."""

import argparse
import json
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .measuring import ROOT, choreproof, print_table, python

BASELINE = "c8c4cc2"
ROUND_ROBIN = "examples/round_robin.py:round_robin"


def proved(
    target: str, agents: int, chores: int, *flags: object, tree: Path = ROOT
) -> tuple[object, ...]:
    size = ("--agents", agents, "--chores", chores)
    ran = choreproof("prove", target, *size, "--json", *flags, limit=1000, tree=tree)
    claims = json.loads(ran.out)["claims"]
    verdicts = ", ".join(f"{claim['id']} {claim['verdict']}" for claim in claims)
    name = f"{target.rpartition(':')[2]}, n={agents}, m={chores}"
    name += ", same order" * ("same-order" in flags) + f", at {BASELINE}" * (tree != ROOT)
    return name, verdicts, f"{claims[0]['count']:,}", ran, f"{ran.cpu_seconds:.1f} s"


def rows(baseline: Path, long: bool) -> Iterator[tuple[object, ...]]:
    yield proved("two-agent", 2, 5, tree=baseline)
    yield proved("two-agent", 2, 5)
    if long:
        yield proved("two-agent", 2, 6, "--time-limit", 900)
    yield proved("nomination", 3, 4)
    yield proved(ROUND_ROBIN, 3, 9, "--claims", "mms", "--domain", "same-order")
    yield proved(ROUND_ROBIN, 2, 3, "--claims", "mms", "--ratio", "3/2")
    flags = ("--report_all", "--per_condition_timeout", 120)
    peer = python("-m", "crosshair", "check", "benchmarks.crosshair_claim", *flags, limit=150)
    result = peer.out.rpartition(": ")[2].strip() or "no answer; it needs the `bench` extra"
    yield "the same with CrossHair, integer costs", result, "", peer, f"{peer.cpu_seconds:.1f} s"


def export(commit: str, folder: str) -> Path:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return Path(folder)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--long", action="store_true", help="also m=6, for up to 15 minutes")
    long = parser.parse_args().long
    with tempfile.TemporaryDirectory() as folder:
        header = ["mechanism", "result", "paths", "time", "CPU time"]
        print_table(header, rows(export(BASELINE, folder), long))
