"""Coverage-guided fuzzing with atheris: any exception but a clear refusal is a finding.

python -m tests.fuzzing.fuzz checker|reader CORPUS -max_total_time=120
"""

import contextlib
import shutil
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
SEEDS = {"checker": "tests/certificates/*valid/*.json", "reader": "examples/*.[cj]s*"}


def checker(data, _path):
    from certificates import Rejected, check
    from certificates.reading import parse

    with contextlib.suppress(Rejected):
        check(parse(data))


def reader(data, path):
    from mechanisms import InputError, read_instance
    from verify.bounds.files import read_reports

    path.write_bytes(data)
    flags = len(data)
    options = {"transpose": flags % 2 == 0, "header": (None, True, False)[flags % 3]}
    options |= {"names": (None, None, None, True, False)[flags % 5], "negate": flags % 7 == 0}
    with contextlib.suppress(InputError):
        read_instance(path, **options, decimal={0: "comma", 1: "point"}.get(flags % 11))
    with contextlib.suppress(InputError):
        read_reports(path, agents=2)


if __name__ == "__main__":
    import atheris

    with atheris.instrument_imports(include=["certificates", "mechanisms", "verify"]):
        import verify.bounds.files  # noqa: F401

    name, corpus = sys.argv.pop(1), Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    for seed in ROOT.glob(SEEDS[name]):
        shutil.copy(seed, corpus)
    target = {"checker": checker, "reader": reader}[name]
    with tempfile.TemporaryDirectory() as scratch:
        atheris.Setup(sys.argv, lambda data: target(data, Path(scratch, "input")))
        atheris.Fuzz()
