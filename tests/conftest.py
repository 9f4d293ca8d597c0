import json
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from verify.cli import main

ROOT = Path(__file__).parent.parent
PUBLIC_CASES = ROOT.parent / "shared" / "cases"
HAS_COQ = shutil.which("coqc") is not None
NEEDS_COQ = pytest.mark.skipif(not HAS_COQ, reason="needs coqc on PATH")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        digits = sys.get_int_max_str_digits()
        try:
            code = main([str(argument) for argument in arguments])
        finally:
            sys.set_int_max_str_digits(digits)
        return Ran(code, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    def to_file(content, name="input.json"):
        if not isinstance(content, str | bytes):
            content = json.dumps(content)
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return to_file
