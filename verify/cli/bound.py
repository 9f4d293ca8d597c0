"""`choreproof bound`: the best ratio on a set of reports, and its proof."""

import time
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from certificates import check
from verify.bounds.best import Bound, Side, best_ratio
from verify.bounds.files import read_reports
from verify.bounds.proofs import Section, as_text
from verify.bounds.reports import ReportSet
from verify.display.text import readable
from verify.verdicts import exit_code

from .files import reading_of, require_writable, save_certificate
from .terminal import Output, note


def execute(options: Namespace) -> Output:
    deadline = time.monotonic() + options.time_limit
    require_writable(*certificate_paths(options.cert), sources=[options.file])
    require = None if options.require is None else options.require.replace(",", " ").split()
    required = [] if require == ["none"] else require
    reports, how = read_reports(options.file, options.agents, required, reading_of(options))
    note(f"read {options.file}: {_extent(reports)} ({how})")
    found = best_ratio(reports, deadline)
    saved = save_both(options.cert, found)

    def lines() -> Iterator[str]:
        if options.latex and found:
            yield found.proof(latex=True)
        else:
            yield from summary(found)
            yield from saved

    data = {"scope": _extent(reports), "reading": how, "proof": found.proof(options.latex)}
    return Output(as_json(found) | data, lines, exit_code([found.verdict]))


def as_json(found: Bound) -> dict[str, object]:
    data: dict[str, object] = {"ratio": None, "verdict": found.verdict, "detail": found.detail}
    data |= {name: side and str(side.ratio) for name, side in _sides(found).items()}
    if found.mechanism is None:
        return data
    claim = found.mechanism["claim"]
    return data | {"ratio": str(found.ratio), "witness": {k: claim[k] for k in ("ratio", "eps")}}


def summary(found: Bound) -> Iterator[str]:
    if found.mechanism is None:
        yield f"{found.verdict}: {found.detail}"
        for name, side in _sides(found).items():
            yield f"certified {name} bound: {readable(side.ratio) if side else 'none was reached'}"
        return
    limit = " in the limit ε → 0" * (found.mechanism["claim"]["eps"] != "0")
    yield f"{found.verdict}: the best ratio is {readable(found.ratio)}{limit}"
    yield ""
    yield found.proof()
    yield ""
    yield as_text([Section(f"The witness: {readable(check(found.mechanism))}")])


def _sides(found: Bound) -> dict[str, Side | None]:
    return {"lower": found.lower, "upper": found.upper}


def certificate_paths(path: str | None) -> list[str]:
    """For the impossibility and the mechanism: inside a folder, or at and beside a file."""
    if path is None:
        return []
    if Path(path).is_dir() or path.endswith("/"):
        return [str(Path(path, f"{kind}.json")) for kind in ("impossibility", "mechanism")]
    return [path, f"{path.removesuffix('.json')}.mechanism.json"]


def save_both(path: str | None, found: Bound) -> list[str]:
    pairs = zip(certificate_paths(path), (found.lower, found.upper))
    return [line for to, side in pairs if side for line in save_certificate(to, side.certificate)]


def _extent(reports: ReportSet) -> str:
    return (
        f"{reports.agents} agents, {sum(reports.quantities)} chores, {len(reports.names)} reports, "
        f"{len(reports.profiles)} profiles; required: {', '.join(reports.require) or 'nothing'}"
    )
