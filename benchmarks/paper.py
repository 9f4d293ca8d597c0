"""`choreproof paper` without and with Coq, and its bundle's check. --thorough adds that run."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .measuring import choreproof, print_table, python


def rows() -> Iterator[tuple[object, ...]]:
    for flags in (["--no-coq"], [], ["--thorough"])[: 2 + ("--thorough" in sys.argv)]:
        with tempfile.TemporaryDirectory() as folder:
            ran = choreproof("paper", *flags, "--out", folder, limit=1800)
            checked = python("-S", Path(folder, "check.py"))
        yield " ".join(["paper", *flags]), ran.out.splitlines()[-2], ran
        yield "its `check.py`", checked.out.splitlines()[-2], checked


if __name__ == "__main__":
    print_table(["command", "result", "time"], rows())
