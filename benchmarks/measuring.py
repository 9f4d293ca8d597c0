"""What every benchmark shares: timing a command, and printing a Markdown table."""

import os
import platform
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
PUBLIC_CASES = Path(os.environ.get("CHOREPROOF_CASES", ROOT.parent / "shared" / "cases"))


class Measured(NamedTuple):
    seconds: float
    mebibytes: float  # the peak of its largest process
    code: int  # negative if it was stopped at the time limit
    out: str
    cpu_seconds: float  # with its workers

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s" if self.code >= 0 else f"stopped at {self.seconds:.0f} s"


def python(*arguments: object, limit: float = 900, tree: Path = ROOT) -> Measured:
    """A fresh process, from its start to its exit. With `-m`, it imports the code in `tree`."""
    with tempfile.TemporaryFile("w+") as out:
        start = time.perf_counter()
        command = [sys.executable, *map(str, arguments)]
        process = subprocess.Popen(
            command, cwd=tree, stdout=out, stderr=subprocess.DEVNULL, start_new_session=True
        )
        timer = threading.Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        seconds = time.perf_counter() - start
        out.seek(0)
        busy = usage.ru_utime + usage.ru_stime
        return Measured(seconds, usage.ru_maxrss / 1024, process.returncode, out.read(), busy)


def choreproof(*arguments: object, limit: float = 900, tree: Path = ROOT) -> Measured:
    return python("-m", "verify", *arguments, limit=limit, tree=tree)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
